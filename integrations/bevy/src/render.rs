//! Draws text in Bevy's sorted phases.
//!
//! Each text is a phase item, which Bevy sorts among its own. Those that end up side by side are then one
//! batch, and all the batches of a view that have one tone are prepared together.

use std::{
    marker::PhantomData,
    ops::Range,
    sync::{Arc, Mutex},
};

use bevy::{
    camera::CompositingSpace,
    core_pipeline::{
        core_2d::{CORE_2D_DEPTH_FORMAT, Transparent2d},
        core_3d::{CORE_3D_DEPTH_FORMAT, Transparent3d, TransparentSortingInfo3d},
    },
    math::FloatOrd,
    platform::cell::SyncCell,
    prelude::*,
    render::{
        Render, RenderStartup, RenderSystems,
        render_phase::{
            Draw, DrawError, DrawFunctionId, DrawFunctions, PhaseItem, PhaseItemExtraIndex,
            SortedPhaseItem, TrackedRenderPass, ViewSortedRenderPhases,
        },
        render_resource::{CachedRenderPipelineId, CompareFunction, TextureFormat},
        renderer::{RenderDevice, RenderQueue},
        sync_world::MainEntity,
        view::{ExtractedView, ResolvedCompositingSpace},
    },
    sprite_render::queue_sprites,
    ui_render::{TransparentUi, UiViewTarget},
};
use gridfit::{
    ColorSpace, RenderOptions, Stats,
    wgpu30::{Batch, Renderer, Viewport},
};

use crate::{
    drawing::{Brightness, Contrast, Shown2d, Shown3d},
    extract::{SeenTexts, extract_nodes, extract_world},
    fonts::lock,
};

/// After so many frames with no text, the renderer gives up its memory.
const IDLE_FRAMES: u32 = 60;
/// The light that is written as 1.
const WHITE_NITS: f32 = 80.0;

#[derive(Resource)]
struct Painter {
    renderer: SyncCell<Renderer>,
    /// This frame's, for all views.
    batches: Vec<Batch>,
    idle_frames: u32,
}

trait Phase: SortedPhaseItem {
    const DEPTH: Option<TextureFormat>;

    fn new(entity: (Entity, MainEntity), draw_function: DrawFunctionId, position: Vec3) -> Self;
}

impl Phase for TransparentUi {
    const DEPTH: Option<TextureFormat> = None;

    fn new(entity: (Entity, MainEntity), draw_function: DrawFunctionId, position: Vec3) -> Self {
        Self {
            sort_key: FloatOrd(position.z),
            entity,
            pipeline: CachedRenderPipelineId::INVALID,
            draw_function,
            batch_range: 0..0,
            extra_index: PhaseItemExtraIndex::None,
            indexed: false,
        }
    }
}

impl Phase for Transparent2d {
    const DEPTH: Option<TextureFormat> = Some(CORE_2D_DEPTH_FORMAT);

    fn new(entity: (Entity, MainEntity), draw_function: DrawFunctionId, position: Vec3) -> Self {
        Self {
            sort_key: FloatOrd(position.z),
            entity,
            pipeline: CachedRenderPipelineId::INVALID,
            draw_function,
            batch_range: 0..0,
            extracted_index: usize::MAX,
            extra_index: PhaseItemExtraIndex::None,
            indexed: false,
        }
    }
}

impl Phase for Transparent3d {
    const DEPTH: Option<TextureFormat> = Some(CORE_3D_DEPTH_FORMAT);

    fn new(entity: (Entity, MainEntity), draw_function: DrawFunctionId, position: Vec3) -> Self {
        Self {
            sorting_info: TransparentSortingInfo3d::Sorted {
                mesh_center: position,
                depth_bias: 0.0,
            },
            distance: 0.0,
            entity,
            pipeline: CachedRenderPipelineId::INVALID,
            draw_function,
            batch_range: 0..0,
            extra_index: PhaseItemExtraIndex::None,
            indexed: false,
        }
    }
}

/// A phase item's name: its text's place in the camera's list, as an entity that no world reaches. Under
/// its real entity, a text that is also a mesh would be batched as that mesh.
fn name(index: usize) -> MainEntity {
    let entity = Entity::from_raw_u32(u32::MAX - 2 - index as u32);
    entity.unwrap_or(Entity::PLACEHOLDER).into()
}

fn index_of(name: MainEntity) -> usize {
    (u32::MAX - 2 - name.index_u32()) as usize
}

#[derive(Resource)]
struct DrawId<P: 'static>(DrawFunctionId, PhantomData<fn() -> P>);

/// An item's range starts at the index of its batch, and is as long as the items that it stands for.
struct DrawBatch;

impl<P: PhaseItem> Draw<P> for DrawBatch {
    fn draw<'w>(
        &mut self,
        world: &'w World,
        pass: &mut TrackedRenderPass<'w>,
        _: Entity,
        item: &P,
    ) -> Result<(), DrawError> {
        let batches = &world.resource::<Painter>().batches;
        let batch = batches.get(item.batch_range().start as usize);
        if let Some(batch) = batch.filter(|batch| !batch.is_empty()) {
            batch.draw(pass.wgpu_pass());
        }
        Ok(())
    }
}

