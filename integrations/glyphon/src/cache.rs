//! gridfit's renderers, shared by the atlases of a device.

use std::sync::{Arc, Mutex, OnceLock};

use gridfit::{
    RenderOptions,
    wgpu30::{
        Renderer,
        wgpu::{Device, Queue},
    },
};

pub(crate) type SharedRenderer = Arc<Mutex<Renderer>>;

/// The pipelines and textures that atlases of one device share. Its clones are the same cache.
#[derive(Clone, Debug)]
pub struct Cache(Arc<[OnceLock<SharedRenderer>; 2]>);

impl Cache {
    /// An empty cache.
    pub fn new(_device: &Device) -> Self {
        Self(Arc::default())
    }

    /// The renderer that corrects edges for gamma, or the one that does not.
    pub(crate) fn renderer(
        &self,
        device: &Device,
        queue: &Queue,
        corrects: bool,
    ) -> SharedRenderer {
        let options = RenderOptions::new().with_correction(corrects);
        let make = || Arc::new(Mutex::new(Renderer::with_options(device, queue, options)));
        self.0[usize::from(corrects)].get_or_init(make).clone()
    }
}
