//! A paragraph cut wherever the setting, direction, script, font or orientation changes.

use std::ops::Range;

use harfrust::Script;
use icu_properties::{CodePointMapData, props::VerticalOrientation};
use unicode_bidi::Level;

use super::{
    cell_art,
    context::{Context, first_script, own_script},
    graphemes::grapheme_len,
    resources::Resources,
    setting::{Setting, stands_apart},
    spans::Styled,
};
use crate::{
    error::Result,
    text::{
        InlineBox,
        content::OBJECT,
        fonts::cluster::{Cluster, Demand, Presentation, is_invisible},
        line::Flow,
    },
};

/// Parts a Mongolian word from its suffix, and changes the letters on both sides.
const NARROW_NO_BREAK_SPACE: char = '\u{202f}';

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
    /// By its place among the text's.
    Box(usize),
    /// A character that is drawn to fill its cell of a grid.
    CellArt(char),
}

/// An item: text that is drawn in one way, or the part of it that is on one line.
#[derive(Clone, Debug)]
pub(super) struct Chunk {
    /// Empty for a hyphen or ellipsis that layout put in.
    pub text: Range<usize>,
    /// Filled in by shaping. Every item gets at least one, if only to hold its room.
    pub glyphs: Range<usize>,
    pub setting: usize,
    pub level: Level,
    pub kind: Kind,
    /// Below 1 for glyphs that are too wide for their cells.
    pub scale: f32,
}

/// Whether a character stands upright in a column.
fn is_upright(character: char, has_vertical_forms: bool) -> bool {
    match CodePointMapData::<VerticalOrientation>::new().get(character) {
        VerticalOrientation::Rotated => false,
        VerticalOrientation::TransformedRotated => has_vertical_forms,
        _ => true,
    }
}

/// The last cluster that picked a font for itself, and the font that it picked.
#[derive(Clone, Copy)]
struct Neighbour<'a> {
    cluster: Cluster<'a>,
    chain: usize,
    choice: usize,
}

pub(super) struct Itemizer<'a> {
    fonts: &'a mut Resources,
    settings: &'a [Setting],
    context: &'a Context<'a>,
    flow: Flow,
    boxes: &'a [(usize, InlineBox)],
    neighbour: Option<Neighbour<'a>>,
    /// The last letter that needed a fallback.
    fallback_letter: Option<Cluster<'a>>,
    text: &'a str,
    /// The first letter beyond ASCII of each script in `text`, once punctuation has asked.
    first_letters: Option<Vec<Cluster<'a>>>,
}

impl<'a> Itemizer<'a> {
    pub fn new(
        fonts: &'a mut Resources,
        settings: &'a [Setting],
        context: &'a Context<'a>,
        flow: Flow,
    ) -> Self {
        Self {
            fonts,
            settings,
            context,
            flow,
            boxes: &[],
            neighbour: None,
            fallback_letter: None,
            text: "",
            first_letters: None,
        }
    }

    pub fn with_boxes(self, boxes: &'a [(usize, InlineBox)]) -> Self {
        Self { boxes, ..self }
    }

