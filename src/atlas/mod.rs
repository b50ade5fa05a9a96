//! From layouts to quads over an atlas, and the compositor that draws them without a GPU.
//!
//! ```text
//! Item ─ view ─ stage ─┬─ a kept mesh ────────────────────────────────────────────────────┬─ quads
//!                      └─ place ─ style ─ store ─ worker (─ bins) ─ output ─ pages ─ mark ┘
//! ```

mod area;
mod bins;
mod brush;
mod canvas;
mod compositor;
mod export;
mod item;
mod mark;
mod mesh;
mod options;
mod output;
mod pages;
mod pen;
mod place;
mod projection;
mod quad;
mod stage;
mod store;
mod style;
mod view;
mod weight;
mod worker;

#[cfg(all(test, feature = "gpu"))]
pub(crate) use bins::{Cell, Piece};
pub use canvas::Canvas;
pub use compositor::Compositor;
pub use export::{AtlasExport, AtlasFiles};
pub use item::Item;
pub use options::{RenderOptions, Stats};
#[cfg(feature = "gpu")]
pub(crate) use {
    area::window,
    bins::{Binned, Bins, CELL},
    mark::Quads,
    mesh::Mesh,
    output::{Content, Output, Upload},
    pages::{Pages, Plane},
    pen::Shape,
    quad::{FilteredQuad, Kind, Pose, Quad},
    stage::{Plan, Stage},
    store::Limits,
    view::{MAX_TARGET_SIDE, Screen},
    weight::{Curves as WeightCurves, curves as weight_curves},
};
