//! From items to a draw list: culling, how each glyph is drawn, quads and their order.
//!
//! ```text
//! item ─ view ─ planner ─┬─ building ─ placement ─ mesh ─┬─ list
//!                        └─ letters ─ stack ─────────────┘
//! ```

mod building;
#[cfg(feature = "_wgpu")]
pub(crate) mod color_space;
mod effects;
pub(crate) mod gamma;
pub(crate) mod item;
pub(crate) mod layer;
mod lens;
mod letters;
mod level;
pub(crate) mod list;
pub(crate) mod mesh;
mod placement;
pub(crate) mod planner;
mod projection;
pub(crate) mod quad;
pub(crate) mod screen;
pub(crate) mod shade;
mod stack;
mod treatment;
mod view;

#[cfg(feature = "_wgpu")]
pub use color_space::ColorSpace;
pub use item::{BillboardSize, Item};
pub use letters::{
    motion::{Grapheme, Motion},
    path::TextPath,
};
