//! The size of what is drawn to.

use gridfit::wgpu30::wgpu::{Device, Queue};

use crate::cache::Cache;

/// A size in physical pixels.
#[repr(C)]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Resolution {
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
}

/// The resolution of a target, or of the part that a pass's own viewport selects.
#[derive(Debug)]
pub struct Viewport {
    resolution: Resolution,
}

impl Viewport {
    /// A viewport of no pixels, which shows nothing until it is [updated](Self::update).
    pub fn new(_device: &Device, _cache: &Cache) -> Self {
        Self {
            resolution: Resolution {
                width: 0,
                height: 0,
            },
        }
    }

    /// Sets the resolution. Text that is already prepared keeps its pixels and its clipping.
    pub fn update(&mut self, _queue: &Queue, resolution: Resolution) {
        self.resolution = resolution;
    }

    /// The resolution that was last set.
    pub fn resolution(&self) -> Resolution {
        self.resolution
    }
}
