//! Overlapping spans flattened into ranges, each with its fonts and its paint.
//!
//! Paint is kept apart from what affects shaping, so that a change of colour inside a word does
//! not undo kerning or the joins of Arabic.

use std::ops::Range;

use super::{
    resources::{MAX_CACHED, Resources},
    setting::{Medium, Setting},
};
use crate::{
    error::{Error, Result},
    text::{
        Baseline, Direction, Style, Text,
        limits::{MAX_RUBY_BYTES, MAX_SPAN_DEPTH, MAX_TEXT_BYTES, too_many},
        look::Looks,
        style::Paint,
    },
};

/// How many earlier settings a range is compared with before it gets its own.
const RECENT_SETTINGS: usize = 16;
/// Enough for a row of a terminal.
const MAX_KEPT_RANGES: usize = 1024;

/// Text from the end of the previous range to `end`.
#[derive(Clone, Copy)]
pub(super) struct Styled {
    pub end: usize,
    pub setting: usize,
    pub paint: Paint,
}

/// One of the text's rubies, with the setting of its reading.
#[derive(Clone)]
pub(super) struct StyledRuby {
    pub base: Range<usize>,
    pub index: usize,
    pub setting: usize,
}

#[derive(Clone, Default)]
pub(super) struct Spans {
    /// Those of earlier texts too.
    pub settings: Vec<Setting>,
    /// Never empty, and the last one has no end.
    ranges: Vec<Styled>,
    /// In the order of the text.
    pub rubies: Vec<StyledRuby>,
    pub looks: Looks,
}

impl Spans {
    /// Takes the ranges of a text, in place of those of the one before.
    pub fn read(&mut self, fonts: &mut Resources, text: &Text) -> Result<()> {
        self.ranges.clear();
        self.rubies.clear();
        if !self.looks.is_empty() {
            self.looks = Looks::default();
        }
        let medium = Medium {
            scale: text.scale_factor,
            is_vertical: text.direction == Direction::Vertical,
            cell: text.physical_cell(),
        };
        if text.spans.is_empty() {
            if let Some(look) = &text.style.look {
                let whole = 0..text.as_str().len();
                self.looks.push(whole.clone(), whole, look.clone())?;
            }
            let whole = self.resolve(fonts, &text.style, medium)?;
            self.ranges.push(whole);
        } else {
            self.flatten(fonts, text, medium)?;
        }
        match text.rubies.is_empty() {
            true => Ok(()),
            false => self.read_rubies(
                fonts,
                text,
                Medium {
                    cell: None,
                    ..medium
                },
            ),
        }
    }

    fn flatten(&mut self, fonts: &mut Resources, text: &Text, medium: Medium) -> Result<()> {
        let string = text.as_str();
        let mut edges = Vec::with_capacity(2 * text.spans.len());
        for (index, (range, _)) in text.spans.iter().enumerate() {
            check_range("span", string, range)?;
            if !range.is_empty() {
                edges.extend([(range.start, index), (range.end, index)]);
            }
        }
        edges.sort_unstable();

        let (mut open, mut plain) = (Vec::new(), None);
        let mut edges = edges.into_iter().peekable();
        let mut start = 0;
        loop {
            while let Some((_, index)) = edges.next_if(|&(at, _)| at == start) {
                match open.binary_search(&index) {
                    Ok(place) => _ = open.remove(place),
                    Err(place) => open.insert(place, index),
                }
            }
            if open.len() > MAX_SPAN_DEPTH {
                let message = format!("more than {MAX_SPAN_DEPTH} spans overlap at byte {start}");
                return Err(Error::limit(message));
            }
            let end = edges
                .peek()
                .map(|&(at, _)| at)
                .filter(|&at| at < string.len());
            let styles = open.iter().map(|&index| &text.spans[index].1);
            // Code and terminals change only paint, but thousands of times.
            let mut styled =
                if text.style.look.is_none() && styles.clone().all(Style::is_only_paint) {
                    let under = match plain {
                        Some(plain) => plain,
                        None => *plain.insert(self.resolve(fonts, &text.style, medium)?),
                    };
                    let paint = styles.fold(under.paint, Paint::under);
                    Styled { paint, ..under }
                } else {
                    let mut style = text.style.clone();
                    styles.for_each(|other| style.apply(other));
                    if let Some(look) = style.look.take() {
                        let mut spans = open.iter().map(|&index| &text.spans[index]);
                        let shaded = spans.rfind(|(_, style)| {
                            style
                                .look
                                .as_ref()
                                .is_some_and(|look| look.gradient.is_some())
                        });
                        let shaded = shaded.map_or(0..string.len(), |(range, _)| range.clone());
                        self.looks
                            .push(start..end.unwrap_or(string.len()), shaded, look)?;
                    }
                    self.resolve(fonts, &style, medium)?
                };
            styled.end = end.unwrap_or(usize::MAX);
            match self.ranges.last_mut() {
                Some(last) if (last.setting, last.paint) == (styled.setting, styled.paint) => {
                    last.end = styled.end;
                }
                _ => self.ranges.push(styled),
            }
            match end {
                Some(end) => start = end,
                None => return Ok(()),
            }
        }
    }

