//! Finds the checks in a folder. A file that was meant as one and would not run is an error.

use super::role::{Role, role_of};
use crate::outcome::Kind;
use crate::report::{FileError, FileErrors};
use anyhow::{Context, Result, bail};
use rdfs_reason::{ErrorKind, Graph, Printable};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

const ROLES: &str = "NAME.yes.ttl, NAME.no.ttl, NAME.clash.ttl or NAME.rq";

/// The files of one NAME in one folder.
#[derive(Default)]
pub struct Group {
    pub checks: Vec<(PathBuf, Kind)>,
    pub given: Vec<PathBuf>,
    pub rows: Vec<PathBuf>,
    others: Vec<PathBuf>,
}

/// The checks in `folder` and below whose paths contain `filter`. Slips count whatever the filter.
/// `is_in_use` tells the files that the command reads or writes anyway.
pub fn find(folder: &Path, filter: &str, is_in_use: impl Fn(&Path) -> bool) -> Result<Vec<Group>> {
    let mut files = Vec::new();
    list(folder, &mut Vec::new(), &mut files)?;

    let mut slips = Vec::new();
    let mut groups = BTreeMap::<_, Group>::new();
    for path in files {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let (role, name) = role_of(&file_name);
        if let Some(slip) = slip_of_file(&path, role).filter(|_| !is_in_use(&path)) {
            slips.push(FileError::new(&path, slip));
            continue;
        }
        if matches!(role, Role::Check(_)) && is_in_use(&path) {
            slips.push(FileError::new(
                &path,
                "this check is also DATA, and so would prove itself",
            ));
        }
        let key = (path.parent().map(Path::to_owned), name.to_owned());
        let group = groups.entry(key).or_default();
        match role {
            Role::Check(kind) => group.checks.push((path, kind)),
            Role::Given => group.given.push(path),
            Role::Rows => group.rows.push(path),
            Role::Other if !is_in_use(&path) => group.others.push(path),
            _ => {}
        }
    }
    slips.extend(groups.values().flat_map(slips_of_group));
    if !slips.is_empty() {
        slips.sort_by(|a, b| a.file.cmp(&b.file));
        return Err(FileErrors(slips).into());
    }

    let mut groups: Vec<_> = groups.into_values().collect();
    if groups.iter().all(|group| group.checks.is_empty()) {
        bail!("{} has no check; a check is {ROLES}", shown(folder));
    }
    for group in &mut groups {
        (group.checks).retain(|(path, _)| path.to_string_lossy().contains(filter));
    }
    groups.retain(|group| !group.checks.is_empty());
    if groups.is_empty() {
        bail!("no check has `{}` in its path", Printable(filter));
    }
    Ok(groups)
}

/// Links are followed, unless they lead back to one of the folders `above`.
fn list(folder: &Path, above: &mut Vec<PathBuf>, files: &mut Vec<PathBuf>) -> Result<()> {
    let open = || -> io::Result<_> {
        let entries = folder.read_dir()?.map(|entry| Ok(entry?.path()));
        let paths = entries.collect::<io::Result<Vec<_>>>()?;
        Ok((folder.canonicalize()?, paths))
    };
    let (resolved, mut paths) =
        open().with_context(|| format!("cannot read the folder {}", shown(folder)))?;
    if above.contains(&resolved) {
        return Ok(());
    }
    above.push(resolved);
    paths.sort();
    for path in paths {
        if !path.is_dir() {
            files.push(path);
        } else if !path.ends_with(".git") {
            list(&path, above, files)?;
        }
    }
    above.pop();
    Ok(())
}

fn slip_of_file(path: &Path, role: Role) -> Option<String> {
    // Reading a pipe could wait for ever.
    let is_special = || path.metadata().is_ok_and(|file| !file.is_file());
    match role {
        Role::Unrelated | Role::Other => None,
        _ if is_special() => Some("this is no regular file".into()),
        Role::MaybeStray if has_no_triple(path) => None,
        Role::Stray | Role::MaybeStray => Some(format!(
            "this file has no role, and is not DATA; name it {ROLES}, or NAME.given.ttl"
        )),
        Role::Misnamed => Some(format!(
            "the extension of this file does not go with its role; a check is {ROLES}"
        )),
        Role::Check(_) | Role::Given | Role::Rows => None,
    }
}

fn has_no_triple(path: &Path) -> bool {
    match Graph::read([path]) {
        Ok(graph) => graph.is_empty(),
        // A file that needs a context is JSON-LD.
        Err(error) => error.kind() != ErrorKind::Unresolved,
    }
}

fn slips_of_group(group: &Group) -> Vec<FileError> {
    let has_query = group.checks.iter().any(|&(_, kind)| kind == Kind::Query);
    let mut slips = Vec::new();
    let mut blame = |files: &[PathBuf], message: &str| {
        slips.extend(files.iter().map(|file| FileError::new(file, message)));
    };
    if group.checks.is_empty() {
        blame(&group.given, "no check beside this file has its name");
    }
    if !has_query {
        blame(&group.rows, "no query beside this file has its name");
    } else if group.rows.is_empty() {
        blame(&group.others, "expected rows have to be in NAME.tsv");
    } else {
        blame(&group.rows[1..], "another file has the rows of this query");
    }
    slips
}

fn shown(path: &Path) -> String {
    Printable(&path.to_string_lossy()).to_string()
}
