//! Overlapping spans flattened into ranges, each with its fonts and its paint.
//!
//! Paint is kept apart from what affects shaping, so that a change of colour inside a word does
//! not undo kerning or the joins of Arabic.

use std::{collections::BTreeSet, ops::Range};

use harfrust::{Feature, Language, Tag};

use super::Fonts;
use crate::{
    color::Color,
    error::{Error, Result},
    raster::{GlyphOptions, Icon},
    text::{
        Baseline, Direction, Style, Text,
        fonts::{fallback::Request, matching::Wish},
        layout::Flow,
        limits::{MAX_SPAN_DEPTH, SIZES, checked},
        style::{DEFAULT_SIZE, Paint},
    },
};

/// How many earlier settings a range is compared with before it gets its own.
const RECENT_SETTINGS: usize = 16;

/// The part of a style that decides glyphs and their places. Lengths are physical pixels.
pub(super) struct Setting {
    source: Style,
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
    pub features: Vec<Feature>,
    pub language: Option<Language>,
    /// How far a subscript or superscript moves along the line, and up.
    pub shift: [f32; 2],
}

impl Setting {
    fn new(fonts: &mut Fonts, source: Style, text: &Text) -> Result<Self> {
        let scale = text.scale_factor;
        let options = source.options.unwrap_or_default();
        let wish = Wish::of(&source)?;
        let mut logical_size = source.size.unwrap_or(DEFAULT_SIZE);
        checked("size in physical pixels", logical_size * scale, SIZES)?;
        let spacing = source.letter_spacing.unwrap_or(0.0);
        checked("letter spacing", spacing, -SIZES.end()..=*SIZES.end())?;

        let chain = fonts.chain(Request {
            typeface: source.typeface.clone(),
            wish,
            language: source.language.clone(),
            allows_color: options.color_glyphs(),
        })?;
        let (choice, instances) = (&fonts.chains[chain].choices[0], &mut fonts.instances);
        let sideways = text.direction == Direction::Vertical;
        let strut = instances.find(choice, logical_size * scale, options, sideways)?;
        let full = &instances.list[strut];
        let script = match source.baseline.unwrap_or_default() {
            Baseline::Normal => None,
            Baseline::Subscript => Some(full.metrics.subscript),
            Baseline::Superscript => Some(full.metrics.superscript),
        };
        let mut shift = [0.0; 2];
        if let Some(script) = script {
            shift = [script.x_offset, script.y_offset].map(|units| full.pixels(units).round());
            logical_size *= (script.size / f32::from(choice.font.units_per_em())).min(1.0);
            logical_size = logical_size.max(2.0 * SIZES.start() / scale);
        }
        Ok(Self {
            chain,
            strut,
            own: instances.find(choice, logical_size * scale, options, sideways)?,
            logical_size,
            size: logical_size * scale,
            options,
            letter_spacing: spacing * scale,
            features: features(&source, spacing != 0.0)?,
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

fn features(style: &Style, is_spaced: bool) -> Result<Vec<Feature>> {
    let ligatures: &[&str] = if is_spaced { &["liga", "clig"] } else { &[] };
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
    pub settings: Vec<Setting>,
    /// Never empty, and the last one has no end.
    ranges: Vec<Styled>,
}

impl Spans {
    pub fn new(fonts: &mut Fonts, text: &Text) -> Result<Self> {
        let string = text.as_str();
        let mut edges = Vec::with_capacity(2 * text.spans.len());
        for (index, (range, _)) in text.spans.iter().enumerate() {
            check_span(string, range)?;
            if !range.is_empty() {
                edges.extend([(range.start, index), (range.end, index)]);
            }
        }
        edges.sort_unstable();

        let mut spans = Self::default();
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
            spans.push(fonts, style, end.unwrap_or(usize::MAX), text)?;
            match end {
                Some(end) => start = end,
                None => return Ok(spans),
            }
        }
    }

    fn push(&mut self, fonts: &mut Fonts, mut style: Style, end: usize, text: &Text) -> Result<()> {
        let paint = Paint {
            color: style.color.take().unwrap_or(Color::BLACK),
            background: style.background.take().filter(|color| color.a > 0),
            underline: style.underline.take().unwrap_or(false),
            strikeout: style.strikeout.take().unwrap_or(false),
        };
        let previous = self.ranges.last().map(|range| range.setting);
        let recent = (0..self.settings.len()).rev().take(RECENT_SETTINGS);
        let mut known = previous.into_iter().chain(recent);
        let setting = match known.find(|&place| self.settings[place].source == style) {
            Some(place) => place,
            None => {
                self.settings.push(Setting::new(fonts, style, text)?);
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