    fn read_rubies(&mut self, fonts: &mut Resources, text: &Text, medium: Medium) -> Result<()> {
        let mut bytes = text.as_str().len();
        for (index, ruby) in text.rubies.iter().enumerate() {
            let base = ruby.base.clone();
            check_range("ruby", text.as_str(), &base)?;
            bytes += ruby.reading.len();
            if bytes > MAX_TEXT_BYTES {
                return Err(too_many(MAX_TEXT_BYTES, "bytes"));
            }
            if ruby.reading.len() > MAX_RUBY_BYTES {
                let message = format!("the ruby {base:?} is over {MAX_RUBY_BYTES} bytes");
                return Err(Error::limit(message));
            }
            if base.is_empty() || ruby.reading.is_empty() {
                continue;
            }
            let under = &self.settings[self.at(base.start).setting];
            let size = (under.logical_size / 2.0).max(text.smallest_size());
            let mut style = (under.source.clone().with_size(size))
                .with_baseline(Baseline::Normal)
                .with_letter_spacing(0.0)
                .with_feature("ruby", 1);
            text.ruby_style.iter().for_each(|own| style.apply(own));
            style.icon = None;
            let setting = self.resolve(fonts, &style, medium)?.setting;
            self.rubies.push(StyledRuby {
                base,
                index,
                setting,
            });
        }
        self.rubies.sort_by_key(|ruby| ruby.base.start);
        match (self.rubies.windows(2)).find(|pair| pair[0].base.end > pair[1].base.start) {
            None => Ok(()),
            Some(pair) => Err(Error::invalid_argument(format!(
                "the rubies {:?} and {:?} overlap",
                pair[0].base, pair[1].base
            ))),
        }
    }

    /// Lets go of a long text's memory, and of icons, which are their owner's to free.
    pub fn release(&mut self, text: &Text) {
        if self.ranges.capacity() > MAX_KEPT_RANGES {
            self.ranges = Vec::new();
        }
        if !text.spans.is_empty() {
            self.settings.retain(|setting| setting.icon().is_none());
        }
        if self.settings.len() > MAX_CACHED {
            self.settings = Vec::new();
        }
    }

    /// The setting and paint of a style, as a range with no end.
    #[inline]
    fn resolve(&mut self, fonts: &mut Resources, style: &Style, medium: Medium) -> Result<Styled> {
        let paint = Paint::PLAIN.under(style);
        let is_same =
            |known: &Setting| known.source.is_shaped_like(style) && known.medium == medium;
        let previous = self.ranges.last().map(|range| range.setting);
        let known = (previous.filter(|&place| is_same(&self.settings[place]))).or_else(|| {
            let oldest = self.settings.len().saturating_sub(RECENT_SETTINGS);
            Some(oldest + self.settings[oldest..].iter().rposition(is_same)?)
        });
        let setting = match known {
            Some(place) => place,
            None => {
                self.settings
                    .push(Setting::new(fonts, style.clone(), medium)?);
                self.settings.len() - 1
            }
        };
        Ok(Styled {
            end: usize::MAX,
            setting,
            paint,
        })
    }

    /// The range that a byte is in.
    pub fn at(&self, offset: usize) -> Styled {
        self.from(offset)[0]
    }

    /// The range that a byte is in, and all later ones.
    #[inline]
    pub fn from(&self, offset: usize) -> &[Styled] {
        match &self.ranges[..] {
            only @ [_] => only,
            all => &all[all.partition_point(|range| range.end <= offset)..],
        }
    }

    /// How often the style changes within some bytes.
    #[inline]
    pub fn changes_in(&self, text: &Range<usize>) -> usize {
        self.from(text.start).len() - self.from(text.end.saturating_sub(1).max(text.start)).len()
    }
}

pub(super) fn check_range(name: &str, string: &str, range: &Range<usize>) -> Result<()> {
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
        "the {name} {range:?} {fault}"
    )))
}
