//! From items to a draw list: culling, how each glyph is drawn, quads and their order.

pub(crate) mod gamma;
pub(crate) mod item;
pub(crate) mod mark;
pub(crate) mod mesh;
mod placement;
pub(crate) mod planner;
mod projection;
pub(crate) mod treatment;
pub(crate) mod view;

pub use item::Item;
