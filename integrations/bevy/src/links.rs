//! Picking for rich text in 2D and 3D, and events for links there and in nodes.

use std::{any::TypeId, ops::Range};

use bevy::{
    camera::visibility::VisibleEntities,
    ecs::system::SystemParam,
    picking::{
        backend::{HitData, PointerHits, ray::RayMap},
        hover::HoverMap,
        pointer::{PointerId, PointerLocation},
    },
    platform::collections::HashMap,
    prelude::*,
};
use gridfit::Tag;

use crate::{
    components::TextReveal,
    drawing::{Shown2d, Shown3d},
    layout::RichTextLayout,
    placement::{Lens, Placed, PlacedItem},
};

/// A pointer has come over a `<link>`. Like the other link events, it goes on to the text's ancestors.
#[derive(EntityEvent, Clone, Debug, PartialEq)]
#[entity_event(propagate, auto_propagate)]
pub struct LinkOver {
    /// The rich text, or the ancestor that the event has reached.
    pub entity: Entity,
    /// The tag's value: `shop` for `<link=shop>`.
    pub link: String,
    /// Which pointer.
    pub pointer: PointerId,
}

/// A pointer has left a `<link>`.
#[derive(EntityEvent, Clone, Debug, PartialEq)]
#[entity_event(propagate, auto_propagate)]
pub struct LinkOut {
    /// The rich text, or the ancestor that the event has reached.
    pub entity: Entity,
    /// The tag's value.
    pub link: String,
    /// Which pointer.
    pub pointer: PointerId,
}

/// A button was pressed and released over one `<link>`.
#[derive(EntityEvent, Clone, Debug, PartialEq)]
#[entity_event(propagate, auto_propagate)]
pub struct LinkClick {
    /// The rich text, or the ancestor that the event has reached.
    pub entity: Entity,
    /// The tag's value.
    pub link: String,
    /// Which pointer.
    pub pointer: PointerId,
    /// Which of its buttons.
    pub button: PointerButton,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Link {
    entity: Entity,
    bytes: Range<usize>,
    value: String,
}

#[derive(SystemParam)]
pub(crate) struct Finder<'w, 's> {
    cameras: Query<'w, 's, (&'static Camera, &'static GlobalTransform)>,
    pointers: Query<'w, 's, (&'static PointerId, &'static PointerLocation)>,
    texts:
        Query<'w, 's, (Placed, Option<&'static TextReveal>, Has<Pickable>), With<RichTextLayout>>,
}

impl Finder<'_, '_> {
    fn position(&self, pointer: PointerId) -> Option<Vec2> {
        let (_, location) = self.pointers.iter().find(|(id, _)| **id == pointer)?;
        Some(location.location()?.position)
    }

    /// A camera, and the physical pixel of its viewport at a logical position on its target.
    fn look(&self, camera: Entity, position: Vec2) -> Option<(Lens, Vec2)> {
        let (camera, transform) = self.cameras.get(camera).ok()?;
        let corner = camera.physical_viewport_rect()?.min.as_vec2();
        let pixel = position * camera.target_scaling_factor()? - corner;
        Some((Lens::new(camera, transform)?, pixel))
    }

    fn link(&self, entity: Entity, camera: Entity, position: Vec2) -> Option<Link> {
        let (text, reveal, _) = self.texts.get(entity).ok()?;
        let (lens, pixel) = self.look(camera, position)?;
        let (point, _) = text.placement(&lens)?.find(pixel, &lens)?;
        link_at(&text, reveal, point).map(|tag| Link {
            entity,
            bytes: tag.range(),
            value: tag.value().unwrap_or_default().into(),
        })
    }
}

/// A link does not count until it has begun to be revealed.
fn link_at<'w>(
    text: &PlacedItem<'w, '_>,
    reveal: Option<&TextReveal>,
    point: Vec2,
) -> Option<&'w Tag> {
    let layout = text.drawing.text.as_ref()?;
    layout.link_at(point.x, point.y).filter(|link| {
        reveal
            .is_none_or(|reveal| reveal.shown > layout.graphemes_before(link.range().start) as f32)
    })
}

