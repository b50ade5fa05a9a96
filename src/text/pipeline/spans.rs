//! Overlapping spans flattened into ranges, each with its fonts and its paint.
//!
//! Paint is kept apart from what affects shaping, so that a change of colour inside a word does
//! not undo kerning or the joins of Arabic.

use std::{collections::BTreeSet, ops::Range};

use harfrust::{Feature, Language, Script, Tag};

use super::resources::{MAX_CACHED, Resources};
use crate::{
    color::Color,
    error::{Error, Result},
    font::Font,
    raster::{GlyphOptions, Icon},
    text::{
        Baseline, Direction, Style, Text,
        fonts::matching::Request,
        layout::Flow,
        limits::{MAX_SPAN_DEPTH, SIZES, checked},
        look::Looks,
        style::{DEFAULT_SIZE, Paint},
    },
};

/// How many earlier settings a range is compared with before it gets its own.
const RECENT_SETTINGS: usize = 16;
const OPTIONAL_LIGATURES: [&str; 2] = ["liga", "clig"];

/// The part of a style that decides glyphs and their places. Lengths are physical pixels.
pub(super) struct Setting {
    source: Style,
    /// The scale factor, and whether the text is vertical.
    medium: (f32, bool),
    pub chain: usize,
    /// The instance of the style's own font before it shrinks for a subscript or superscript. It
    /// gives the line its least height.
    pub strut: usize,
    /// The instance of the style's own font.
    pub own: usize,
    pub logical_size: f32,
    pub size: f32,
    pub options: GlyphOptions,
    pub letter_spacing: f32,
    /// With letter spacing, the first ones turn off optional ligatures.
    features: Vec<Feature>,
    pub language: Option<Language>,
    /// How far a subscript or superscript moves along the line, and up.
    pub shift: [f32; 2],
}

impl Setting {
    fn new(fonts: &mut Resources, source: Style, medium: (f32, bool)) -> Result<Self> {
        let (scale, sideways) = medium;
        let options = source.options.unwrap_or_default();
        let mut logical_size = source.size.unwrap_or(DEFAULT_SIZE);
        checked("size in physical pixels", logical_size * scale, SIZES)?;
        let spacing = source.letter_spacing.unwrap_or(0.0);
        checked("letter spacing", spacing, -SIZES.end()..=*SIZES.end())?;

        let own_font = |fonts: &mut Resources, size: f32| -> Result<_> {
            let chain = fonts.chain(Request::new(&source, size, scale)?)?;
            let choice = &fonts.chains[chain].choices[0];
            let instance = (fonts.instances).find(choice, size * scale, options, sideways)?;
            Ok((chain, instance))
        };
        let (mut chain, strut) = own_font(fonts, logical_size)?;
        let (full, mut own) = (&fonts.instances.list[strut], strut);
        let script = match source.baseline.unwrap_or_default() {
            Baseline::Normal => None,
            Baseline::Subscript => Some(full.metrics.subscript),
            Baseline::Superscript => Some(full.metrics.superscript),
        };
        let mut shift = [0.0; 2];
        if let Some(script) = script {
            shift = [script.x_offset, script.y_offset].map(|units| full.pixels(units).round());
            logical_size *= (script.size / f32::from(full.scaled.font().units_per_em())).min(1.0);
            logical_size = logical_size.max(2.0 * SIZES.start() / scale);
            (chain, own) = own_font(fonts, logical_size)?;
        }
        Ok(Self {
            chain,
            strut,
            own,
            medium,
            logical_size,
            size: logical_size * scale,
            options,
            letter_spacing: spacing * scale,
            features: features(&source, spacing * scale != 0.0)?,
            language: source
                .language
                .as_deref()
                .map(language)
                .transpose()?
                .flatten(),
            shift,
            source,
        })
    }

    /// The features for text in a font. Spacing parts only ligatures that are mere ornament: not
    /// those that make conjuncts or emoji.
    pub fn features(&self, script: Script, font: &Font) -> &[Feature] {
        let keeps_ligatures = || !stands_apart(script) || is_emoji_font(font);
        match self.letter_spacing != 0.0 && keeps_ligatures() {
            true => &self.features[OPTIONAL_LIGATURES.len()..],
            false => &self.features,
        }
    }

    pub fn icon(&self) -> Option<&Icon> {
        self.source.icon.as_ref()
    }

    /// The whole pixels that the icon takes along and across the line.
    pub fn icon_size(&self, flow: Flow) -> [f32; 2] {
        let [width, height] = self.icon().map_or([0.0; 2], |icon| icon.size(self.size));
        match flow {
            Flow::Rows => [width, height],
            Flow::Columns => [height, width],
        }
    }
}

/// Whether a script's letters are whole without joins, conjuncts or reordering.
pub(super) fn stands_apart(script: Script) -> bool {
    use Script as S;
    matches!(
        script,
        S::LATIN
            | S::GREEK
            | S::CYRILLIC
            | S::ARMENIAN
            | S::GEORGIAN
            | S::COPTIC
            | S::HEBREW
            | S::HAN
            | S::HIRAGANA
    )
}

fn is_emoji_font(font: &Font) -> bool {
    font.has_color_glyphs() && font.glyph('f').is_none()
}

