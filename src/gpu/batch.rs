//! Prepared text, ready for a render pass.

use std::{
    fmt,
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use super::arena::Lease;
use crate::draw::mesh::Mesh;

/// Text that [`Renderer::prepare`](crate::Renderer::prepare) has made ready to draw.
///
/// A batch never changes, and nothing that the renderer does later can harm it. Draw it in any
/// number of passes and frames, or drop it as soon as it has been drawn. Its glyphs cannot be
/// evicted until it is dropped and the GPU has finished with it.
#[derive(Clone, Default)]
#[must_use = "a batch does nothing until it is drawn"]
pub struct Batch(pub(super) Contents);

#[derive(Clone, Default)]
pub(super) enum Contents {
    #[default]
    Nothing,
    /// No item was in view. A frame with no text counts too, so that the atlas can shrink during
    /// it, but only once it is drawn: a single frame may prepare any number of these.
    Blank(FrameSignal),
    Prepared(Prepared),
}

/// Raised when a batch is finished with. That is how the renderer sees frames go by untold.
#[derive(Clone, Default)]
pub(super) struct FrameSignal(Arc<AtomicBool>);

impl FrameSignal {
    fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been raised since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

#[derive(Clone)]
pub(super) struct Prepared {
    pub pages: wgpu::BindGroup,
    pub uniforms: wgpu::BindGroup,
    pub draws: Vec<Draw>,
    pub pins: Arc<Pins>,
}

#[derive(Clone)]
pub(super) struct Draw {
    pub pipeline: wgpu::RenderPipeline,
    pub uniforms_offset: u32,
    pub first_vertex: u32,
    pub buffer: wgpu::Buffer,
    pub bytes: Range<u64>,
    pub count: u32,
}

/// A mesh's plain quads and its filtered ones.
pub(super) type Storage = [Lease; 2];

/// Keeps a batch's glyphs and buffer memory from being reused.
pub(super) struct Pins {
    pub _meshes: Vec<Arc<Mesh<Storage>>>,
    pub _leases: Vec<Arc<Lease>>,
    pub released: FrameSignal,
}

impl Drop for Pins {
    fn drop(&mut self) {
        self.released.raise();
    }
}

impl Batch {
    /// Records the text into a pass whose attachments are as the viewport described them.
    ///
    /// This sets the pass's pipeline, bind groups 0 and 1 and vertex buffer 0, and nothing else.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        let prepared = match &self.0 {
            Contents::Nothing => return,
            Contents::Blank(signal) => {
                let signal = signal.clone();
                return pass.on_submitted_work_done(move || signal.raise());
            }
            Contents::Prepared(prepared) => prepared,
        };
        // The batch may be dropped, and another prepared, before this pass is submitted.
        let pins = prepared.pins.clone();
        pass.on_submitted_work_done(move || drop(pins));

        pass.set_bind_group(1, &prepared.pages, &[]);
        let mut last: Option<&Draw> = None;
        for draw in &prepared.draws {
            if last.is_none_or(|last| last.pipeline != draw.pipeline) {
                pass.set_pipeline(&draw.pipeline);
            }
            if last.is_none_or(|last| last.uniforms_offset != draw.uniforms_offset) {
                pass.set_bind_group(0, &prepared.uniforms, &[draw.uniforms_offset]);
            }
            pass.set_vertex_buffer(0, draw.buffer.slice(draw.bytes.clone()));
            pass.draw(draw.first_vertex..draw.first_vertex + 4, 0..draw.count);
            last = Some(draw);
        }
    }

    /// Whether there is nothing to draw, as in a default batch.
    pub fn is_empty(&self) -> bool {
        self.draw_count() == 0
    }

    fn draw_count(&self) -> usize {
        match &self.0 {
            Contents::Prepared(prepared) => prepared.draws.len(),
            _ => 0,
        }
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch")
            .field("draws", &self.draw_count())
            .finish_non_exhaustive()
    }
}