    /// Appends the items of a string from `start` to its end.
    pub fn itemize(
        mut self,
        string: &'a str,
        mut start: usize,
        styled_at: impl Fn(usize) -> Styled,
        items: &mut Vec<Chunk>,
    ) -> Result<()> {
        self.text = &string[start..];
        let opening = first_script(self.text);
        let mut script = opening.unwrap_or(Script::LATIN);
        let mut styled = styled_at(start);
        // The setting and font of the cluster before.
        let mut previous = None;
        while start < string.len() {
            if styled.end <= start {
                styled = styled_at(start);
            }
            let (setting, rest) = (&self.settings[styled.setting], &string[start..]);
            let plain = match self.fonts.chains[setting.chain].has_ascii {
                true => plain_len(rest, styled.end - start),
                false => 0,
            };
            let (mut level, plain) = self.context.level_run(start, plain);
            let (text, after) = rest.split_at(if plain > 0 { plain } else { grapheme_len(rest) });
            let own = opening.and_then(|_| first_script(text));
            script = united(own.unwrap_or(script), self.context);
            let mut cluster = Cluster { text, script };

            let first = cluster.first();
            let inline_box = self
                .boxes
                .binary_search_by_key(&start, |placed| placed.0)
                .ok();
            let kind = match first {
                OBJECT if inline_box.is_some() => Kind::Box(inline_box.unwrap_or_default()),
                '\t' => Kind::Tab,
                OBJECT if setting.icon().is_some() => Kind::Icon,
                _ if setting.medium.cell.is_some()
                    && self.flow == Flow::Rows
                    && cell_art::draws(text) =>
                {
                    Kind::CellArt(first)
                }
                _ if first.is_control() => Kind::Control,
                _ => {
                    let choice = match plain {
                        0 => self.pick(setting.chain, &mut cluster, own.is_some(), after),
                        _ => {
                            let text = &text[plain - 1..];
                            self.remember(Cluster { text, script }, setting.chain, 0)
                        }
                    };
                    script = cluster.script;
                    let same_font = previous.replace((styled.setting, choice)) == previous;
                    let instance = match items.last().map(|item| item.kind) {
                        Some(Kind::Glyphs { instance, .. })
                            if same_font && self.flow == Flow::Rows =>
                        {
                            instance
                        }
                        _ => self.instance(setting, choice, first)?,
                    };
                    // Upright glyphs always run downward.
                    if self.flow == Flow::Columns
                        && level.is_rtl()
                        && !self.fonts.instances.list[instance].sideways
                    {
                        level = level.new_explicit_next_ltr().unwrap_or(level);
                    }
                    // Some scripts' shapers part anything that is not one of their syllables.
                    let is_emoji_sequence = (plain == 0 && text.len() > first.len_utf8())
                        && !stands_apart(script)
                        && cluster.presentation() == Presentation::Color;
                    let script = if is_emoji_sequence {
                        Script::COMMON
                    } else {
                        script
                    };
                    Kind::Glyphs { instance, script }
                }
            };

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
                    scale: 1.0,
                }),
            }
            start = end;
        }
        Ok(())
    }

    /// The place in a chain of the font for a cluster. One that goes with the text `after` it gets
    /// that text's script too.
    fn pick(
        &mut self,
        chain: usize,
        cluster: &mut Cluster<'a>,
        has_own_script: bool,
        after: &'a str,
    ) -> usize {
        // Joiners and separators act only on the letters that they are shaped with.
        let is_hidden = cluster.text.chars().all(is_invisible);
        if (is_hidden || cluster.first() == NARROW_NO_BREAK_SPACE)
            && let Some(text) = next_visible(after)
        {
            let own = first_script(text);
            let is_suffix = own == Some(Script::MONGOLIAN);
            if is_suffix || is_hidden && self.neighbour.is_none() {
                let script = own.unwrap_or(cluster.script);
                cluster.script = script;
                let next = Cluster { text, script };
                return self.fonts.chains[chain].pick(&self.fonts.collection, next);
            }
        }
        if is_hidden {
            return self.neighbours_font(chain).unwrap_or(0);
        }
        let choice = self.fonts.chains[chain].pick(&self.fonts.collection, *cluster);
        if choice != 0 && has_own_script {
            self.fallback_letter = Some(*cluster);
        } else if choice != 0
            && cluster.presentation() == Presentation::NotEmoji
            && cluster.variation_sequence().is_none()
            && let Some(shared) = self.shared_font(chain, *cluster, choice)
            && shared != choice
        {
            return shared;
        }
        self.remember(*cluster, chain, choice)
    }

    /// A font of the text around a mark, which suits it better than its `own` fallback.
    fn shared_font(&mut self, chain: usize, mark: Cluster, own: usize) -> Option<usize> {
        let (demand, beside) = (Demand::new(mark, Some(false)), self.neighbours_font(chain));
        let (chain, collection) = (&mut self.fonts.chains[chain], &self.fonts.collection);
        let beside = beside.filter(|&font| font == own || chain.suits(font, demand));
        if beside.is_some() || !mark.is_punctuation() {
            return beside;
        }
        let mut font_of = |letter: &Cluster| {
            Some(chain.pick(collection, *letter)).filter(|&font| chain.suits(font, demand))
        };
        (self.fallback_letter.iter().find_map(&mut font_of)).or_else(|| {
            let find = || first_letters(self.text, self.context);
            (self.first_letters.get_or_insert_with(find).iter()).find_map(font_of)
        })
    }

    fn remember(&mut self, cluster: Cluster<'a>, chain: usize, choice: usize) -> usize {
        self.neighbour = Some(Neighbour {
            cluster,
            chain,
            choice,
        });
        choice
    }

    /// The font that the text before has, or would have in this chain.
    fn neighbours_font(&mut self, chain: usize) -> Option<usize> {
        let neighbour = self.neighbour?;
        Some(match neighbour.chain == chain {
            true => neighbour.choice,
            false => self.fonts.chains[chain].pick(&self.fonts.collection, neighbour.cluster),
        })
    }

    /// The instance that draws a character from one of a setting's fonts.
    fn instance(&mut self, setting: &Setting, choice: usize, character: char) -> Result<usize> {
        if (choice, self.flow) == (0, Flow::Rows) {
            return Ok(setting.own);
        }
        let face = &self.fonts.chains[setting.chain].choices[choice];
        let sideways = self.flow == Flow::Columns
            && !is_upright(character, face.font.table_len(b"GSUB").is_some());
        (self.fonts.instances).find(face, setting.size, setting.options, sideways)
    }
}

/// Japanese mixes three scripts in every phrase. As one, they share a font and a shaping run.
fn united(script: Script, context: &Context) -> Script {
    match script == Script::KATAKANA || script == Script::HAN && context.has_kana() {
        true => Script::HIRAGANA,
        false => script,
    }
}

fn first_letters<'a>(text: &'a str, context: &Context) -> Vec<Cluster<'a>> {
    let mut letters = Vec::<Cluster>::new();
    for (at, character) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
        if let Some(script) = own_script(character).map(|script| united(script, context))
            && letters.iter().all(|letter| letter.script != script)
        {
            let text = &text[at..at + character.len_utf8()];
            letters.push(Cluster { text, script });
        }
    }
    letters
}

/// The first character that shows, if it is near and has a glyph.
fn next_visible(text: &str) -> Option<&str> {
    const REACH: usize = 8;
    let (at, next) = (text.char_indices().take(REACH)).find(|&(_, c)| !is_invisible(c))?;
    (!next.is_control() && next != OBJECT).then(|| &text[at..at + next.len_utf8()])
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
