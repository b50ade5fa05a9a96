//! Options that mean the same in every command.

use clap::ValueEnum;
use gridfit::{Font, GlyphOptions, Hinting, Target, Widths};

use crate::numbers;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum HintingName {
    /// Follow the font's gasp table and the target
    Auto,
    /// The scaled outline
    None,
    /// Both axes on the pixel grid
    Full,
    /// Only y moves
    Vertical,
    /// Microsoft's ClearType rules
    Cleartype,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum TargetName {
    /// Exact coverage
    Gray,
    /// Each pixel on or off
    Mono,
    /// Red, green and blue stripes from left to right
    Lcd,
    /// Blue, green and red from left to right
    LcdBgr,
    /// Red, green and blue from top to bottom
    LcdVertical,
    /// Blue, green and red from top to bottom
    LcdVerticalBgr,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum WidthsName {
    /// The advances of bi-level text
    Compatible,
    /// Whole pixels
    Natural,
    /// Sixteenths of a pixel
    Subpixel,
}

/// What glyphs look like.
#[derive(Clone, Debug, clap::Args)]
pub struct GlyphArgs {
    /// How outlines are fitted to the pixel grid
    #[arg(long, value_enum, default_value_t = HintingName::Auto)]
    hinting: HintingName,
    /// The kind of pixels
    #[arg(long, value_enum, default_value_t = TargetName::Gray)]
    target: TargetName,
    /// How ClearType spaces glyphs
    #[arg(long, value_enum, default_value_t = WidthsName::Subpixel)]
    widths: WidthsName,
}

impl GlyphArgs {
    pub fn options(&self) -> GlyphOptions {
        GlyphOptions::new()
            .with_hinting(match self.hinting {
                HintingName::Auto => Hinting::Auto,
                HintingName::None => Hinting::None,
                HintingName::Full => Hinting::Full,
                HintingName::Vertical => Hinting::Vertical,
                HintingName::Cleartype => Hinting::ClearType,
            })
            .with_target(match self.target {
                TargetName::Gray => Target::Gray,
                TargetName::Mono => Target::Mono,
                TargetName::Lcd => Target::Lcd,
                TargetName::LcdBgr => Target::LcdBgr,
                TargetName::LcdVertical => Target::LcdVertical,
                TargetName::LcdVerticalBgr => Target::LcdVerticalBgr,
            })
            .with_widths(match self.widths {
                WidthsName::Compatible => Widths::Compatible,
                WidthsName::Natural => Widths::Natural,
                WidthsName::Subpixel => Widths::Subpixel,
            })
    }
}

/// Which face of a file, and which of its variations.
#[derive(Clone, Debug, clap::Args)]
pub struct FaceArgs {
    /// A face of a collection
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub face: u32,
    /// Variation axes, as in wght=650,wdth=90
    #[arg(long = "var", value_name = "AXIS=VALUE", value_delimiter = ',', value_parser = axis_value)]
    pub variations: Vec<(String, f32)>,
}

fn axis_value(text: &str) -> Result<(String, f32), &'static str> {
    let parsed = text
        .split_once('=')
        .and_then(|(axis, value)| Some((axis.trim().into(), numbers::finite(value).ok()?)));
    parsed.ok_or("write an axis and a number, as in wght=650")
}

impl FaceArgs {
    pub fn vary(&self, font: Font) -> gridfit::Result<Font> {
        let axes: Vec<_> = self
            .variations
            .iter()
            .map(|(axis, value)| (axis.as_str(), *value))
            .collect();
        font.with_variations(&axes)
    }
}
