//! A paragraph cut wherever the setting, direction, script, font or orientation changes.

use std::{cell::LazyCell, ops::Range};

use harfrust::Script;
use icu_properties::{
    CodePointMapData,
    props::{GraphemeClusterBreak, VerticalOrientation},
};
use icu_segmenter::GraphemeClusterSegmenter;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use super::{
    Fonts,
    spans::{Setting, Spans},
};
use crate::{
    error::Result,
    text::{
        content::OBJECT,
        fonts::cluster::{Cluster, Presentation},
        layout::Flow,
    },
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Glyphs {
        instance: usize,
        script: Script,
    },
    Tab,
    /// Has no ink and takes no room.
    Control,
    Icon,
}

/// Text that is shaped in one go, or the part of it that is on one line.
#[derive(Clone, Debug)]
pub(super) struct Chunk {
    /// Empty for a hyphen or ellipsis that layout put in.
    pub text: Range<usize>,
    /// Filled in by shaping. Every item gets at least one, if only to hold its room.
    pub glyphs: Range<usize>,
    pub setting: usize,
    pub level: Level,
    pub kind: Kind,
}

/// The embedding levels of a paragraph.
pub(super) struct Levels {
    pub base: Level,
    /// One for each byte, or none if all are at the base level.
    bytes: Vec<Level>,
}

impl Levels {
    pub fn new(paragraph: &str, base: Option<Level>) -> Self {
        use BidiClass::{AL, AN, FSI, R, RLE, RLI, RLO};
        let turns =
            |c| c >= '\u{590}' && matches!(bidi_class(c), R | AL | AN | RLE | RLO | RLI | FSI);
        if base != Some(Level::rtl()) && (paragraph.is_ascii() || !paragraph.chars().any(turns)) {
            return Self {
                base: Level::ltr(),
                bytes: Vec::new(),
            };
        }
        if paragraph.is_empty() {
            return Self {
                base: Level::rtl(),
                bytes: Vec::new(),
            };
        }
        let info = ParagraphBidiInfo::new(paragraph, base);
        Self {
            base: info.paragraph_level,
            bytes: info.reordered_levels(0..paragraph.len()),
        }
    }

    fn at(&self, offset: usize) -> Level {
        self.bytes.get(offset).copied().unwrap_or(self.base)
    }
}

/// The script of a character that has one of its own.
fn own_script(character: char) -> Option<Script> {
    let script = harfrust::unicode::script(character.into());
    (!matches!(script, Script::COMMON | Script::INHERITED | Script::UNKNOWN)).then_some(script)
}

/// The length of the grapheme that starts the text.
pub(super) fn grapheme_len(text: &str) -> usize {
    // Most characters stand alone, which is much quicker to see than to segment.
    let classes = CodePointMapData::<GraphemeClusterBreak>::new();
    let mut plain = text
        .chars()
        .take(2)
        .take_while(|&c| classes.get(c) == GraphemeClusterBreak::Other);
    if let (Some(first), Some(_)) = (plain.next(), plain.next()) {
        return first.len_utf8();
    }
    GraphemeClusterSegmenter::new()
        .segment_str(text)
        .nth(1)
        .unwrap_or(text.len())
}

/// Whether a character stands upright in a column.
fn is_upright(character: char, has_vertical_forms: bool) -> bool {
    match CodePointMapData::<VerticalOrientation>::new().get(character) {
        VerticalOrientation::Rotated => false,
        VerticalOrientation::TransformedRotated => has_vertical_forms,
        _ => true,
    }
}

/// How a cluster is drawn from one of a setting's fonts.
pub(super) fn glyph_kind(
    fonts: &mut Fonts,
    setting: &Setting,
    choice: usize,
    cluster: Cluster,
    flow: Flow,
) -> Result<Kind> {
    let face = &fonts.chains[setting.chain].choices[choice];
    let sideways = flow == Flow::Columns
        && !is_upright(cluster.first(), face.font.table_len(b"GSUB").is_some());
    let instance = match (choice, flow) {
        (0, Flow::Rows) => setting.own,
        _ => fonts
            .instances
            .find(face, setting.size, setting.options, sideways)?,
    };
    Ok(Kind::Glyphs {
        instance,
        script: cluster.script,
    })
}

