//! The options that turn, outline and blend the text, and the room that they need.

use gridfit::{Color, Item, Rect, RenderOptions};

use super::extent::{around, corners};
use crate::numbers::{finite, positive, several, within};

#[derive(clap::Args)]
#[command(next_help_heading = "Drawing")]
pub struct DrawingArgs {
    /// Turn the text clockwise
    #[arg(long, value_name = "DEGREES", default_value = "0", value_parser = finite, allow_hyphen_values = true)]
    rotate: f32,
    /// Take (x, y) to (Ax + Cy, Bx + Dy), with y down, before --rotate
    #[arg(long, value_name = "A,B,C,D", default_value = "1,0,0,1", value_parser = matrix, allow_hyphen_values = true)]
    transform: [f32; 4],
    /// Draw each pixel as a square of N by N
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..=256))]
    pub magnify: u32,
    /// Draw a border of this width around the glyphs
    #[arg(long, value_name = "PX", value_parser = positive, allow_hyphen_values = true)]
    outline: Option<f32>,
    /// The colour of the border
    #[arg(
        long,
        value_name = "COLOR",
        default_value = "#000",
        requires = "outline"
    )]
    outline_color: Color,
    /// Draw a shadow, moved by X and Y and blurred
    #[arg(long, value_name = "X,Y,BLUR", value_parser = shadow, allow_hyphen_values = true)]
    shadow: Option<[f32; 3]>,
    /// The colour of the shadow
    #[arg(
        long,
        value_name = "COLOR",
        default_value = "#0008",
        requires = "shadow"
    )]
    shadow_color: Color,
    /// The gamma in which edges seem to be blended, from 1 to 3
    #[arg(long, value_parser = within::<1, 3>, default_value_t = RenderOptions::new().gamma())]
    gamma: f32,
    /// How much partly covered pixels are strengthened, from 0 to 1
    #[arg(long, value_parser = within::<0, 1>, default_value_t = RenderOptions::new().contrast())]
    contrast: f32,
    /// Blend plain coverage, with no gamma or contrast
    #[arg(long, conflicts_with_all = ["gamma", "contrast"])]
    no_gamma: bool,
}

fn matrix(text: &str) -> Result<[f32; 4], String> {
    let [a, b, c, d] = several(text)?;
    (a * d - b * c)
        .is_normal()
        .then_some([a, b, c, d])
        .ok_or("it flattens the text to nothing".into())
}

fn shadow(text: &str) -> Result<[f32; 3], String> {
    let [x, y, blur] = several(text)?;
    (blur >= 0.0)
        .then_some([x, y, blur])
        .ok_or("the blur cannot be negative".into())
}

impl DrawingArgs {
    pub fn options(&self) -> RenderOptions {
        let options = RenderOptions::new()
            .with_gamma(self.gamma)
            .with_contrast(self.contrast);
        options.with_correction(!self.no_gamma)
    }

    /// The transform and the rotation as one.
    fn matrix(&self) -> [f32; 4] {
        // Rounding makes quarter turns exact, which keeps them hinted.
        let (sin, cos) = libm::sincos(f64::from(self.rotate).to_radians());
        let [sin, cos] = [sin, cos].map(|value| ((value * 1e12).round() / 1e12) as f32);
        let [a, b, c, d] = self.transform;
        [
            a * cos - b * sin,
            a * sin + b * cos,
            c * cos - d * sin,
            c * sin + d * cos,
        ]
    }

    /// The item with its effects and transform, and the logical pixels that it then covers.
    pub fn item<'a>(&self, (item, mut extent): (Item<'a>, Rect)) -> (Item<'a>, Rect) {
        let [a, b, c, d] = self.matrix();
        let mut item = item.with_transform([a, b, c, d, 0.0, 0.0]);
        if let Some(width) = self.outline {
            item = item.with_outline(width, self.outline_color);
            extent = extent.inflate(width);
        }
        if let Some([x, y, blur]) = self.shadow {
            item = item.with_shadow([x, y], blur, self.shadow_color);
            let moved = Rect {
                x: extent.x + x,
                y: extent.y + y,
                ..extent
            };
            extent = extent.union(moved.inflate(1.5 * blur));
        }
        let turned = corners(extent).map(|[x, y]| [a * x + c * y, b * x + d * y]);
        (item, around(turned).unwrap_or_default())
    }
}