fn features(style: &Style, is_spaced: bool) -> Result<Vec<Feature>> {
    let ligatures: &[&str] = if is_spaced { &OPTIONAL_LIGATURES } else { &[] };
    let stated = style.features.iter().map(|(tag, value)| (&**tag, *value));
    let feature = |(name, value): (&str, u32)| match <[u8; 4]>::try_from(name.as_bytes()) {
        Ok(tag) if tag.iter().all(|byte| (b' '..=b'~').contains(byte)) => {
            Ok(Feature::new(Tag::new(&tag), value, ..))
        }
        _ => Err(Error::invalid_argument(format!(
            "{name:?} is not a feature tag: write four characters, such as \"tnum\""
        ))),
    };
    ligatures
        .iter()
        .map(|&tag| (tag, 0))
        .chain(stated)
        .map(feature)
        .collect()
}

fn language(tag: &str) -> Result<Option<Language>> {
    if !tag
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    {
        return Err(Error::invalid_argument(format!(
            "{tag:?} is not a language tag: write one such as \"sr\" or \"zh-Hant\""
        )));
    }
    Ok(Language::new(tag))
}

/// Text from the end of the previous range to `end`.
#[derive(Clone, Copy)]
pub(super) struct Styled {
    pub end: usize,
    pub setting: usize,
    pub paint: Paint,
}

#[derive(Default)]
pub(super) struct Spans {
    /// Those of earlier texts too.
    pub settings: Vec<Setting>,
    /// Never empty, and the last one has no end.
    ranges: Vec<Styled>,
    pub looks: Looks,
}

impl Spans {
    /// Takes the ranges of a text, in place of those of the one before.
    pub fn read(&mut self, fonts: &mut Resources, text: &Text) -> Result<()> {
        self.ranges.clear();
        self.looks = Looks::default();
        if text.spans.is_empty() {
            return self.push(fonts, text.style.clone(), usize::MAX, text);
        }
        let string = text.as_str();
        let mut edges = Vec::with_capacity(2 * text.spans.len());
        for (index, (range, _)) in text.spans.iter().enumerate() {
            check_span(string, range)?;
            if !range.is_empty() {
                edges.extend([(range.start, index), (range.end, index)]);
            }
        }
        edges.sort_unstable();

        let mut open = BTreeSet::new();
        let mut edges = edges.into_iter().peekable();
        let mut start = 0;
        loop {
            while let Some((_, index)) = edges.next_if(|&(at, _)| at == start) {
                if !open.remove(&index) {
                    open.insert(index);
                }
            }
            if open.len() > MAX_SPAN_DEPTH {
                let message = format!("more than {MAX_SPAN_DEPTH} spans overlap at byte {start}");
                return Err(Error::limit(message));
            }
            let mut style = text.style.clone();
            open.iter()
                .for_each(|&index| style.apply(&text.spans[index].1));
            let end = edges
                .peek()
                .map(|&(at, _)| at)
                .filter(|&at| at < string.len());
            self.push(fonts, style, end.unwrap_or(usize::MAX), text)?;
            match end {
                Some(end) => start = end,
                None => return Ok(()),
            }
        }
    }

    /// Lets go of a long text's memory, and of icons, which are their owner's to free.
    pub fn release(&mut self, text: &Text) {
        if self.ranges.capacity() > MAX_CACHED {
            self.ranges = Vec::new();
        }
        if !text.spans.is_empty() {
            self.settings.retain(|setting| setting.icon().is_none());
        }
        if self.settings.len() > MAX_CACHED {
            self.settings = Vec::new();
        }
    }

    fn push(
        &mut self,
        fonts: &mut Resources,
        mut style: Style,
        end: usize,
        text: &Text,
    ) -> Result<()> {
        if let Some(look) = style.look.take() {
            let start = self.ranges.last().map_or(0, |last| last.end);
            self.looks.push(start..end.min(text.as_str().len()), look)?;
        }
        let paint = Paint {
            color: style.color.take().unwrap_or(Color::BLACK),
            background: style.background.take().filter(|color| color.a > 0),
            underline: style.underline.take().unwrap_or(false),
            strikeout: style.strikeout.take().unwrap_or(false),
        };
        let medium = (text.scale_factor, text.direction == Direction::Vertical);
        let is_same = |known: &Setting| {
            known.source.size == style.size && known.medium == medium && known.source == style
        };
        let previous = self.ranges.last().map(|range| range.setting);
        let known = (previous.filter(|&place| is_same(&self.settings[place]))).or_else(|| {
            let oldest = self.settings.len().saturating_sub(RECENT_SETTINGS);
            Some(oldest + self.settings[oldest..].iter().rposition(is_same)?)
        });
        let setting = match known {
            Some(place) => place,
            None => {
                self.settings.push(Setting::new(fonts, style, medium)?);
                self.settings.len() - 1
            }
        };
        match self.ranges.last_mut() {
            Some(last) if (last.setting, last.paint) == (setting, paint) => last.end = end,
            _ => self.ranges.push(Styled {
                end,
                setting,
                paint,
            }),
        }
        Ok(())
    }

    /// The range that a byte is in.
    pub fn at(&self, offset: usize) -> Styled {
        self.ranges[self.ranges.partition_point(|range| range.end <= offset)]
    }
}

fn check_span(string: &str, range: &Range<usize>) -> Result<()> {
    let fault = if range.start > range.end {
        "ends before it starts".into()
    } else if range.end > string.len() {
        format!("is past the text's {} bytes", string.len())
    } else if string.get(range.clone()).is_none() {
        "starts or ends inside a character".into()
    } else {
        return Ok(());
    };
    Err(Error::invalid_argument(format!(
        "the span {range:?} {fault}"
    )))
}
