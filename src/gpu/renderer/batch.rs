//! Prepared text, ready for a render pass.

use std::{
    fmt,
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use super::{pipelines::SHIFT_STRIDE, wgpu};
use crate::{gpu::records::Chunks, release::Identity};

/// Text that [`Renderer::prepare`](super::Renderer::prepare) has made ready to draw.
///
/// A batch never changes, and nothing that the renderer does later can harm it. Draw it in any
/// number of passes and frames, or drop it as soon as it has been drawn. Its glyphs cannot be
/// evicted until it is dropped and the GPU has finished with it.
///
/// ```
/// // Both eyes see the same text, which was prepared once.
/// fn draw_in_stereo(batch: &gridfit::Batch, eyes: &mut [wgpu::RenderPass; 2]) {
///     for pass in eyes {
///         batch.draw(pass);
///     }
/// }
/// ```
#[derive(Clone, Default)]
#[must_use = "a batch does nothing until it is drawn"]
pub struct Batch {
    /// Missing if no item was in view.
    pub(super) prepared: Option<Arc<Prepared>>,
    /// Its own chunks, if it shares what was prepared with other batches.
    pub(super) part: Option<Range<u32>>,
    /// A frame with no text counts too, so that the atlas can shrink during it, but only once it is
    /// drawn: a single frame may prepare any number of those.
    pub(super) drawn: Option<Signal>,
    pub(super) is_provisional: bool,
}

/// Raised when the GPU has drawn a batch. That is one way the renderer sees frames go by untold.
#[derive(Clone, Default)]
pub(super) struct Signal(Arc<AtomicBool>);

impl Signal {
    /// Whether it has been raised since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

pub(super) struct Prepared {
    pub bind_groups: [wgpu::BindGroup; 2],
    /// Each draws all the chunks.
    pub pipelines: Vec<wgpu::RenderPipeline>,
    pub chunks: Chunks,
    /// Dropping the last of it releases the batch's glyphs and its sheet. It holds no wgpu object,
    /// so the queue can keep it without making a cycle.
    pub identity: Arc<Identity>,
}

/// Before wgpu 31, its trait for both kinds of encoder would have a batch outlive the pass.
macro_rules! record {
    ($batch:expr, $encoder:expr) => {
        if let Some(batch) = &$batch.prepared {
            let offsets = batch.chunks.shift.map(|shift| shift * SHIFT_STRIDE);
            $encoder.set_bind_group(0, &batch.bind_groups[0], &offsets);
            $encoder.set_bind_group(1, &batch.bind_groups[1], &[]);
            let chunks = $batch.part.clone().unwrap_or(0..batch.chunks.count);
            for pipeline in &batch.pipelines {
                $encoder.set_pipeline(pipeline);
                $encoder.draw(0..6 * batch.chunks.quads_in_each, chunks.clone());
            }
        }
    };
}

impl Batch {
    /// Records the text into a pass whose attachments are as the viewport described them.
    ///
    /// This sets the pass's pipeline and bind groups 0 and 1, and nothing else.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        let Some(drawn) = self.drawn.clone() else {
            return;
        };
        // The batch may be dropped, and another prepared, before this pass is submitted.
        let identity = self.prepared.as_ref().map(|batch| batch.identity.clone());
        pass.on_submitted_work_done(move || {
            drop(identity);
            drawn.0.store(true, Ordering::Relaxed);
        });
        record!(self, pass);
    }

    /// Records the text into a render bundle, as [`draw`](Self::draw) does into a pass.
    ///
    /// A bundle cannot tell the renderer that it is in use. Keep the batch until the last pass that
    /// executes the bundle has been submitted.
    pub fn draw_in_bundle<'a>(&'a self, bundle: &mut wgpu::RenderBundleEncoder<'a>) {
        record!(self, bundle);
    }

    /// How many draw calls [`draw`](Self::draw) records. That is one, however many items there are,
    /// or three for LCD text on a device without dual-source blending.
    pub fn draws(&self) -> usize {
        self.prepared
            .as_ref()
            .map_or(0, |batch| batch.pipelines.len())
    }

    /// Whether it has all its glyphs as they should be. Only a
    /// [time budget](super::Renderer::set_time_budget) makes batches that do not; ask for another
    /// frame after one, and prepare its items again.
    pub fn is_final(&self) -> bool {
        !self.is_provisional
    }

    /// Whether there is nothing to draw, as in a default batch.
    pub fn is_empty(&self) -> bool {
        self.draws() == 0
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch")
            .field("draws", &self.draws())
            .finish_non_exhaustive()
    }
}
