//! All that an item does letter by letter.

use std::{
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
};

use lyon::geom::Box2D;

use super::{
    motion::{Grapheme, Motion},
    path::TextPath,
    tags::Animated,
};
use crate::text::Layout;

pub(crate) type Animation<'a> = &'a (dyn Fn(&Grapheme) -> Motion + Sync);

#[derive(Clone, Copy, Default)]
pub(crate) struct Script<'a> {
    /// The graphemes that are shown.
    pub reveal: Option<f32>,
    /// The seconds that drive animated tags.
    pub time: Option<f32>,
    pub animation: Option<Animation<'a>>,
    /// With the distance along it at which the layout starts.
    pub path: Option<(&'a TextPath, f32)>,
}

// Items are both, and a function that is only read cannot make them less so.
impl UnwindSafe for Script<'_> {}
impl RefUnwindSafe for Script<'_> {}

impl Script<'_> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.reveal.is_none()
            && self.time.is_none()
            && self.animation.is_none()
            && self.path.is_none()
    }

    /// Without what would change nothing in a layout. Nothing, if one of its numbers is not one.
    pub fn needed_for(mut self, layout: &Layout) -> Option<Self> {
        let mut finite = self.time.iter().chain(self.path.iter().map(|path| &path.1));
        if self.reveal.is_some_and(f32::is_nan) || !finite.all(|number| number.is_finite()) {
            return None;
        }
        self.reveal
            .take_if(|count| *count >= layout.grapheme_count() as f32 && *count > 0.0);
        self.time.take_if(|_| !layout.is_animated());
        Some(self)
    }

    /// Whether any letter may leave its place.
    pub fn may_move(&self, layout: &Layout) -> bool {
        let mut tags = layout.tags().iter().filter_map(Animated::of);
        self.animation.is_some()
            || self.path.is_some()
            || self.time.is_some() && tags.any(Animated::moves)
    }

    /// Holds all that is drawn along a path, but for effects.
    pub fn path_extent(&self, layout: &Layout) -> Option<Box2D<f64>> {
        let ((path, start), ink) = (self.path?, layout.ink());
        let (along, thickness) = match layout.is_vertical() {
            true => ([ink.y, ink.bottom()], ink.width),
            false => ([ink.x, ink.right()], ink.height),
        };
        let margin = f64::from(thickness) + path.overshoot(along.map(|at| f64::from(at + start)));
        Some(path.bounds.inflate(margin, margin))
    }
}

impl fmt::Debug for Script<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Script")
            .field("reveal", &self.reveal)
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}