fn queue<P: Phase>(
    seen: Res<SeenTexts<P>>,
    id: Res<DrawId<P>>,
    mut phases: ResMut<ViewSortedRenderPhases<P>>,
) {
    for (view, phase) in phases.iter_mut() {
        let texts = seen.0.get(&view.main_entity.id()).into_iter().flatten();
        for (index, text) in texts.enumerate() {
            phase.add_transient(P::new(
                (Entity::PLACEHOLDER, name(index)),
                id.0,
                text.position,
            ));
        }
    }
}

fn prepare<P: Phase>(
    seen: Res<SeenTexts<P>>,
    id: Res<DrawId<P>>,
    views: Query<(Entity, &ExtractedView, Option<&Msaa>, Option<&UiViewTarget>)>,
    spaces: Query<&ResolvedCompositingSpace>,
    mut phases: ResMut<ViewSortedRenderPhases<P>>,
    mut painter: ResMut<Painter>,
) {
    for (entity, view, msaa, camera) in &views {
        let key = view.retained_view_entity;
        let texts = seen
            .0
            .get(&key.main_entity.id())
            .filter(|texts| !texts.is_empty());
        let Some((phase, texts)) = phases.get_mut(&key).zip(texts) else {
            continue;
        };
        let space = spaces.get(camera.map_or(entity, |camera| camera.0)).ok();
        let mut viewport = Viewport::new(view.target_format, view.viewport.z, view.viewport.w)
            .with_samples(msaa.map_or(1, Msaa::samples))
            .with_color_space(match ResolvedCompositingSpace::space(space) {
                Some(CompositingSpace::Srgb) => ColorSpace::ExtendedSrgb,
                _ => ColorSpace::ExtendedSrgbLinear,
            });
        if let Some(format) = P::DEPTH {
            viewport = viewport.with_depth(format, CompareFunction::GreaterEqual);
        }

        let text_at = |place: usize| &texts[index_of(phase.items[place].main_entity())];
        let mut runs: Vec<((Brightness, Contrast), Range<usize>)> = Vec::new();
        for place in
            (0..phase.items.len()).filter(|&place| phase.items[place].draw_function() == id.0)
        {
            let tone = (text_at(place).drawing.brightness, text_at(place).contrast);
            match runs.last_mut() {
                Some((last, run)) if (*last, run.end) == (tone, place) => run.end += 1,
                _ => runs.push((tone, place..place + 1)),
            }
        }
        runs.sort_by_key(|(tone, _)| *tone);
        let first = painter.batches.len();
        for alike in runs.chunk_by(|a, b| a.0 == b.0) {
            let (brightness, contrast) = alike[0].0;
            let viewport = contrast
                .apply(viewport)
                .with_reference_white(WHITE_NITS * brightness.factor());
            let parts =
                (alike.iter()).map(|(_, run)| run.clone().flat_map(|place| text_at(place).items()));
            let batches = painter.renderer.get().prepare_parts(viewport, parts);
            painter.batches.extend(batches.unwrap_or_else(|error| {
                error_once!("cannot draw text: {error}");
                vec![Batch::default(); alike.len()]
            }));
        }
        for (batch, (_, run)) in (first as u32..).zip(runs) {
            *phase.items[run.start].batch_range_mut() = batch..batch + run.len() as u32;
        }
    }
}

/// Whether the app has that phase.
fn add_phase<P: Phase>(app: &mut SubApp) -> bool {
    let Some(functions) = app.world().get_resource::<DrawFunctions<P>>() else {
        return false;
    };
    let id = functions.write().add(DrawBatch);
    app.insert_resource(DrawId::<P>(id, PhantomData))
        .init_resource::<SeenTexts<P>>()
        .add_systems(
            Render,
            (
                // Text goes over sprites at its own z.
                queue::<P>
                    .in_set(RenderSystems::Queue)
                    .after(queue_sprites)
                    .after(RenderSystems::QueueSweep),
                prepare::<P>.in_set(RenderSystems::PrepareResources),
            ),
        );
    true
}

pub(crate) fn build(app: &mut SubApp, options: RenderOptions, stats: Arc<Mutex<Stats>>) {
    // Bevy runs this again for each new device.
    let start =
        move |device: Res<RenderDevice>, queue: Res<RenderQueue>, mut commands: Commands| {
            commands.insert_resource(Painter {
                renderer: SyncCell::new(Renderer::with_options(
                    device.wgpu_device(),
                    &queue,
                    options,
                )),
                batches: Vec::new(),
                idle_frames: 0,
            });
        };
    let end_frame = move |mut painter: ResMut<Painter>| {
        painter.idle_frames = match painter.batches.is_empty() {
            true => painter.idle_frames.saturating_add(1),
            false => 0,
        };
        painter.batches.clear();
        if painter.idle_frames == IDLE_FRAMES {
            painter.renderer.get().trim();
        }
        *lock(&stats) = painter.renderer.get().stats();
    };
    app.add_systems(RenderStartup, start)
        .add_systems(Render, end_frame.in_set(RenderSystems::Cleanup));
    if add_phase::<TransparentUi>(app) {
        app.add_systems(ExtractSchedule, extract_nodes);
    }
    if add_phase::<Transparent2d>(app) {
        app.add_systems(
            ExtractSchedule,
            extract_world::<Transparent2d, Camera2d, Shown2d>,
        );
    }
    if add_phase::<Transparent3d>(app) {
        app.add_systems(
            ExtractSchedule,
            extract_world::<Transparent3d, Camera3d, Shown3d>,
        );
    }
}
