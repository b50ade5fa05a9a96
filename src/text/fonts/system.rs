//! Installed fonts. The list is read on first need, once for the process; a file stays open only
//! once it is chosen.

use std::{ops::RangeInclusive, path::PathBuf, sync::OnceLock};

use fontdb::{Database, Family, Source};
use harfrust::Script;
use icu_properties::{PropertyNamesLong, PropertyParser, props};
use rustc_hash::FxHashMap;

use super::{
    cluster::Cluster,
    matching::{Look, Wish},
};
use crate::font::Font;

const SANS: &[&str] = &[
    "Segoe UI",
    "Helvetica Neue",
    "Noto Sans",
    "DejaVu Sans",
    "Liberation Sans",
];
const SERIF: &[&str] = &[
    "Times New Roman",
    "Noto Serif",
    "DejaVu Serif",
    "Liberation Serif",
];
const MONO: &[&str] = &[
    "Consolas",
    "Menlo",
    "DejaVu Sans Mono",
    "Noto Sans Mono",
    "Liberation Mono",
];
const EMOJI: &[&str] = &[
    "Apple Color Emoji",
    "Segoe UI Emoji",
    "Noto Color Emoji",
    "Twemoji",
];
const JAPANESE: &[&str] = &[
    "Hiragino Sans",
    "Yu Gothic",
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "IPAexGothic",
    "IPAGothic",
];
const KOREAN: &[&str] = &[
    "Apple SD Gothic Neo",
    "Malgun Gothic",
    "Noto Sans CJK KR",
    "Noto Sans KR",
    "NanumGothic",
];
const TRADITIONAL_CHINESE: &[&str] = &[
    "PingFang TC",
    "Microsoft JhengHei",
    "Noto Sans CJK TC",
    "Noto Sans TC",
];
const SIMPLIFIED_CHINESE: &[&str] = &[
    "PingFang SC",
    "Microsoft YaHei",
    "Noto Sans CJK SC",
    "Noto Sans SC",
    "WenQuanYi Micro Hei",
];
/// What Windows and macOS have for scripts that their main fonts lack.
const OTHER_SCRIPTS: &[&str] = &[
    "Nirmala UI",
    "Leelawadee UI",
    "Geeza Pro",
    "Kohinoor Devanagari",
    "Thonburi",
];

pub(in crate::text) struct System {
    /// The plainest faces first.
    faces: Vec<Installed>,
    /// By lower-case name, in every language that a face gives it.
    families: FxHashMap<String, Vec<usize>>,
}

struct Installed {
    path: PathBuf,
    index: u32,
    family: String,
    font: OnceLock<Font>,
    has_color: OnceLock<bool>,
    characters: OnceLock<Vec<RangeInclusive<char>>>,
}

impl Installed {
    fn open(&self) -> Option<Font> {
        self.font
            .get()
            .cloned()
            .or_else(|| Font::open_at(&self.path, self.index).ok())
    }

    /// The one `Font` for this face, so that every collection shares its cached glyphs.
    fn keep(&self, font: Font) -> Font {
        self.font.get_or_init(|| font).clone()
    }

    fn has_color(&self) -> bool {
        *self
            .has_color
            .get_or_init(|| self.open().is_some_and(|font| font.has_color_glyphs()))
    }

    fn has(&self, character: char) -> bool {
        let ranges = self.characters.get_or_init(|| {
            let characters = self
                .open()
                .map(|font| font.characters())
                .unwrap_or_default();
            let stretches = characters.chunk_by(|a, b| a.0 as u32 + 1 == b.0 as u32);
            stretches
                .map(|stretch| stretch[0].0..=stretch[stretch.len() - 1].0)
                .collect()
        });
        let after = ranges.partition_point(|range| *range.end() < character);
        ranges
            .get(after)
            .is_some_and(|range| range.contains(&character))
    }
}

