//! Copies what each camera sees into the render world.

use std::{any::TypeId, iter::once, marker::PhantomData};

use bevy::{
    camera::visibility::VisibleEntities,
    ecs::{entity::EntityHashMap, query::QueryData},
    prelude::*,
    render::Extract,
    ui::ComputedStackIndex,
    ui_render::{TransparentUi, stack_z_offsets},
};
use gridfit::{Grapheme, Item, Motion};

use crate::{
    components::{TextAnimation, TextOutline, TextReveal},
    drawing::{Contrast, Drawing},
    layout::RichTextLayout,
    placement::{Lens, Placed, Placement, Shadows, clip_bounds},
};

/// Keeps text in front of an opaque 2D mesh at its own z, whatever the rounding.
const DEPTH_BIAS: f32 = 2.0 * f32::EPSILON;

/// One text as one camera sees it.
pub(crate) struct Seen {
    pub drawing: Drawing,
    pub contrast: Contrast,
    /// Its place in the world. A node has only z, which is its place in the stack.
    pub position: Vec3,
    placement: Placement,
    /// In physical pixels.
    clip: Option<Rect>,
    outline: Option<(f32, gridfit::Color)>,
    shadow: Option<(Vec2, gridfit::Color)>,
    reveal: Option<f32>,
    seconds: f32,
    animation: Option<Box<dyn Fn(&Grapheme) -> Motion + Send + Sync>>,
}

impl Seen {
    /// From the bottom up.
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let drawing = &self.drawing;
        let placed = |layout| {
            let mut item = self.placement.apply(Item::new(layout), drawing.is_mono);
            if let Some(clip) = self.clip {
                let scale = item.layout().scale_factor();
                let (corner, size) = (clip.min / scale, clip.size() / scale);
                item = item.with_clip(gridfit::Rect::new(corner.x, corner.y, size.x, size.y));
            }
            item.with_depth_bias(DEPTH_BIAS)
                .with_tint(gridfit::Color::rgba(255, 255, 255, !drawing.transparency))
        };
        (drawing.under.iter().map(placed))
            .chain(
                drawing
                    .text
                    .iter()
                    .map(move |text| self.with_effects(placed(text))),
            )
            .chain(drawing.over.iter().map(placed))
    }

    fn with_effects<'a>(&'a self, mut item: Item<'a>) -> Item<'a> {
        if let Some((width, color)) = self.outline {
            item = item.with_outline(width, color);
        }
        if let Some((offset, color)) = self.shadow {
            item = item.with_shadow(offset.into(), 0.0, color);
        }
        if let Some(shown) = self.reveal {
            item = item.with_reveal(shown);
        }
        if let Some(animation) = &self.animation {
            item = item.with_animation(&**animation);
        }
        match item.layout().is_animated() {
            true => item.with_time(self.seconds),
            false => item,
        }
    }
}

/// The texts of one render phase, by their cameras in the main world.
#[derive(Resource)]
pub(crate) struct SeenTexts<P: 'static>(pub EntityHashMap<Vec<Seen>>, PhantomData<fn() -> P>);

impl<P> Default for SeenTexts<P> {
    fn default() -> Self {
        Self(default(), PhantomData)
    }
}

impl<P> SeenTexts<P> {
    /// Keeps the memory of lists that were in use.
    fn clear(&mut self) {
        self.0.retain(|_, texts| !texts.is_empty());
        self.0.values_mut().for_each(Vec::clear);
    }
}

#[derive(QueryData)]
pub(crate) struct Drawn {
    placed: Placed,
    outline: Option<&'static TextOutline>,
    shadows: Shadows,
    /// Only rich text is typed out.
    reveal: Option<(&'static TextReveal, &'static RichTextLayout)>,
    animation: Option<&'static TextAnimation>,
}

/// Most texts have the colours of the one before.
type LastContrast = Option<([Srgba; 2], Contrast)>;

