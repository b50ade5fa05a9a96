//! Where each operating system keeps its fonts.

use std::{
    fs,
    path::{Path, PathBuf},
};

use rustc_hash::FxHashSet;

use super::{
    face::InstalledFace,
    fontconfig::{Configuration, Environment, children, content, read_xml, xdg_folder},
    rules::{Condition, Edit, Place, Rule},
};
use crate::text::fonts::matching::family_key;

/// The settings of a system that is named as in `std::env::consts::OS`.
pub(super) fn configuration(os: &str, variable: Environment) -> Configuration {
    let within = |name, folder: &str| Some(variable(name)?.join(folder));
    let fixed = |folder: &str| Some(PathBuf::from(folder));
    let mut configuration = Configuration::default();
    let folders = match os {
        "windows" => vec![
            within("SYSTEMROOT", "Fonts").or(fixed("C:/Windows/Fonts")),
            within("USERPROFILE", "AppData/Local/Microsoft/Windows/Fonts"),
            within("USERPROFILE", "AppData/Roaming/Microsoft/Windows/Fonts"),
        ],
        "macos" | "ios" | "tvos" | "visionos" => {
            let assets = fs::read_dir("/System/Library/AssetsV2").into_iter();
            let downloaded = assets.flatten().flatten().filter(|entry| {
                (entry.file_name().as_encoded_bytes()).starts_with(b"com_apple_MobileAsset_Font")
            });
            let usual = [
                within("HOME", "Library/Fonts"),
                fixed("/Library/Fonts"),
                fixed("/Network/Library/Fonts"),
                fixed("/System/Library/Fonts"),
            ];
            (usual.into_iter())
                .chain(downloaded.map(|entry| Some(entry.path())))
                .collect()
        }
        "android" => {
            let root = variable("ANDROID_ROOT").unwrap_or("/system".into());
            configuration.rules = android_rules(&root);
            vec![Some(root.join("fonts")), fixed("/product/fonts")]
        }
        "redox" => vec![fixed("/ui/fonts"), fixed("/usr/share/fonts")],
        _ => {
            configuration = Configuration::of_fontconfig(variable);
            if !configuration.folders.is_empty() {
                return configuration;
            }
            vec![
                fixed("/usr/share/fonts"),
                fixed("/usr/local/share/fonts"),
                xdg_folder(variable, "XDG_DATA_HOME", ".local/share")
                    .map(|data| data.join("fonts")),
                within("HOME", ".fonts"),
            ]
        }
    };
    configuration.folders = folders.into_iter().flatten().collect();
    configuration
}

/// Android's `fonts.xml` gives names such as `sans-serif` to files, and other names to those names.
fn android_rules(root: &Path) -> Vec<Rule> {
    let rule = |name: &str, family: String| Rule {
        tests: vec![Condition::family_is(vec![family_key(name)])],
        edits: vec![Edit {
            place: Place::After,
            families: vec![family],
            is_strong: None,
        }],
    };
    let mut rules = Vec::new();
    read_xml(&root.join("etc/fonts.xml"), |set| {
        let aliases = children(set, "alias").filter_map(|alias| {
            let family = family_key(alias.attribute("to")?);
            Some(rule(alias.attribute("name")?, family))
        });
        let families = children(set, "family").filter_map(|family| {
            let (name, font) = (family.attribute("name")?, children(family, "font").next()?);
            let index = font.attribute("index").unwrap_or("0").parse::<u32>().ok()?;
            let faces = InstalledFace::all_in(&root.join("fonts").join(content(font)));
            let face = faces.into_iter().find(|face| face.index == index)?;
            Some(rule(name, face.names.into_iter().next()?))
        });
        rules.extend(aliases.chain(families));
    });
    rules
}

/// The font files in some folders and all folders within them.
pub(super) fn font_files(folders: &[PathBuf]) -> Vec<PathBuf> {
    const EXTENSIONS: [&str; 5] = ["ttf", "otf", "ttc", "otc", "otb"];
    let (mut pending, mut seen, mut files) = (folders.to_vec(), FxHashSet::default(), Vec::new());
    while let Some(folder) = pending.pop() {
        // Links can lead in a circle.
        if !folder.canonicalize().is_ok_and(|real| seen.insert(real)) {
            continue;
        }
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            let kind = entry.file_type().and_then(|kind| match kind.is_symlink() {
                true => fs::metadata(&path).map(|target| target.file_type()),
                false => Ok(kind),
            });
            let extension = path.extension().unwrap_or_default();
            let is_font = (EXTENSIONS.iter()).any(|known| extension.eq_ignore_ascii_case(known));
            match kind {
                Ok(kind) if kind.is_dir() => pending.push(path),
                Ok(kind) if kind.is_file() && is_font => files.push(path),
                _ => {}
            }
        }
    }
    files
}
