//! The options that draw text letter by letter, and the room that they need.

use std::f32::consts::PI;

use gridfit::{
    Item, Layout, Rect, TextPath,
    path::{
        Path,
        geom::Arc,
        math::{Angle, point, vector},
    },
};

use super::extent::around;
use crate::numbers::{finite, not_negative, passing};

#[derive(clap::Args)]
#[command(next_help_heading = "Motion")]
pub struct MotionArgs {
    /// Draw only the first N graphemes; a fraction fades the next one in
    #[arg(long, value_name = "N", value_parser = not_negative, allow_hyphen_values = true)]
    reveal: Option<f32>,
    /// The moment at which the markup's animated tags are drawn
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = finite, allow_hyphen_values = true)]
    time: f32,
    /// Set the text along the top of a circle, or along the bottom if the radius is negative
    #[arg(long, value_name = "RADIUS", value_parser = radius, allow_hyphen_values = true, conflicts_with = "vertical")]
    arc: Option<f32>,
    /// Draw it as text in motion is drawn: unhinted, and filtered
    #[arg(long)]
    smooth: bool,
}

fn radius(text: &str) -> Result<f32, &'static str> {
    let number = passing(text, |number| (1.0..=1e5).contains(&number.abs()));
    number.ok_or("give a radius from 1 to 100000, with either sign")
}

impl MotionArgs {
    /// The circle about the origin, with the middle of the text halfway along it.
    pub fn path(&self) -> gridfit::Result<Option<TextPath>> {
        let circle = |radius: f32| {
            let arc = Arc {
                center: point(0.0, 0.0),
                radii: vector(radius.abs(), radius.abs()),
                start_angle: Angle::radians(PI / 2.0 * radius.signum()),
                sweep_angle: Angle::radians(2.0 * PI * radius.signum()),
                x_rotation: Angle::zero(),
            };
            let mut path = Path::builder();
            path.begin(arc.from());
            arc.for_each_cubic_bezier(&mut |curve| {
                _ = path.cubic_bezier_to(curve.ctrl1, curve.ctrl2, curve.to)
            });
            path.close();
            TextPath::new(&path.build())
        };
        self.arc.map(circle).transpose()
    }

    /// The layout with its motion, and what the ink in `extent` then covers at any moment.
    pub fn item<'a>(
        &self,
        layout: &'a Layout,
        path: Option<&'a TextPath>,
        extent: Rect,
    ) -> (Item<'a>, Rect) {
        let mut item = Item::new(layout)
            .with_time(self.time)
            .with_smooth(self.smooth);
        if let Some(graphemes) = self.reveal {
            item = item.with_reveal(graphemes);
        }
        let extent = extent.inflate(layout.overhang());
        let Some((path, radius)) = path.zip(self.arc) else {
            return (item, extent);
        };
        let (middle, baseline) = (
            layout.bounds().x + layout.width() / 2.0,
            layout.lines()[0].baseline(),
        );
        let edge = (0..=256_u16).flat_map(|step| {
            let (sin, cos) =
                ((extent.x + extent.width * f32::from(step) / 256.0 - middle) / radius).sin_cos();
            [extent.y, extent.bottom()]
                .map(|y| radius + baseline - y)
                .map(|out| [out * sin, -out * cos])
        });
        // Letters stay square, so their corners stick out of the ring.
        let corner = layout.lines()[0].bounds().height / 4.0;
        let item = item.with_path(path, path.length() / 2.0 - middle);
        (item, around(edge).unwrap_or_default().inflate(corner))
    }
}
