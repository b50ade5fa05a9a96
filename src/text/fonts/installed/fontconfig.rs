//! Reads fontconfig's configuration files: folders, rules for families, and fonts to leave out.
//! A file or an element that cannot be understood is passed over.

use std::{
    fs,
    path::{Path, PathBuf},
};

use roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashSet;

use super::rules::{Condition, Edit, Place, Quantifier, Rule, Subject};
use crate::text::fonts::matching::family_key;

/// The largest file that is read, and the most that its entities could add to it.
const MAX_FILE_BYTES: u64 = 4 << 20;
const MAX_ENTITY_BYTES: usize = 64 << 20;
/// The most files and folders that include one another.
const MAX_DEPTH: usize = 32;

/// Gives the environment variables that are set.
pub(super) type Environment<'a> = &'a dyn Fn(&str) -> Option<PathBuf>;

/// What a system says about its fonts.
#[derive(Debug, Default)]
pub(super) struct Configuration {
    pub folders: Vec<PathBuf>,
    pub rules: Vec<Rule>,
    accepted: Vec<Selector>,
    rejected: Vec<Selector>,
}

#[derive(Debug)]
enum Selector {
    Glob(String),
    Family(String),
}

impl Configuration {
    pub fn of_fontconfig(variable: Environment) -> Self {
        let stated = variable("FONTCONFIG_PATH").unwrap_or_default();
        let stated = stated.to_string_lossy();
        let roots = stated.split(':').filter(|root| !root.is_empty());
        let roots = roots.chain(["/etc/fonts", "/usr/local/etc/fonts"]);
        let mut reader = Reader {
            variable,
            roots: roots.map(PathBuf::from).collect(),
            seen: FxHashSet::default(),
            depth: 0,
            configuration: Self::default(),
        };
        match variable("FONTCONFIG_FILE") {
            Some(file) => reader.include(&file, Some(Path::new("."))),
            None => reader.include(Path::new("fonts.conf"), None),
        }
        reader.configuration
    }

    /// Whether the user has hidden a face. Distributions also reject all bitmap fonts, lest they be
    /// picked by chance; here they come last instead, and can be asked for by name.
    pub fn rejects(&self, path: &Path, families: &[String]) -> bool {
        let selects = |selector: &Selector| match selector {
            Selector::Glob(glob) => is_like(path.as_os_str().as_encoded_bytes(), glob.as_bytes()),
            Selector::Family(family) => families.contains(family),
        };
        self.rejected.iter().any(selects) && !self.accepted.iter().any(selects)
    }
}

/// Whether a pattern with `*` and `?` matches all of a path.
fn is_like(path: &[u8], glob: &[u8]) -> bool {
    // Whether the pattern so far matches the path's first so many bytes.
    let mut reached = vec![false; path.len() + 1];
    reached[0] = true;
    for &wanted in glob {
        if wanted == b'*' {
            let first = reached.iter().position(|&is| is).unwrap_or(reached.len());
            reached[first..].fill(true);
            continue;
        }
        for (at, &byte) in path.iter().enumerate().rev() {
            reached[at + 1] = reached[at] && (wanted == b'?' || wanted == byte);
        }
        reached[0] = false;
    }
    reached[path.len()]
}

/// The folder that an XDG variable names, or its default in the home folder.
pub(super) fn xdg_folder(variable: Environment, name: &str, default: &str) -> Option<PathBuf> {
    variable(name).or_else(|| Some(variable("HOME")?.join(default)))
}

/// Hands the root element of an XML file to `read`.
pub(super) fn read_xml(path: &Path, read: impl FnOnce(Node)) {
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    if fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() <= MAX_FILE_BYTES)
        && let Ok(bytes) = fs::read(path)
        && let text = String::from_utf8_lossy(&bytes)
        && most_entity_bytes(&text) <= MAX_ENTITY_BYTES
        && let Ok(document) = Document::parse_with_options(&text, options)
    {
        read(document.root_element());
    }
}

/// The parser lets each reference lead to 255 more, and any may be nearly as long as the file.
fn most_entity_bytes(text: &str) -> usize {
    match text.contains("<!ENTITY") {
        true => (256 * text.len()).saturating_mul(text.matches('&').count()),
        false => 0,
    }
}

pub(super) fn children<'a, 'text>(
    node: Node<'a, 'text>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'text>> {
    node.children()
        .filter(move |child| child.has_tag_name(name))
}

pub(super) fn content<'a>(node: Node<'a, '_>) -> &'a str {
    node.text().unwrap_or_default().trim()
}

struct Reader<'a> {
    variable: Environment<'a>,
    /// Where files are looked for.
    roots: Vec<PathBuf>,
    seen: FxHashSet<PathBuf>,
    depth: usize,
    configuration: Configuration,
}

