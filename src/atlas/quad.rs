//! What the shaders and the compositor draw. The layouts match the structs in `shaders/`.

/// Texels around each filtered tile that repeat its neighbours: half the widest filter.
pub(crate) const GUTTER: i32 = 4;

/// Where a quad's coverage comes from. The numbers are those of `shaders/ink.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "gpu", derive(bytemuck::NoUninit))]
#[repr(u16)]
pub(crate) enum Kind {
    /// A gray page.
    Gray = 0,
    /// A gray page, cut at one half.
    Bilevel = 1,
    /// Nowhere: every texel is full.
    Solid = 2,
    /// Like `Solid`, but a whole rectangle and not a tile, so its filter may be of any width.
    Bar = 3,
    /// A colour page that holds a picture.
    Color = 4,
    /// A colour page that holds each stripe's coverage.
    Lcd = 5,
}

/// A rectangle whose pixels are texels, one for one.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "gpu", derive(bytemuck::NoUninit))]
#[repr(C)]
pub(crate) struct Quad {
    /// The top left corner, in physical pixels from the item's origin.
    pub corner: [i32; 2],
    pub size: [u16; 2],
    pub texel: [u16; 2],
    pub page: u16,
    pub kind: Kind,
    pub color: [u8; 4],
}

/// A rectangle under any transform, each of whose pixels is the mean of the texels that it spans.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "gpu", derive(bytemuck::NoUninit))]
#[repr(C)]
pub(crate) struct FilteredQuad {
    /// Left, top, right and bottom, in the layout's units.
    pub edges: [f32; 4],
    /// The same edges in texels from the image's corner. They may lie outside the image.
    pub texel_edges: [f32; 4],
    /// The image's size. All is blank outside it, whatever the atlas holds there.
    pub size: [f32; 2],
    pub texel: [u16; 2],
    pub page: u16,
    pub kind: Kind,
    pub color: [u8; 4],
}

/// Everything about an item that can change without touching its quads.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "gpu", derive(bytemuck::NoUninit))]
#[repr(C)]
pub(crate) struct Pose {
    /// Columns that take filtered quads to clip space.
    pub matrix: [[f32; 4]; 4],
    /// Left, top, right and bottom, in pixels of the target and inside it.
    pub clip: [i32; 4],
    pub tint: [f32; 4],
    /// The pixel of the target where the item's origin is.
    pub origin: [i32; 2],
    pub magnification: i32,
    pub depth: f32,
}
