//! Makes batches from plans: writes quads and uniforms, and lists the draws.

use std::{ops::Range, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    Batch, Viewport,
    arena::{Arena, Lease},
    batch::{Contents, Draw, FrameSignal, Pins, Prepared, Storage},
    pipelines::{Pipelines, Shading, Uniforms},
};
use crate::{
    atlas::{
        options::RenderOptions,
        quad::{FilteredQuad, Pose},
    },
    draw::{
        gamma::{self, Curves},
        mark::Quads,
        mesh::Mesh,
        planner::Plan,
    },
    error::Result,
};

/// The bits of each coordinate of an origin that go in the vertex index, as in `shaders/quads.wgsl`.
const SHIFT_BITS: u32 = 10;
/// The frames that unused uniforms are kept.
const IDLE_FRAMES: u32 = 4;

/// Takes the low bits out of a pose's origin, and returns them as the first vertex of its draws.
/// Scrolling then leaves the uniforms as they were, and seldom has to write anything.
fn split_origin(pose: &mut Pose) -> u32 {
    let [x, y] = pose.origin.map(|origin| origin & ((1 << SHIFT_BITS) - 1));
    pose.origin = [pose.origin[0] - x, pose.origin[1] - y];
    // It holds the origin too, but only for filtered quads.
    pose.matrix = Default::default();
    ((y << SHIFT_BITS | x) << 2) as u32
}

/// What the draws of one item share.
#[derive(Clone, Copy)]
struct Binding {
    uniforms_offset: u32,
    first_vertex: u32,
}

pub(super) struct Builder {
    pub pipelines: Pipelines,
    pub uploaded_bytes: u64,
    device: wgpu::Device,
    queue: wgpu::Queue,
    arena: Arena,
    page_side: u32,
    /// For targets that blend encoded values, and for linear ones.
    curves: [Curves; 2],
    /// The uniforms of recent batches, with the frames since each was used.
    written: FxHashMap<Box<[u8]>, (Arc<Lease>, u32)>,
    /// Those of the batch that is being built.
    uniforms: Vec<u8>,
    released: FrameSignal,
}

