//! The options that shrink text into a box.

use gridfit::{Fit, VerticalAlign};

use crate::numbers::{several, size};

#[derive(Clone, Copy, clap::ValueEnum)]
enum VerticalAlignArg {
    Top,
    #[value(alias = "center", alias = "centre")]
    Middle,
    Bottom,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Fitting")]
pub struct FitArgs {
    /// Take the largest size, up to --size, at which the text fits W by H with no word broken
    #[arg(long, value_name = "W,H", value_parser = sides, conflicts_with = "width", allow_hyphen_values = true)]
    pub fit: Option<[f32; 2]>,
    /// The least size, at which the text is cut with an ellipsis instead
    #[arg(long, value_name = "PX", default_value = "1", value_parser = size, requires = "fit")]
    min_size: f32,
    /// Shrink only to multiples of this size
    #[arg(long, value_name = "PX", default_value = "0.25", value_parser = size, requires = "fit")]
    fit_step: f32,
    /// Where the lines sit in the box; for columns, the top is the right side
    #[arg(long, value_enum, default_value = "top", requires = "fit")]
    vertical_align: VerticalAlignArg,
}

fn sides(text: &str) -> Result<[f32; 2], &'static str> {
    let sides = several(text)
        .ok()
        .filter(|sides| sides.iter().all(|&side| side > 0.0));
    sides.ok_or("give a width and a height above 0, as in 200,50")
}

impl FitArgs {
    pub fn fit(&self) -> Option<Fit> {
        let [width, height] = self.fit?;
        let fit = Fit::new(width, height).with_min_size(self.min_size);
        let align = match self.vertical_align {
            VerticalAlignArg::Top => VerticalAlign::Top,
            VerticalAlignArg::Middle => VerticalAlign::Middle,
            VerticalAlignArg::Bottom => VerticalAlign::Bottom,
        };
        Some(fit.with_step(self.fit_step).with_vertical_align(align))
    }
}
