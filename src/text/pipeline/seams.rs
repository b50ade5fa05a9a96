//! Whether neighbouring items are shaped as one. What counts is what their styles come to in the
//! font, so that a span that changes nothing there keeps kerning and ligatures.

use harfrust::{Feature, Language, Script, Tag};
use read_fonts::TableProvider;
use rustc_hash::FxHashSet;

use super::{
    instance::Instance,
    itemize::{Chunk, Kind},
    setting::{Setting, stands_apart},
};
use crate::{font::Font, text::line::Flow};

/// The features that the shaper turns on in all horizontal text.
const USUALLY_ON: &str = "abvm blwm calt ccmp clig curs dist kern liga locl mark mkmk rclt rlig";
/// Those that it turns on for some scripts, directions or letters.
const SOMETIMES_ON: &str = "abvf abvs akhn blwf blws cfar cjct dnom fin2 fin3 fina frac half haln \
    init isol ljmo ltra ltrm med2 medi mset nukt numr pref pres pstf psts rand rkrf rphf rtla rtlm \
    rvrn stch tjmo trak vatu vert vjmo vkrn";

pub(super) fn shape_as_one(
    [a, b]: [&Chunk; 2],
    instances: &[Instance],
    settings: &[Setting],
    flow: Flow,
) -> bool {
    let drawn = |item: &Chunk| match item.kind {
        Kind::Glyphs { instance, script } if !item.text.is_empty() => {
            Some((&instances[instance], script))
        }
        _ => None,
    };
    let (Some((instance, script)), Some((other, other_script))) = (drawn(a), drawn(b)) else {
        return false;
    };
    let (first, second) = (&settings[a.setting], &settings[b.setting]);
    if (a.level, script, first.shift) != (b.level, other_script, second.shift)
        || !instance.is_spaced_like(other)
    {
        return false;
    }
    let font = instance.scaled.font();
    let features = [first, second].map(|setting| setting.features(script, font));
    if features[0] == features[1] && first.language == second.language {
        return true;
    }
    let known = font.attachment(|| Repertoire::of(font));
    let is_horizontal = flow == Flow::Rows || instance.sideways;
    let is_same = |tag: Tag| {
        let [a, b] = features.map(|features| value(features, tag, script, is_horizontal));
        a == b || !known.has_feature(tag)
    };
    let [a, b] = [first, second].map(|setting| known.language(setting.language.as_ref()));
    a == b && (features.iter().copied().flatten()).all(|feature| is_same(feature.tag))
}

/// A feature's value, unless it is left to the shaper and depends on the text.
fn value(features: &[Feature], tag: Tag, script: Script, is_horizontal: bool) -> Option<u32> {
    let is_in = |list: &str| {
        list.split(' ')
            .any(|name| name.as_bytes() == tag.to_be_bytes())
    };
    // The shapers of some scripts turn these two off.
    let is_withheld = is_in("liga calt") && !stands_apart(script);
    match features.iter().rfind(|feature| feature.tag == tag) {
        Some(stated) => Some(stated.value),
        None if is_in(USUALLY_ON) => (is_horizontal && !is_withheld).then_some(1),
        None => (!is_in(SOMETIMES_ON)).then_some(0),
    }
}

/// The features and languages that a font's shaping tables tell apart.
struct Repertoire {
    features: FxHashSet<Tag>,
    languages: FxHashSet<Tag>,
    /// Apple's tables have features under other names.
    has_any_feature: bool,
}

impl Repertoire {
    fn of(font: &Font) -> Self {
        /// Scripts can share one list of languages, so a small table could stand for billions.
        const MAX_SCRIPTS: usize = 256;

        let mut known = Self {
            features: FxHashSet::default(),
            languages: FxHashSet::default(),
            has_any_feature: font.has_any(&[b"morx", b"mort", b"trak"]),
        };
        if font.has_any(&[b"kern", b"kerx"]) {
            known.features.extend([b"kern", b"vkrn"].map(Tag::new));
        }
        let tables = font.model().tables();
        let lists = [
            (tables.gsub()).map(|table| (table.feature_list(), table.script_list())),
            (tables.gpos()).map(|table| (table.feature_list(), table.script_list())),
        ];
        for (features, scripts) in lists.into_iter().flatten() {
            let records = features.iter().flat_map(|list| list.feature_records());
            (known.features).extend(records.map(|record| record.feature_tag()));
            let Ok(scripts) = scripts else { continue };
            for record in scripts.script_records().iter().take(MAX_SCRIPTS) {
                let script = record.script(scripts.offset_data());
                let records = script.iter().flat_map(|script| script.lang_sys_records());
                (known.languages).extend(records.map(|record| record.lang_sys_tag()));
            }
        }
        known
    }

    fn has_feature(&self, tag: Tag) -> bool {
        self.has_any_feature || self.features.contains(&tag)
    }

    /// The font's language systems that a language can pick.
    fn language(&self, language: Option<&Language>) -> Vec<Tag> {
        let (_, tags) = Script::tags_for_language(None, language);
        let tags = tags.as_slice().iter().copied();
        tags.filter(|tag| self.languages.contains(tag)).collect()
    }
}