impl Reader<'_> {
    /// Reads a file, or the numbered files of a folder, from `near` or else from the roots.
    fn include(&mut self, name: &Path, near: Option<&Path>) {
        let mut bases = near
            .into_iter()
            .chain(self.roots.iter().map(|root| &**root));
        let Some((path, real)) = bases.find_map(|base| {
            let path = base.join(name);
            path.canonicalize().ok().map(|real| (path, real))
        }) else {
            return;
        };
        if self.depth < MAX_DEPTH && self.seen.insert(real) {
            self.depth += 1;
            self.read(&path);
            self.depth -= 1;
        }
    }

    fn read(&mut self, path: &Path) {
        let Ok(entries) = fs::read_dir(path) else {
            let folder = path.parent().unwrap_or(path);
            return read_xml(path, |root| {
                root.children().for_each(|node| self.element(node, folder));
            });
        };
        let mut names: Vec<_> = entries.flatten().map(|entry| entry.file_name()).collect();
        names.sort();
        for name in names {
            let bytes = name.as_encoded_bytes();
            if bytes.first().is_some_and(u8::is_ascii_digit) && bytes.ends_with(b".conf") {
                self.include(Path::new(&name), Some(path));
            }
        }
    }

    fn element(&mut self, node: Node, folder: &Path) {
        match node.tag_name().name() {
            "dir" | "remap-dir" => {
                let path = self.path(node, folder, ["XDG_DATA_HOME", ".local/share"]);
                self.configuration.folders.extend(path);
                if node.attribute("prefix") == Some("xdg")
                    && let Some(shared) = (self.variable)("XDG_DATA_DIRS")
                {
                    let shared = shared.to_string_lossy();
                    let shared = shared.split(':').filter(|base| !base.is_empty());
                    let paths = shared.map(|base| Path::new(base).join(content(node)));
                    self.configuration.folders.extend(paths);
                }
            }
            "reset-dirs" => self.configuration.folders.clear(),
            "include" => {
                if let Some(path) = self.path(node, folder, ["XDG_CONFIG_HOME", ".config"]) {
                    self.include(&path, Some(folder));
                }
            }
            "alias" => self.add(alias(node)),
            "match" if matches!(node.attribute("target"), None | Some("pattern")) => {
                self.add(Rule {
                    tests: children(node, "test").map(condition).collect(),
                    edits: children(node, "edit").filter_map(edit).collect(),
                });
            }
            "selectfont" => {
                let listed = |name| children(node, name).flat_map(|list| list.children());
                let (accepted, rejected) = (listed("acceptfont"), listed("rejectfont"));
                (self.configuration.accepted).extend(accepted.filter_map(selector));
                (self.configuration.rejected).extend(rejected.filter_map(selector));
            }
            _ => {}
        }
    }

    fn add(&mut self, rule: Rule) {
        if !rule.edits.is_empty() {
            self.configuration.rules.push(rule);
        }
    }

    fn path(&self, node: Node, folder: &Path, [xdg, default]: [&str; 2]) -> Option<PathBuf> {
        let path = Path::new(Some(content(node)).filter(|text| !text.is_empty())?);
        Some(match (node.attribute("prefix"), path.strip_prefix("~")) {
            (Some("xdg"), _) => xdg_folder(self.variable, xdg, default)?.join(path),
            (_, Ok(in_home)) => (self.variable)("HOME")?.join(in_home),
            (Some("relative"), _) => std::path::absolute(folder.join(path)).ok()?,
            _ => path.into(),
        })
    }
}

/// The keys of the names in an element.
fn keys(node: Node) -> Vec<String> {
    let is_name = |child: &Node| matches!(child.tag_name().name(), "family" | "string");
    let names = node.children().filter(is_name);
    names.map(|name| family_key(content(name))).collect()
}

fn binding(node: Node) -> Option<bool> {
    match node.attribute("binding") {
        Some("same") => None,
        binding => Some(binding == Some("strong")),
    }
}

fn alias(node: Node) -> Rule {
    let places = [
        ("prefer", Place::Before),
        ("accept", Place::After),
        ("default", Place::End),
    ];
    let edits = places.into_iter().flat_map(|(name, place)| {
        children(node, name).map(move |list| Edit {
            place,
            families: keys(list),
            is_strong: binding(node),
        })
    });
    let tests = children(node, "test").map(condition);
    Rule {
        tests: tests.chain([Condition::family_is(keys(node))]).collect(),
        edits: edits.collect(),
    }
}

fn condition(node: Node) -> Condition {
    let compare = node.attribute("compare").unwrap_or("eq");
    Condition {
        subject: match node.attribute("name") {
            Some("family") => Subject::Family,
            Some("lang") => Subject::Language,
            _ => Subject::Other,
        },
        quantifier: match node.attribute("qual") {
            Some("all") => Quantifier::All,
            Some("first") => Quantifier::First,
            Some("not_first") => Quantifier::NotFirst,
            _ => Quantifier::Any,
        },
        values: keys(node),
        is_partial: compare.ends_with("contains"),
        is_negated: compare.starts_with("not_"),
    }
}

fn edit(node: Node) -> Option<Edit> {
    let (mode, families) = (node.attribute("mode").unwrap_or("assign"), keys(node));
    let is_understood = families.is_empty() == mode.starts_with("delete");
    let place = match mode {
        _ if node.attribute("name") != Some("family") || !is_understood => return None,
        "assign" | "delete" => Place::Instead,
        "assign_replace" | "delete_all" => Place::Everything,
        "prepend" => Place::Before,
        "prepend_first" => Place::Start,
        "append" => Place::After,
        "append_last" => Place::End,
        _ => return None,
    };
    Some(Edit {
        place,
        families,
        is_strong: binding(node),
    })
}

fn selector(node: Node) -> Option<Selector> {
    if node.has_tag_name("glob") {
        return Some(Selector::Glob(content(node).into()));
    }
    match children(node, "patelt").collect::<Vec<_>>()[..] {
        [only] if only.attribute("name") == Some("family") => {
            keys(only).pop().map(Selector::Family)
        }
        _ => None,
    }
}
