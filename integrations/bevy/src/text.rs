//! The three components that show markup.

use bevy::{
    camera::visibility::NoFrustumCulling,
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
    sprite::Anchor,
    ui::ContentSize,
};

use crate::{
    components::Facing,
    drawing::{Drawing, Shown2d, Shown3d},
    layout::{RichTextLayout, Source},
};

/// [Markup](gridfit::Markup) as a UI node. It is measured, stacked and clipped as [`Text`] is.
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[require(Node, ContentSize, TextFont, TextColor, RichTextLayout)]
#[component(on_remove = forget)]
pub struct RichText(pub String);

/// [Markup](gridfit::Markup) for 2D cameras, sorted with sprites by z. A logical pixel is one unit of
/// the world, as in [`Text2d`].
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
// gridfit culls it, and knows how far its effects and animations reach.
#[require(Shown2d, NoFrustumCulling, Anchor, TextFont, TextColor, RichTextLayout)]
#[component(on_remove = forget)]
pub struct RichText2d(pub String);

/// [Markup](gridfit::Markup) for 3D cameras: unlit, tested against depth, and turned as its [`Facing`]
/// says. 100 logical pixels are one unit of the world, before the [`Transform`]'s scale.
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[require(
    Shown3d,
    NoFrustumCulling,
    Anchor,
    Facing,
    TextFont,
    TextColor,
    RichTextLayout
)]
#[component(on_remove = forget)]
pub struct RichText3d(pub String);

macro_rules! markup {
    ($($name:ident),*) => {$(
        impl $name {
            /// Shows markup. Put text that you did not write in [`TextValues`](crate::TextValues).
            pub fn new(markup: impl Into<String>) -> Self {
                Self(markup.into())
            }
        }

        impl Source for $name {
            fn markup(&self) -> &str {
                &self.0
            }
        }
    )*};
}
markup!(RichText, RichText2d, RichText3d);

/// Required components outlast the one that required them.
fn forget(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    if let Some(mut drawing) = world.get_mut::<Drawing>(entity) {
        *drawing = default();
    }
    if let Some(mut layout) = world.get_mut::<RichTextLayout>(entity) {
        *layout = default();
    }
    if let Some(mut size) = world.get_mut::<ContentSize>(entity) {
        size.clear();
    }
}
