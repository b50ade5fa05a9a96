//! The shape of the source: which module may use which.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

/// Each may use only those in the rows above it, as `docs/architecture.md` shows.
const ORDER: &[&[&str]] = &[
    &["error", "release"],
    &["color"],
    &["font"],
    &["hint"],
    &["outline"],
    &["scan"],
    &["raster"],
    &["text", "atlas"],
    &["vector", "export"],
    &["draw"],
    &["edit", "cpu", "triangles", "gpu"],
    &["by_task"],
];

/// What a module must know nothing of, though it comes earlier.
const STRANGERS: &[(&str, &[&str])] = &[
    ("scan", &["font", "hint"]),
    ("edit", &["atlas"]),
    ("export", &["atlas"]),
    ("vector", &["atlas"]),
    ("cpu", &["font"]),
    ("triangles", &["font"]),
];

type Module = Vec<String>;

fn source_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        match path.file_stem().unwrap().to_str().unwrap() {
            "bin" | "lib" | "tests" => {}
            _ if path.is_dir() => source_files(&path, files),
            _ => files.push(path),
        }
    }
}

/// A file without its comments and tests.
fn code_in(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let lines = text
        .lines()
        .take_while(|line| !line.ends_with("mod tests {"));
    Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//"))).join("\n")
}

/// Adds the full paths in a tree such as `a::{b, c::d}`, and returns what follows it.
fn read_tree<'a>(mut text: &'a str, mut path: Module, paths: &mut Vec<Module>) -> &'a str {
    loop {
        text = text.trim_start();
        if let Some(mut rest) = text.strip_prefix('{') {
            while !rest.trim_start().starts_with('}') {
                rest = read_tree(rest, path.clone(), paths);
                rest = &rest[rest.find([',', '}']).unwrap()..];
                rest = rest.strip_prefix(',').unwrap_or(rest);
            }
            return &rest.trim_start()[1..];
        }
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
        let (name, rest) = text.split_at(end.unwrap_or(text.len()));
        match name {
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            "self" | "" => {}
            _ => path.push(name.into()),
        }
        match rest.strip_prefix("::") {
            Some(rest) => text = rest,
            None => {
                paths.push(path);
                return rest;
            }
        }
    }
}

/// For each module of the library, the paths in the crate that its code names. Tests are left out.
fn imports() -> BTreeMap<Module, Vec<Module>> {
    let (root, mut files) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        Vec::new(),
    );
    source_files(&root, &mut files);
    let read = |file: &PathBuf| {
        let stem = file.strip_prefix(&root).unwrap().with_extension("");
        let names = stem.iter().map(|name| name.to_str().unwrap().to_owned());
        let module = Vec::from_iter(names.filter(|name| name != "mod"));
        let code = code_in(file);
        let (mut rest, mut paths) = (code.as_str(), Vec::new());
        while let Some(at) = ["crate::", "super::", "self::"]
            .iter()
            .filter_map(|start| rest.find(start))
            .min()
        {
            let is_visibility = rest[..at].ends_with("(in ");
            let mut unused = Vec::new();
            rest = read_tree(
                &rest[at..],
                module.clone(),
                if is_visibility {
                    &mut unused
                } else {
                    &mut paths
                },
            );
        }
        // What a folder exports from its files.
        for (at, _) in code.match_indices("pub use ") {
            read_tree(&code[at + "pub use ".len()..], module.clone(), &mut paths);
        }
        (module, paths)
    };
    files.iter().map(read).collect()
}

#[test]
fn each_module_uses_only_those_before_it_and_by_their_own_paths() {
    let row = |name: &str| ORDER.iter().position(|row| row.contains(&name));
    let (imports, mut faults) = (imports(), BTreeSet::new());
    assert!(imports.values().flatten().count() > 1000);
    for (module, paths) in &imports {
        let own = module[0].as_str();
        let own_row = row(own).unwrap_or_else(|| panic!("{own} has no place in the order"));
        for used in paths
            .iter()
            .filter_map(|path| path.first())
            .filter(|used| *used != own)
        {
            let is_stranger =
                |(name, others): &(&str, &[&str])| *name == own && others.contains(&used.as_str());
            // A name that is no module comes through `lib.rs`.
            if row(used).is_none_or(|row| row >= own_row) || STRANGERS.iter().any(is_stranger) {
                faults.insert(format!("{} uses crate::{used}", module.join("::")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// A folder and the files in it may use each other. Files side by side may not go round.
#[test]
fn no_modules_import_each_other_in_a_circle() {
    let imports = imports();
    // Where a name that a folder exports is really from.
    let home = |path: &Module| {
        let (name, folder) = path.split_last()?;
        let exported = imports.get(folder).into_iter().flatten();
        let mut exported = exported.filter(|own| own.len() > path.len() && own.starts_with(folder));
        Some(
            exported
                .find(|own| own.last() == Some(name))
                .unwrap_or(path)
                .clone(),
        )
    };
    let mut uses = BTreeMap::<Module, BTreeSet<Module>>::new();
    for (module, paths) in &imports {
        for path in paths.iter().filter_map(home) {
            let shared = module.iter().zip(&path).take_while(|(a, b)| a == b).count();
            if shared < module.len().min(path.len()) && imports.contains_key(&path[..=shared]) {
                uses.entry(module[..=shared].to_vec())
                    .or_default()
                    .insert(path[..=shared].to_vec());
            }
        }
    }
    // Take away whatever uses nothing that is left, or is used by nothing that is.
    loop {
        let users = BTreeSet::from_iter(uses.keys().cloned());
        let used = BTreeSet::from_iter(uses.values().flatten().cloned());
        uses.retain(|module, others| {
            others.retain(|other| users.contains(other));
            !others.is_empty() && used.contains(module)
        });
        if uses.len() == users.len() {
            break;
        }
    }
    let show = |(module, others): (&Module, &BTreeSet<Module>)| {
        let others = Vec::from_iter(others.iter().map(|other| other.last().unwrap().as_str()));
        format!("{} uses {}", module.join("::"), others.join(", "))
    };
    assert!(
        uses.is_empty(),
        "{:#?}",
        Vec::from_iter(uses.iter().map(show))
    );
}

/// Each system's library rounds these in its own way. The `libm` crate's are the same everywhere.
#[test]
fn no_result_depends_on_the_systems_mathematics() {
    let inexact = "sin cos tan sin_cos asin acos atan atan2 tanh exp exp2 ln log log2 log10 powf \
        powi cbrt hypot approximate_recip then_rotate";
    let mut files = Vec::new();
    source_files(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &mut files,
    );
    let mut faults = Vec::new();
    for file in files {
        let code = code_in(&file);
        let used = inexact
            .split(' ')
            .filter(|name| code.contains(&format!(".{name}(")));
        faults.extend(used.map(|name| format!("{} uses {name}", file.display())));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
