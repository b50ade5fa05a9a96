//! The animations of markup: `<wave>`, `<shake>`, `<pulse>` and `<rainbow>`.

use std::f64::consts::TAU;

use super::motion::Motion;
use crate::{
    color::Color,
    text::{Layout, Tag, letters::Letter},
};

/// Frequencies are in cycles a second, and lengths in graphemes. With no amplitude, it goes by the
/// height of the line.
#[derive(Clone, Copy)]
pub(super) enum Animated {
    Wave {
        amp: Option<f32>,
        freq: f32,
        length: f32,
    },
    Shake {
        amp: Option<f32>,
        freq: f32,
    },
    Pulse {
        amp: f32,
        freq: f32,
    },
    Rainbow {
        freq: f32,
        length: f32,
        sat: f32,
        val: f32,
    },
}

const WAVE_SHARE: f32 = 0.12;
const SHAKE_SHARE: f32 = 0.06;

impl Animated {
    pub fn of(tag: &Tag) -> Option<Self> {
        let number = |name| tag.argument(name)?.parse::<f32>().ok();
        let or = |name, default| number(name).unwrap_or(default);
        Some(match tag.effect()? {
            "wave" => Self::Wave {
                amp: number("amp"),
                freq: or("freq", 1.0),
                length: or("length", 8.0),
            },
            "shake" => Self::Shake {
                amp: number("amp"),
                freq: or("freq", 20.0),
            },
            "pulse" => Self::Pulse {
                amp: or("amp", 0.15),
                freq: or("freq", 1.0),
            },
            "rainbow" => Self::Rainbow {
                freq: or("freq", 0.5),
                length: or("length", 10.0),
                sat: or("sat", 0.8).clamp(0.0, 1.0),
                val: or("val", 0.9).clamp(0.0, 1.0),
            },
            _ => return None,
        })
    }

    pub fn moves(self) -> bool {
        !matches!(self, Self::Rainbow { .. })
    }

    pub fn at(self, letter: &Letter, is_vertical: bool, seconds: f32) -> Motion {
        let height = if is_vertical {
            letter.bounds.width
        } else {
            letter.bounds.height
        };
        // The cycles so far, in `f64` so that they stay even after hours. A length of 0 is endless.
        let cycles = |freq: f32, length: f32| {
            let behind = if length == 0.0 {
                0.0
            } else {
                letter.grapheme as f64 / f64::from(length)
            };
            f64::from(seconds) * f64::from(freq) - behind
        };
        let swing = |freq, length| libm::sin(TAU * cycles(freq, length)) as f32;
        match self {
            Self::Wave { amp, freq, length } => {
                let lift = amp.unwrap_or(WAVE_SHARE * height) * swing(freq, length);
                let [x, y] = if is_vertical {
                    [lift, 0.0]
                } else {
                    [0.0, -lift]
                };
                Motion::new().with_offset(x, y)
            }
            Self::Shake { amp, freq } => {
                let [x, y] = jitter(
                    letter.grapheme as u64,
                    cycles(freq, 0.0).floor() as i64 as u64,
                );
                let amp = amp.unwrap_or(SHAKE_SHARE * height);
                Motion::new().with_offset(amp * x, amp * y)
            }
            Self::Pulse { amp, freq } => Motion::new().with_scale(1.0 + amp * swing(freq, 0.0)),
            Self::Rainbow {
                freq,
                length,
                sat,
                val,
            } => {
                let hue = 6.0 * (-cycles(freq, length)).rem_euclid(1.0) as f32;
                let [r, g, b] = [0.0, 2.0, 4.0].map(|peak| {
                    let away = 3.0 - ((hue - peak).rem_euclid(6.0) - 3.0).abs();
                    (255.0 * val * (1.0 - sat * (away - 1.0).clamp(0.0, 1.0)) + 0.5) as u8
                });
                Motion::new().with_color(Color::rgb(r, g, b))
            }
        }
    }

    /// The furthest that it takes a line's ink.
    fn reach(self, height: f32) -> f32 {
        match self {
            Self::Wave { amp, .. } => amp.unwrap_or(WAVE_SHARE * height).abs(),
            Self::Shake { amp, .. } => amp.unwrap_or(SHAKE_SHARE * height).abs(),
            Self::Pulse { amp, .. } => amp.abs() * height,
            Self::Rainbow { .. } => 0.0,
        }
    }
}

/// Two numbers from -1 to 1 that seem random, and are the same on every machine.
fn jitter(grapheme: u64, step: u64) -> [f32; 2] {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let stir = |value: u64| (value ^ value >> 29).wrapping_mul(ODD);
    let bits = stir(stir(stir(grapheme + 1).wrapping_add(step)));
    [bits >> 48, bits >> 32].map(|bits| f32::from(bits as u16) / 32_767.5 - 1.0)
}

impl Layout {
    /// Whether it has a `<wave>`, `<shake>`, `<pulse>` or `<rainbow>`, and so needs a new frame
    /// whenever [`Item::with_time`](crate::Item::with_time) goes on.
    pub fn is_animated(&self) -> bool {
        self.tags().iter().any(|tag| tag.effect().is_some())
    }

    /// How far the outlines, shadows, glows and animated tags of its spans can reach beyond the
    /// glyphs, in logical pixels. Leave that much room around it where it must not be cut off.
    pub fn overhang(&self) -> f32 {
        let sides = self.lines().iter().map(|line| line.bounds());
        let height = sides
            .map(|line| {
                if self.is_vertical() {
                    line.width
                } else {
                    line.height
                }
            })
            .fold(0.0, f32::max);
        // Nested tags add up.
        let (mut open, mut furthest) = (Vec::<(usize, f32)>::new(), 0.0_f32);
        for (tag, animated) in self
            .tags()
            .iter()
            .filter_map(|tag| Some((tag, Animated::of(tag)?)))
        {
            open.retain(|(end, _)| *end > tag.range().start);
            open.push((tag.range().end, animated.reach(height)));
            furthest = furthest.max(open.iter().map(|(_, reach)| reach).sum());
        }
        self.looks().reach + furthest
    }
}