/// Appends the items of the paragraph at `range`.
pub(super) fn itemize(
    fonts: &mut Fonts,
    spans: &Spans,
    (string, range): (&str, Range<usize>),
    levels: &Levels,
    flow: Flow,
    items: &mut Vec<Chunk>,
) -> Result<()> {
    let mut script = string[range.clone()]
        .chars()
        .find_map(own_script)
        .unwrap_or(Script::LATIN);
    let has_kana = LazyCell::new(|| {
        let mut scripts = string[range.clone()].chars().filter_map(own_script);
        scripts.any(|script| matches!(script, Script::HIRAGANA | Script::KATAKANA))
    });
    let mut styled = spans.at(range.start);
    // The setting and font of the cluster before.
    let mut previous = None;
    let mut start = range.start;
    while start < range.end {
        if styled.end <= start {
            styled = spans.at(start);
        }
        let setting = &spans.settings[styled.setting];
        let chain = &mut fonts.chains[setting.chain];
        let rest = &string[start..range.end];
        let mut level = levels.at(start - range.start);

        let mut plain = if chain.has_ascii {
            plain_len(rest, styled.end - start)
        } else {
            0
        };
        if let Some(ahead) = levels
            .bytes
            .get(start - range.start..start - range.start + plain)
        {
            plain = ahead.iter().take_while(|&&other| other == level).count();
        }
        let text = &rest[..if plain > 0 { plain } else { grapheme_len(rest) }];
        let own = text.chars().find_map(own_script);
        script = own.unwrap_or(script);
        // Japanese mixes three scripts in every phrase. As one, they share a font and a shaping run.
        if script == Script::KATAKANA || script == Script::HAN && *has_kana {
            script = Script::HIRAGANA;
        }
        let cluster = Cluster { text, script };

        let kind = match cluster.first() {
            '\t' => Kind::Tab,
            OBJECT if setting.icon().is_some() => Kind::Icon,
            first if first.is_control() => Kind::Control,
            _ => {
                let mut choice = if plain > 0 {
                    0
                } else {
                    chain.pick(&fonts.collection, cluster)
                };
                // Punctuation that needs a fallback looks best in the font of its neighbour.
                if let Some((before, neighbour)) = previous
                    && (before == styled.setting && choice != 0 && choice != neighbour)
                    && (own.is_none() && cluster.presentation() == Presentation::NotEmoji)
                    && chain.suits(neighbour, cluster, Some(false))
                {
                    choice = neighbour;
                }
                let same_font = previous.replace((styled.setting, choice)) == previous;
                match items.last().map(|item| item.kind) {
                    Some(Kind::Glyphs { instance, .. }) if same_font && flow == Flow::Rows => {
                        Kind::Glyphs { instance, script }
                    }
                    _ => glyph_kind(fonts, setting, choice, cluster, flow)?,
                }
            }
        };
        if let Kind::Glyphs { instance, .. } = kind
            && flow == Flow::Columns
            && !fonts.instances.list[instance].sideways
        {
            // Upright glyphs always run downward.
            level = level
                .new_explicit_next_ltr()
                .ok()
                .filter(|_| level.is_rtl())
                .unwrap_or(level);
        }

        let end = start + text.len();
        match items.last_mut() {
            Some(last)
                if (last.setting, last.level, last.kind) == (styled.setting, level, kind)
                    && matches!(kind, Kind::Glyphs { .. } | Kind::Control) =>
            {
                last.text.end = end;
            }
            _ => items.push(Chunk {
                text: start..end,
                glyphs: 0..0,
                setting: styled.setting,
                level,
                kind,
            }),
        }
        start = end;
    }
    Ok(())
}

/// How many leading bytes, up to `most`, are printable ASCII that no later character attaches to.
fn plain_len(text: &str, most: usize) -> usize {
    // Keeps a search short when its result is cut again by a change of direction.
    const STRIDE: usize = 256;
    let bytes = text.as_bytes();
    let head = &bytes[..bytes.len().min(most).min(STRIDE)];
    let len = head
        .iter()
        .position(|byte| !(b' '..=b'~').contains(byte))
        .unwrap_or(head.len());
    if bytes.get(len).is_none_or(u8::is_ascii) {
        len
    } else {
        len.saturating_sub(1)
    }
}
