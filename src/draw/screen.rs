//! What the planner needs to know about a render target.

/// The longest side of a target, in pixels.
pub(crate) const MAX_TARGET_SIDE: u32 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Screen {
    pub size: [u32; 2],
    /// Without one, each layout's own is used.
    pub scale_factor: Option<f32>,
    /// Whether LCD text must be drawn in gray.
    pub transparent: bool,
    /// Whether a greater depth is nearer.
    pub is_reversed: bool,
    /// If nearer text wins a depth test: the least difference that the buffer can hold.
    pub depth_step: Option<f32>,
    /// Whether an item must touch each pixel only once, as it writes depth or stencil.
    pub touches_once: bool,
}

impl Screen {
    /// Opaque, with no depth buffer.
    pub fn new(width: u32, height: u32) -> Self {
        Self {
            size: [width, height],
            scale_factor: None,
            transparent: false,
            is_reversed: false,
            depth_step: None,
            touches_once: false,
        }
    }

    /// Whether it has any pixels, and no impossible scale factor.
    pub fn is_drawable(&self) -> bool {
        let is_possible = |scale: f32| scale > 0.0 && scale.is_finite();
        !self.size.contains(&0) && self.scale_factor.is_none_or(is_possible)
    }

    /// The clip that lets all of it through.
    pub fn whole(&self) -> [i32; 4] {
        [0, 0, self.size[0] as i32, self.size[1] as i32]
    }
}