/// Reports text in 2D and 3D that is hit on a link, or anywhere in its box if it is `Pickable`.
pub(crate) fn pick(
    rays: Res<RayMap>,
    cameras: Query<(&Camera, &VisibleEntities, Has<Camera3d>)>,
    finder: Finder,
    mut hits: MessageWriter<PointerHits>,
) {
    for (id, ray) in rays.iter() {
        let view =
            (finder.position(id.pointer)).and_then(|position| finder.look(id.camera, position));
        let (Ok((camera, visible, is_3d)), Some((lens, pixel))) = (cameras.get(id.camera), view)
        else {
            continue;
        };
        let hit = |&entity: &Entity| {
            let (text, reveal, is_pickable) = finder.texts.get(entity).ok()?;
            if !is_pickable && text.drawing.text.as_ref()?.tags().is_empty() {
                return None;
            }
            let (point, in_view) = text.placement(&lens)?.find(pixel, &lens)?;
            let is_inside = Rect::from_corners(Vec2::ZERO, text.drawing.size).contains(point);
            (is_pickable && is_inside || link_at(&text, reveal, point).is_some()).then(|| {
                let position = lens.clip_from_world.inverse().project_point3(in_view);
                let depth = (position - ray.origin).dot(*ray.direction);
                (entity, HitData::new(id.camera, depth, Some(position), None))
            })
        };
        let class = match is_3d {
            true => TypeId::of::<Shown3d>(),
            false => TypeId::of::<Shown2d>(),
        };
        let picks = Vec::from_iter(visible.get(class).iter().filter_map(hit));
        if !picks.is_empty() {
            hits.write(PointerHits::new(id.pointer, picks, camera.order as f32));
        }
    }
}

/// Triggers link events from what Bevy's picking has found to be hovered, pressed and clicked.
pub(crate) fn follow_pointers(
    hover_map: Res<HoverMap>,
    finder: Finder,
    mut presses: MessageReader<PointerPress>,
    mut clicks: MessageReader<PointerClick>,
    mut states: Query<&mut RichTextLayout>,
    mut hovered: Local<Vec<(PointerId, Link)>>,
    mut pressed: Local<HashMap<(PointerId, PointerButton, Entity), Link>>,
    mut commands: Commands,
) {
    let mut now = Vec::new();
    for (&pointer, hits) in hover_map.iter() {
        now.extend(hits.iter().filter_map(|(&entity, hit)| {
            Some((
                pointer,
                finder.link(entity, hit.camera, finder.position(pointer)?)?,
            ))
        }));
    }
    for (pointer, old) in hovered.iter().filter(|old| !now.contains(old)) {
        if let Ok(mut state) = states.get_mut(old.entity) {
            state.hovered = None;
            let (entity, link, pointer) = (old.entity, old.value.clone(), *pointer);
            commands.trigger(LinkOut {
                entity,
                link,
                pointer,
            });
        }
    }
    for (pointer, new) in now.iter().filter(|new| !hovered.contains(new)) {
        if let Ok(mut state) = states.get_mut(new.entity) {
            state.hovered = Some(new.bytes.clone());
            let (entity, link, pointer) = (new.entity, new.value.clone(), *pointer);
            commands.trigger(LinkOver {
                entity,
                link,
                pointer,
            });
        }
    }
    *hovered = now;

    for press in presses.read() {
        let key = (press.pointer.id, press.button, press.entity);
        match finder.link(press.entity, press.hit.camera, press.pointer.position) {
            Some(link) => pressed.insert(key, link),
            None => pressed.remove(&key),
        };
    }
    for click in clicks.read() {
        let (entity, pointer, button) = (click.entity, click.pointer.id, click.button);
        let released = finder.link(entity, click.hit.camera, click.pointer.position);
        if let Some(link) = (pressed.remove(&(pointer, button, entity)))
            .filter(|link| Some(link) == released.as_ref())
        {
            let link = link.value;
            commands.trigger(LinkClick {
                entity,
                link,
                pointer,
                button,
            });
        }
    }
    pressed.retain(|&(pointer, _, entity), _| {
        states.contains(entity) && finder.position(pointer).is_some()
    });
}