impl DrawnItem<'_, '_> {
    /// `behind` is the colour of what probably lies behind the text.
    fn seen(
        &self,
        lens: &Lens,
        behind: Srgba,
        time: &Time,
        last: &mut LastContrast,
    ) -> Option<Seen> {
        let drawing = self.placed.drawing;
        let text = drawing.text.as_ref()?;
        let color = |color| drawing.brightness.color(color);
        // Stock text has its alpha in its colour, and rich text in its tint.
        let faded = |own: Color| color(own.with_alpha(own.alpha() * drawing.color.alpha));
        let reveal = self.reveal.map(|(reveal, _)| reveal.shown.max(0.0));
        let behind = (self.outline).map_or(behind, |outline| outline.color.into());
        let colors = [drawing.color, behind];
        last.take_if(|(known, _)| *known != colors);
        Some(Seen {
            contrast: last
                .get_or_insert_with(|| (colors, Contrast::new(drawing.color, behind)))
                .1,
            placement: self.placed.placement(lens)?,
            drawing: drawing.clone(),
            position: (self.placed.world)
                .map_or(Vec3::ZERO, |(transform, _)| transform.translation()),
            clip: None,
            outline: (self.outline).map(|outline| (outline.width.max(0.0), faded(outline.color))),
            shadow: (self.shadows.get()).map(|(offset, shade)| (offset, color(shade))),
            reveal: reveal.filter(|&shown| shown < text.grapheme_count() as f32),
            seconds: time.elapsed_secs_wrapped(),
            animation: self
                .animation
                .cloned()
                .map(|TextAnimation { seconds, function }| {
                    Box::new(move |grapheme: &Grapheme| function(grapheme, seconds)) as _
                }),
        })
    }
}

fn backdrop(camera: &Camera, clear_color: &ClearColor) -> Color {
    match camera.clear_color {
        ClearColorConfig::Custom(color) => color,
        ClearColorConfig::Default | ClearColorConfig::None => clear_color.0,
    }
}

/// For the phase `P` of cameras with the component `C`, and texts of the visibility class `V`.
pub(crate) fn extract_world<P: 'static, C: Component, V: 'static>(
    cameras: Extract<Query<(Entity, &Camera, &GlobalTransform, &VisibleEntities), With<C>>>,
    texts: Extract<Query<Drawn>>,
    time: Extract<Res<Time>>,
    clear_color: Extract<Res<ClearColor>>,
    mut seen: ResMut<SeenTexts<P>>,
) {
    seen.clear();
    let mut last = None;
    for (entity, camera, transform, visible) in &cameras {
        if let Some(lens) = Lens::new(camera, transform).filter(|_| camera.is_active) {
            let behind = backdrop(camera, &clear_color).into();
            // Backwards, the list is in the order of the entities' indices, as stock text is drawn.
            let visible = visible.get(TypeId::of::<V>()).iter().rev();
            let visible = visible
                .filter_map(|&text| texts.get(text).ok()?.seen(&lens, behind, &time, &mut last));
            seen.0.entry(entity).or_default().extend(visible);
        }
    }
}

pub(crate) fn extract_nodes(
    cameras: Extract<Query<(Entity, &Camera, &GlobalTransform)>>,
    texts: Extract<
        Query<(
            Entity,
            Drawn,
            &InheritedVisibility,
            &ComputedUiTargetCamera,
            &ComputedStackIndex,
            Option<&CalculatedClip>,
        )>,
    >,
    time: Extract<Res<Time>>,
    clear_color: Extract<Res<ClearColor>>,
    parents: Extract<Query<&ChildOf>>,
    backgrounds: Extract<Query<&BackgroundColor>>,
    mut seen: ResMut<SeenTexts<TransparentUi>>,
) {
    seen.clear();
    let mut last = None;
    for (entity, camera, transform) in &cameras {
        let Some(lens) = Lens::new(camera, transform).filter(|_| camera.is_active) else {
            continue;
        };
        let visible = texts.iter().filter(|(_, _, visibility, target, ..)| {
            visibility.get() && target.get() == Some(entity)
        });
        let visible = visible.filter_map(|(node, text, _, _, index, clip)| {
            let behind = once(node)
                .chain(parents.iter_ancestors(node))
                .find_map(|node| {
                    backgrounds
                        .get(node)
                        .ok()
                        .filter(|color| color.0.alpha() > 0.5)
                })
                .map_or_else(|| backdrop(camera, &clear_color), |color| color.0);
            Some(Seen {
                position: Vec3::Z * (index.0 as f32 + stack_z_offsets::TEXT),
                clip: clip.map(clip_bounds),
                ..text.seen(&lens, behind.into(), &time, &mut last)?
            })
        });
        seen.0.entry(entity).or_default().extend(visible);
    }
}
