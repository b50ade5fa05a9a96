//! Makes batches from draw lists, and takes back what they held when they are released.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    batch::{Batch, Prepared, Signal},
    context::{Context, Fault},
    pipelines::{Pipelines, Uniforms},
    sheets::{Sheet, Sheets, Shelf},
    textures::Textures,
    viewport::Viewport,
    wgpu::{self, BindingResource},
};
use crate::{
    draw::{
        color_space::Encoding,
        gamma::{self, Curves},
        list::Pose,
        mesh::{MeshId, Needs},
        planner::Planner,
        quad::Quad,
    },
    gpu::records::{Chunks, Records},
    release::{Identity, Releases},
};

/// What a batch holds until it has been dropped and the GPU has finished with it.
struct Held {
    meshes: Vec<MeshId>,
    sheet: Sheet,
}

pub(super) struct Batches {
    pub pipelines: Pipelines,
    pub textures: Textures,
    records: Records,
    sheets: Sheets,
    shelf: Shelf,
    /// The atlas and the shelf, unless one of them has had a new texture since.
    shared: Option<wgpu::BindGroup>,
    curves: Option<(Encoding, Curves)>,
    held: FxHashMap<u64, Held>,
    released: Releases,
    drawn: Signal,
}

impl Batches {
    pub fn new(context: &Context, planner: &Planner) -> Self {
        let records = Records::new(context.device.limits().max_texture_dimension_2d);
        Self {
            pipelines: Pipelines::new(&context.device),
            textures: Textures::new(context, &planner.store.pages),
            shelf: Shelf::new(context, &records),
            records,
            sheets: Sheets::new(context),
            shared: None,
            curves: None,
            held: FxHashMap::default(),
            released: Releases::default(),
            drawn: Signal::default(),
        }
    }

    /// Takes back what finished batches held. A frame has ended if there were any.
    pub fn collect(&mut self, context: &mut Context, planner: &mut Planner) {
        let (was_drawn, released) = (self.drawn.take(), self.released.take());
        if was_drawn {
            context.note_submit();
        }
        for held in released.iter().filter_map(|id| self.held.remove(id)) {
            held.meshes
                .into_iter()
                .for_each(|id| planner.meshes.release(id));
            self.sheets.give_back(held.sheet);
        }
        if was_drawn || !released.is_empty() {
            planner.end_frame();
            self.records.end_frame(&planner.meshes);
            self.sheets.end_frame();
        }
    }

    pub fn trim(&mut self, context: &mut Context, planner: &mut Planner) {
        self.records.trim();
        self.sheets.trim();
        self.textures.coverage.drop_buffers();
        self.upload(context, planner);
    }

    /// Brings the atlas's textures and the shelf up to date.
    pub fn upload(&mut self, context: &mut Context, planner: &mut Planner) {
        let has_new_pages = self.textures.resize(context, &planner.store.pages);
        let (uploads, output) = planner.store.work();
        self.textures.upload(context, uploads, output);
        if self.shelf.update(context, &mut self.records) | has_new_pages {
            self.shared = None;
        }
    }

    /// The batch of the planner's list.
    pub fn build(
        &mut self,
        context: &mut Context,
        viewport: &Viewport,
        planner: &mut Planner,
    ) -> Result<Batch, Fault> {
        let (chunks, left_out) = self.records.write(&planner.list, &mut planner.meshes);
        planner.store.counts.failed += left_out;
        self.upload(context, planner);
        if chunks.count == 0 {
            let drawn = Some(self.drawn.clone());
            return Ok(Batch {
                prepared: None,
                part: None,
                drawn,
                is_provisional: false,
            });
        }
        let meshes = planner.list.spans.iter().map(|span| span.mesh).collect();
        self.finish(
            context,
            viewport,
            planner,
            (chunks, planner.list.needs),
            meshes,
        )
    }

    /// Divides the batch that was just built into parts, which end at these numbers of poses.
    pub fn divide(&self, whole: Batch, planner: &Planner, ends: &[usize]) -> Vec<Batch> {
        let Some(prepared) = &whole.prepared else {
            return vec![whole; ends.len()];
        };
        let parts = self.records.divide(&planner.list, prepared.chunks, ends);
        let batch = |part: std::ops::Range<u32>| match part.is_empty() {
            true => Batch {
                is_provisional: whole.is_provisional,
                ..Batch::default()
            },
            false => Batch {
                part: Some(part),
                ..whole.clone()
            },
        };
        parts.into_iter().map(batch).collect()
    }

    /// A batch of one filtered quad, given in pixels of the target.
    pub fn single(
        &mut self,
        context: &mut Context,
        viewport: &Viewport,
        planner: &mut Planner,
        quad: Quad,
    ) -> Result<Batch, Fault> {
        let nearest = f32::from(viewport.screen.is_reversed);
        let pose = Pose::on_grid([0.0; 2], 1, nearest, viewport.screen.whole());
        let chunks = self.records.write_one(quad, &pose);
        self.finish(
            context,
            viewport,
            planner,
            (chunks, Needs::of(&quad)),
            Vec::new(),
        )
    }

    fn finish(
        &mut self,
        context: &mut Context,
        viewport: &Viewport,
        planner: &mut Planner,
        (chunks, needs): (Chunks, Needs),
        meshes: Vec<MeshId>,
    ) -> Result<Batch, Fault> {
        let encoding = viewport.encoding();
        let pipelines = self.pipelines.get(context, viewport.pass(), needs)?;
        self.curves.take_if(|(known, _)| *known != encoding);
        let fit = || {
            (
                encoding,
                gamma::curves(&planner.options, |gray| encoding.encode(gray)),
            )
        };
        let uniforms = Uniforms {
            curves: self.curves.get_or_insert_with(fit).1,
            to_target: encoding.matrix(),
            target_size: viewport.screen.size.map(|side| side as f32),
            texel_size: 1.0 / planner.store.pages.side as f32,
            mid_gray: viewport.mid_gray,
        };
        let layout = &self.pipelines.sheet_layout;
        let sheet = self
            .sheets
            .write(context, layout, uniforms, &mut self.records.sheet);
        let shared = self.shared.get_or_insert_with(|| {
            let nearest = context.device.create_sampler(&Default::default());
            let [gray, color] = self
                .textures
                .planes
                .each_ref()
                .map(BindingResource::TextureView);
            let shelf = BindingResource::TextureView(&self.shelf.texture);
            let resources = [gray, color, BindingResource::Sampler(&nearest), shelf];
            context.bind("gridfit pages", &self.pipelines.pages_layout, resources)
        });
        let prepared = Prepared {
            bind_groups: [sheet.bind_group.clone(), shared.clone()],
            pipelines,
            chunks,
            identity: Arc::new(Identity::new()),
        };
        meshes.iter().for_each(|&id| planner.meshes.hold(id));
        self.released.watch(&prepared.identity);
        self.held
            .insert(prepared.identity.id(), Held { meshes, sheet });
        Ok(Batch {
            prepared: Some(Arc::new(prepared)),
            part: None,
            drawn: Some(self.drawn.clone()),
            is_provisional: false,
        })
    }
}
