//! The path that a `file:` URL names.

use std::path::PathBuf;

/// The path of `url`, if it is a `file:` URL of this machine.
pub fn path_of(url: &str) -> Option<PathBuf> {
    let (scheme, rest) = url.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let rest = rest.split(['?', '#']).next()?;
    let path = match rest.strip_prefix("//") {
        Some(host_and_path) => {
            let (host, path) = host_and_path.split_at(host_and_path.find('/')?);
            if !host.is_empty() && !host.eq_ignore_ascii_case("localhost") {
                return None;
            }
            path
        }
        None => rest,
    };
    path_from_bytes(percent_decoded(path))
}

/// A `%` that no two hexadecimal digits follow stands for itself.
fn percent_decoded(text: &str) -> Vec<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut decoded = Vec::with_capacity(text.len());
    let mut rest = text.as_bytes();
    while let [first, tail @ ..] = rest {
        if let [b'%', high, low, after @ ..] = rest
            && let (Some(high), Some(low)) = (digit(*high), digit(*low))
        {
            decoded.push((high * 16 + low) as u8);
            rest = after;
        } else {
            decoded.push(*first);
            rest = tail;
        }
    }
    decoded
}

#[cfg(unix)]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    let path = PathBuf::from(std::ffi::OsString::from_vec(bytes));
    path.is_absolute().then_some(path)
}

/// A URL has a slash before the drive letter. Two would name another machine's share.
#[cfg(not(unix))]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    let text = String::from_utf8(bytes).ok()?;
    let path = PathBuf::from(text.trim_start_matches(['/', '\\']));
    path.is_absolute().then_some(path)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_file_url_gives_its_path() {
        for url in [
            "file:///a/b%20c.owl",
            "file:/a/b c.owl",
            "FILE://localhost/a/b%20c.owl#part",
        ] {
            assert_eq!(path_of(url), Some("/a/b c.owl".into()), "{url}");
        }
        assert_eq!(path_of("file:///100%"), Some("/100%".into()));
    }

    #[test]
    fn other_urls_give_none() {
        for url in ["http://example.org/a", "file://example.org/a", "file:a"] {
            assert_eq!(path_of(url), None, "{url}");
        }
    }
}