impl Builder {
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        options: &RenderOptions,
        page_side: u32,
    ) -> Self {
        Self {
            pipelines: Pipelines::new(device),
            uploaded_bytes: 0,
            device: device.clone(),
            queue: queue.clone(),
            arena: Arena::new(&device.limits()),
            page_side,
            curves: [false, true].map(|is_linear| gamma::curves(options, is_linear)),
            written: FxHashMap::default(),
            uniforms: Vec::new(),
            released: FrameSignal::default(),
        }
    }

    pub fn frame_has_ended(&self) -> bool {
        self.released.take()
    }

    pub fn end_frame(&mut self) {
        self.written.retain(|_, (_, idle_frames)| {
            *idle_frames += 1;
            *idle_frames <= IDLE_FRAMES
        });
        self.arena.end_frame();
    }

    pub fn trim(&mut self) {
        (self.written, self.uniforms) = Default::default();
        self.arena.drop_idle(0);
    }

    pub fn build(
        &mut self,
        viewport: &Viewport,
        plan: Plan<Storage>,
        quads: &Quads,
        pages: &wgpu::BindGroup,
    ) -> Result<Batch> {
        if plan.items.is_empty() {
            return Ok(Batch(Contents::Blank(self.released.clone())));
        }
        self.store(&plan, quads)?;
        self.uniforms.clear();
        let mut first_vertices = Vec::with_capacity(plan.items.len());
        for (pose, meshes) in &plan.items {
            let mut pose = *pose;
            let is_plain = !plan.meshes[meshes.clone()]
                .iter()
                .any(|mesh| mesh.has_filtered_quads());
            first_vertices.push(if is_plain { split_origin(&mut pose) } else { 0 });
            self.add_uniforms(viewport, pose);
        }
        let uniforms = self.write_uniforms()?;

        let mut draws = Vec::new();
        for (item, [plain, filtered], layer) in plan.layers() {
            let uniforms_offset =
                (uniforms.range.start + item as u64 * self.arena.alignment) as u32;
            let binding = Binding {
                uniforms_offset,
                first_vertex: first_vertices[item],
            };
            let plain = self
                .pipelines
                .shadings(layer.kinds)
                .iter()
                .map(|&shading| (shading, plain, &layer.quads));
            for (shading, lease, quads) in
                plain.chain([(Shading::Filtered, filtered, &layer.filtered)])
            {
                if !quads.is_empty() {
                    add_draw(
                        &mut draws,
                        self.draw(viewport, shading, binding, (lease, quads)),
                    );
                }
            }
        }
        Ok(self.finish(draws, plan.meshes, vec![uniforms], pages))
    }

    /// A batch of one quad, given in pixels of the target.
    pub fn single(
        &mut self,
        viewport: &Viewport,
        quad: FilteredQuad,
        pages: &wgpu::BindGroup,
    ) -> Result<Batch> {
        self.uniforms.clear();
        self.add_uniforms(viewport, Pose::covering(&viewport.screen));
        let (uniforms, lease) = (
            self.write_uniforms()?,
            self.write(&[bytemuck::bytes_of(&quad)])?,
        );
        let binding = Binding {
            uniforms_offset: uniforms.range.start as u32,
            first_vertex: 0,
        };
        let draw = self.draw(viewport, Shading::Filtered, binding, (&lease, &(0..1)));
        Ok(self.finish(
            vec![draw],
            Vec::new(),
            vec![uniforms, Arc::new(lease)],
            pages,
        ))
    }

    /// Writes the quads of all the new meshes at once, and gives each its share.
    fn store(&mut self, plan: &Plan<Storage>, quads: &Quads) -> Result<()> {
        if plan.fresh.is_empty() {
            return Ok(());
        }
        let shares = plan.fresh.iter().map(|fresh| {
            let (plain, filtered) = (
                &quads.plain[fresh.plain.clone()],
                &quads.filtered[fresh.filtered.clone()],
            );
            [bytemuck::cast_slice(plain), bytemuck::cast_slice(filtered)]
        });
        let shares: Vec<[&[u8]; 2]> = shares.collect();
        let mut lease = self.write(shares.as_flattened())?;
        for (fresh, share) in plan.fresh.iter().zip(shares) {
            fresh
                .mesh
                .storage
                .get_or_init(|| share.map(|bytes| lease.take(bytes.len() as u64)));
        }
        Ok(())
    }

    fn add_uniforms(&mut self, viewport: &Viewport, pose: Pose) {
        let is_linear = viewport.is_linear();
        self.uniforms
            .extend_from_slice(bytemuck::bytes_of(&Uniforms {
                pose,
                curves: self.curves[usize::from(is_linear)],
                target_size: viewport.screen.size.map(|side| side as f32),
                is_linear: is_linear.into(),
                texel_size: 1.0 / self.page_side as f32,
            }));
        self.uniforms.resize(
            self.uniforms
                .len()
                .next_multiple_of(self.arena.alignment as usize),
            0,
        );
    }

    fn write_uniforms(&mut self) -> Result<Arc<Lease>> {
        if let Some((lease, idle_frames)) = self.written.get_mut(self.uniforms.as_slice()) {
            *idle_frames = 0;
            return Ok(lease.clone());
        }
        let bytes: Box<[u8]> = self.uniforms.as_slice().into();
        let lease = Arc::new(self.write(&[&bytes])?);
        self.written.insert(bytes, (lease.clone(), 0));
        Ok(lease)
    }

    /// Leases a range, and writes the parts to it one after another.
    fn write(&mut self, parts: &[&[u8]]) -> Result<Lease> {
        let len = parts.iter().map(|part| part.len() as u64).sum();
        let lease = self
            .arena
            .lease(len, &self.device, &self.pipelines.uniforms_layout)?;
        let (buffer, start) = (&self.arena.block(&lease).buffer, lease.range.start);
        // A lost device gives no view. It reports that itself, and draws nothing.
        if let Some(mut view) = wgpu::BufferSize::new(len)
            .and_then(|size| self.queue.write_buffer_with(buffer, start, size))
        {
            let mut at = 0;
            for part in parts {
                view.slice(at..at + part.len()).copy_from_slice(part);
                at += part.len();
            }
        }
        self.uploaded_bytes += len;
        Ok(lease)
    }

    fn draw(
        &mut self,
        viewport: &Viewport,
        shading: Shading,
        binding: Binding,
        (lease, quads): (&Lease, &Range<u32>),
    ) -> Draw {
        let byte = |quad: u32| lease.range.start + u64::from(quad) * shading.quad_bytes();
        Draw {
            pipeline: self
                .pipelines
                .get(&self.device, viewport.attachments, shading)
                .clone(),
            uniforms_offset: binding.uniforms_offset,
            first_vertex: binding.first_vertex,
            buffer: self.arena.block(lease).buffer.clone(),
            bytes: byte(quads.start)..byte(quads.end),
            count: quads.end - quads.start,
        }
    }

    /// The first lease is that of the uniforms.
    fn finish(
        &self,
        draws: Vec<Draw>,
        meshes: Vec<Arc<Mesh<Storage>>>,
        leases: Vec<Arc<Lease>>,
        pages: &wgpu::BindGroup,
    ) -> Batch {
        Batch(Contents::Prepared(Prepared {
            pages: pages.clone(),
            uniforms: self.arena.block(&leases[0]).uniforms.clone(),
            draws,
            pins: Arc::new(Pins {
                _meshes: meshes,
                _leases: leases,
                released: self.released.clone(),
            }),
        }))
    }
}

/// Adds a draw, or lengthens the last one if it is alike and its quads come just before.
fn add_draw(draws: &mut Vec<Draw>, draw: Draw) {
    match draws.last_mut() {
        Some(last)
            if (&last.pipeline, &last.buffer) == (&draw.pipeline, &draw.buffer)
                && (last.uniforms_offset, last.bytes.end)
                    == (draw.uniforms_offset, draw.bytes.start) =>
        {
            (last.bytes.end, last.count) = (draw.bytes.end, last.count + draw.count);
        }
        _ => draws.push(draw),
    }
}