impl System {
    pub fn get() -> &'static Self {
        static SYSTEM: OnceLock<System> = OnceLock::new();
        SYSTEM.get_or_init(|| {
            let mut database = Database::new();
            database.load_system_fonts();
            Self::new(&database)
        })
    }

    fn new(database: &Database) -> Self {
        let mut listed = Vec::new();
        for face in database.faces() {
            if let (Source::File(path), Some((family, _))) = (&face.source, face.families.first()) {
                let look = Look {
                    weight: face.weight.0.into(),
                    stretch: 100.0 + 12.5 * (f32::from(face.stretch.to_number()) - 5.0),
                    italic: face.style != fontdb::Style::Normal,
                };
                let kind = (face.monospaced, !family.contains("Sans"));
                listed.push((
                    (look.distance(Look::REGULAR), kind, family, path, face.index),
                    face,
                ));
            }
        }
        listed.sort_by_key(|&(rank, _)| rank);

        let mut system = Self {
            faces: Vec::new(),
            families: FxHashMap::default(),
        };
        // macOS's font of placeholders claims every character.
        listed.retain(|((_, _, family, ..), _)| !family.contains("LastResort"));
        for (place, ((_, _, family, path, index), face)) in listed.into_iter().enumerate() {
            for (name, _) in &face.families {
                system
                    .families
                    .entry(name.to_lowercase())
                    .or_default()
                    .push(place);
            }
            system.faces.push(Installed {
                path: path.clone(),
                index,
                family: family.clone(),
                font: OnceLock::new(),
                has_color: OnceLock::new(),
                characters: OnceLock::new(),
            });
        }
        for (generic, family, usual) in [
            ("sans-serif", Family::SansSerif, SANS),
            ("serif", Family::Serif, SERIF),
            ("monospace", Family::Monospace, MONO),
        ] {
            let names = [database.family_name(&family)]
                .into_iter()
                .chain(usual.iter().copied());
            let members = names
                .map(|name| system.members(name))
                .find(|found| !found.is_empty());
            let members = members.unwrap_or_default().to_vec();
            system.families.insert(generic.into(), members);
        }
        system
    }

    fn members(&self, family: &str) -> &[usize] {
        self.families
            .get(&family.to_lowercase())
            .map_or(&[], Vec::as_slice)
    }

    /// The face of a family that is nearest to a look, varied toward it.
    pub fn family(&self, name: &str, look: Look) -> Option<Font> {
        self.nearest(self.members(name), look)
    }

    fn nearest(&self, members: &[usize], look: Look) -> Option<Font> {
        let opened = |&place: &usize| Some((place, self.faces[place].open()?));
        let mut fonts: Vec<_> = members.iter().filter_map(opened).collect();
        let wish = Wish::from(look);
        let (place, font) =
            fonts.swap_remove(wish.nearest(fonts.iter().map(|open| &open.1), look)?);
        Some(wish.vary(&self.faces[place].keep(font)))
    }

    /// A font for text that names none.
    pub fn default_font(&self) -> Option<Font> {
        let any = || {
            self.faces
                .iter()
                .find_map(|face| Some(face.keep(face.open()?)))
        };
        self.family("sans-serif", Look::REGULAR).or_else(any)
    }

    /// The place of a face that can draw a cluster, in colour or not if `color` says which.
    pub fn search(&self, cluster: Cluster, color: Option<bool>, language: &str) -> Option<usize> {
        let noto = noto_family(cluster.script);
        let emoji = if color == Some(true) { EMOJI } else { &[] };
        let names = [
            emoji,
            east_asian_families(cluster, language),
            &[&noto],
            SANS,
            OTHER_SCRIPTS,
        ];
        let usual = names
            .into_iter()
            .flatten()
            .filter_map(|name| self.members(name).first());
        usual.copied().chain(0..self.faces.len()).find(|&place| {
            let face = &self.faces[place];
            color.is_none_or(|color| color == face.has_color())
                && cluster.is_covered(|c| face.has(c))
        })
    }

    /// The face that `search` found, after its relative that is nearest to a look.
    pub fn candidates(&self, place: usize, look: Look) -> impl Iterator<Item = Font> {
        let relative = self.family(&self.faces[place].family, look);
        relative.into_iter().chain(self.nearest(&[place], look))
    }
}

/// Noto has a family named after nearly every script.
fn noto_family(script: Script) -> String {
    let script = PropertyParser::<props::Script>::new().get_strict(&script.tag().to_string());
    let name = script.and_then(|script| PropertyNamesLong::<props::Script>::new().get(script));
    format!("Noto Sans {}", name.unwrap_or_default().replace('_', " "))
}

/// Chinese characters differ in form from one language to the next.
fn east_asian_families(cluster: Cluster, language: &str) -> &'static [&'static str] {
    let is_punctuation =
        matches!(cluster.first(), '\u{3000}'..='\u{30ff}' | '\u{ff00}'..='\u{ffef}');
    let has = |subtags: &[&str]| language.split('-').any(|subtag| subtags.contains(&subtag));
    match cluster.script {
        Script::HANGUL => KOREAN,
        Script::BOPOMOFO => TRADITIONAL_CHINESE,
        script if !(matches!(script, Script::HAN | Script::HIRAGANA) || is_punctuation) => &[],
        _ if has(&["ko"]) => KOREAN,
        _ if has(&["hant", "tw", "hk", "mo"]) && !has(&["hans"]) => TRADITIONAL_CHINESE,
        script if has(&["ja"]) || script == Script::HIRAGANA && !has(&["zh"]) => JAPANESE,
        _ => SIMPLIFIED_CHINESE,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_language_picks_the_families_for_chinese_characters() {
        let han = Cluster {
            text: "直",
            script: Script::HAN,
        };
        assert_eq!(east_asian_families(han, "ja-jp"), JAPANESE);
        let beside_kana = Cluster {
            script: Script::HIRAGANA,
            ..han
        };
        assert_eq!(east_asian_families(beside_kana, ""), JAPANESE);
        assert_eq!(east_asian_families(beside_kana, "zh"), SIMPLIFIED_CHINESE);
        assert_eq!(east_asian_families(han, "zh-hk"), TRADITIONAL_CHINESE);
        assert_eq!(east_asian_families(han, "zh-hans-hk"), SIMPLIFIED_CHINESE);
        let bracket = Cluster {
            text: "「",
            script: Script::LATIN,
        };
        assert_eq!(east_asian_families(bracket, "ko"), KOREAN);
        assert!(
            east_asian_families(
                Cluster {
                    text: "é",
                    script: Script::LATIN
                },
                "ja"
            )
            .is_empty()
        );
    }

    #[test]
    fn noto_families_are_named_after_scripts() {
        assert_eq!(noto_family(Script::DEVANAGARI), "Noto Sans Devanagari");
        assert_eq!(noto_family(Script::OL_CHIKI), "Noto Sans Ol Chiki");
    }
}
