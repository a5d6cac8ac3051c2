//! Tells absolute IRIs from relative ones, and resolves these as RFC 3986 says in section 5.2.
//!
//! Nothing is checked here, since an IRI is repaired or refused only when a triple needs it. oxiri
//! is of no use for that, and it also keeps the dot segments of a base.

/// Whether `text` starts with a scheme, such as `http:`.
pub fn has_scheme(text: &str) -> bool {
    let is_in_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().find(|byte| !is_in_scheme(byte)) == Some(b':')
}

/// Whether `text` names a node without a base: it has a scheme, or is a blank node's label.
pub fn is_absolute_or_blank(text: &str) -> bool {
    has_scheme(text) || text.starts_with("_:")
}

/// The parts of a reference, each with its delimiter. One that is missing is empty.
struct Parts<'a> {
    scheme: &'a str,
    authority: &'a str,
    path: &'a str,
    query: &'a str,
    fragment: &'a str,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Self {
        let split_before = |text: &'a str, c| text.split_at(text.find(c).unwrap_or(text.len()));
        let (text, fragment) = split_before(text, '#');
        let (text, query) = split_before(text, '?');
        let scheme_len = match text.find(':') {
            Some(colon) if has_scheme(text) => colon + 1,
            _ => 0,
        };
        let (scheme, text) = text.split_at(scheme_len);
        let authority_len = match text.strip_prefix("//") {
            Some(rest) => "//".len() + split_before(rest, '/').0.len(),
            None => 0,
        };
        let (authority, path) = text.split_at(authority_len);
        Self {
            scheme,
            authority,
            path,
            query,
            fragment,
        }
    }
}

/// What `reference` means where `base` is the base. An absolute one stays as it is.
pub fn resolve(base: &str, reference: &str) -> String {
    if has_scheme(reference) {
        return reference.into();
    }
    let (base, mut own) = (Parts::of(base), Parts::of(reference));
    let path = if !own.authority.is_empty() || own.path.starts_with('/') {
        without_dot_segments(own.path)
    } else if own.path.is_empty() {
        if own.query.is_empty() {
            own.query = base.query;
        }
        base.path.into()
    } else {
        let folder = match base.path.rfind('/') {
            Some(slash) => &base.path[..=slash],
            None if base.authority.is_empty() => "",
            None => "/",
        };
        without_dot_segments(&[folder, own.path].concat())
    };
    if own.authority.is_empty() {
        own.authority = base.authority;
    }
    [base.scheme, own.authority, &path, own.query, own.fragment].concat()
}

fn without_dot_segments(mut path: &str) -> String {
    let mut out = String::with_capacity(path.len());
    while !path.is_empty() {
        // A segment has the slash before it, if there is one.
        let next_slash = path.bytes().skip(1).position(|byte| byte == b'/');
        let (segment, rest) = path.split_at(next_slash.map_or(path.len(), |at| at + 1));
        path = rest;
        match segment {
            "." | ".." => path = rest.strip_prefix('/').unwrap_or(rest),
            "/." | "/.." => {
                if segment == "/.." {
                    out.truncate(out.rfind('/').unwrap_or(0));
                }
                if rest.is_empty() {
                    out.push('/');
                }
            }
            _ => out.push_str(segment),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dot_segments_of_the_base_go_too() {
        let base = "http://a/toys/../shop/x?q";
        assert_eq!(resolve(base, "../kite"), "http://a/kite");
        assert_eq!(resolve(base, "#f"), "http://a/toys/../shop/x?q#f");
    }

    #[test]
    fn it_agrees_with_oxiri_on_a_base_without_dot_segments() {
        let pieces = ["/", "/", ".", "..", "g", "é", ";x", "?", "#"];
        let mut random = fastrand::Rng::with_seed(1);
        for base in ["http://a/b/c/d;p?q", "http://a", "file:///a/b/"] {
            let judge = oxiri::Iri::parse(base).unwrap();
            for _ in 0..3000 {
                let chosen = (0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]);
                let reference: String = chosen.collect();
                // After an authority, oxiri keeps the dot segments of the reference as well.
                if !reference.starts_with("//")
                    && let Ok(expected) = judge.resolve(&reference)
                {
                    assert_eq!(resolve(base, &reference), *expected, "{base} {reference}");
                }
            }
        }
    }
}
