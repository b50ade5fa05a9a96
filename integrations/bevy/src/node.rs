//! Rich text in Bevy's UI layout, whose lengths are physical pixels.

use std::sync::{Arc, Mutex};

use bevy::{
    prelude::*,
    ui::{AvailableSpace, Measure, MeasureArgs},
};
use gridfit::{Layout, ShapedText};

use crate::fonts::{Typesetter, lock};

/// The most by which Bevy's rounding of a node and its padding narrows the content.
const ROUNDING: f32 = 2.0;

/// Text that is shaped once, and wrapped at whatever widths the layout tries.
#[derive(Clone)]
pub(crate) struct NodeText {
    pub shaped: Arc<Mutex<ShapedText>>,
    pub typesetter: Arc<Mutex<Typesetter>>,
    pub scale: f32,
    pub wraps: bool,
    pub shrinks: bool,
}

impl NodeText {
    /// CSS's least and greatest content widths. Rounding must not take away part of a pixel they need.
    fn widths(&self) -> [f32; 2] {
        let shaped = lock(&self.shaped);
        let least = match self.wraps {
            true => shaped.min_width(),
            false => shaped.max_width(),
        };
        [least, shaped.max_width()].map(|width| (width * self.scale + 0.01).ceil())
    }

    fn wrapped(&self, width: f32) -> gridfit::Result<Layout> {
        let least = if self.wraps { 1.0 } else { self.widths()[1] };
        let mut typesetter = lock(&self.typesetter);
        typesetter.layouts += 1;
        lock(&self.shaped).layout(&mut typesetter.fonts, width.max(least) / self.scale)
    }

    fn height(&self, layout: &Layout) -> f32 {
        (layout.height() * self.scale).round()
    }

    /// The layout for the content box that the node was given.
    pub fn fill(&self, room: Vec2) -> gridfit::Result<Layout> {
        let layout = self.wrapped(room.x)?;
        if self.height(&layout) > room.y + ROUNDING {
            // It may have been measured before the rounding, with a line fewer.
            let wider = self.wrapped(room.x + ROUNDING)?;
            if self.height(&wider) <= room.y + ROUNDING {
                return Ok(wider);
            }
        }
        Ok(layout)
    }
}

impl Measure for NodeText {
    fn measure(&mut self, args: MeasureArgs) -> Vec2 {
        let [least, greatest] = self.widths();
        let limits = args.resolve_width();
        let is_set = args.known_width.or(limits.preferred).is_some();
        // The available width is that of the content box, also where the node's own is set.
        let width = match args.available_width {
            AvailableSpace::Definite(room) if is_set => room,
            AvailableSpace::Definite(room) if self.shrinks || limits.max.is_some() => {
                room.min(greatest)
            }
            AvailableSpace::Definite(room) => room.max(least).min(greatest),
            AvailableSpace::MinContent if self.shrinks => 0.0,
            AvailableSpace::MinContent => least,
            AvailableSpace::MaxContent => greatest,
        };
        let width = match self.wraps || self.shrinks {
            true => width,
            false => greatest,
        };
        let height = self
            .wrapped(width)
            .map_or(0.0, |layout| self.height(&layout));
        Vec2::new(width, height)
    }
}
