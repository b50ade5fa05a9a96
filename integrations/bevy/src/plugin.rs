//! The plug-in, and the order of its systems.

use bevy::{
    app::PropagateSet,
    camera::CameraUpdateSystems,
    picking::{PickingSystems, backend::ray::RayMap, hover::HoverMap},
    prelude::*,
    render::RenderApp,
    ui::UiSystems,
};
use gridfit::{Markup, RenderOptions};

use crate::{
    drawing::Shown2d,
    fonts::{self, Gridfit},
    layout, links, render, reveal,
    stock::{self, Adopted},
    text::{RichText, RichText2d, RichText3d},
};

/// Draws stock and rich text with gridfit. Add it before any text is spawned.
#[derive(Clone, Debug)]
pub struct GridfitPlugin {
    /// Whether to draw [`Text`] and [`Text2d`] too. It is on by default.
    pub stock_text: bool,
    /// Whether rich text may use installed fonts, given the feature `system-fonts`. It is on by default.
    pub system_fonts: bool,
    /// The named styles, icons and tags of rich text. By default it is lenient: a bad tag shows as text.
    pub markup: Markup,
    /// The atlas's budget, gamma and contrast.
    pub options: RenderOptions,
}

impl Default for GridfitPlugin {
    fn default() -> Self {
        Self {
            stock_text: true,
            system_fonts: true,
            markup: Markup::new().with_lenient(true),
            options: RenderOptions::new(),
        }
    }
}

/// The systems that finish the layout of rich text, in [`PostUpdate`]. To be shown in the same frame, a
/// change must come before [`UiSystems::Content`].
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct GridfitSystems;

impl Plugin for GridfitPlugin {
    fn build(&self, app: &mut App) {
        let before_ui_layout = (
            fonts::follow_assets,
            layout::lay_out::<RichText>,
            layout::lay_out::<RichText2d>,
            layout::lay_out::<RichText3d>,
        );
        let after_ui_layout = (layout::fill_nodes, layout::publish, reveal::advance);
        app.insert_resource(Gridfit::new(self.markup.clone(), self.system_fonts))
            .add_systems(
                PostUpdate,
                (
                    (before_ui_layout.chain().in_set(UiSystems::Content))
                        .after(CameraUpdateSystems)
                        .after(PropagateSet::<TextFont>::default()),
                    (after_ui_layout.chain().in_set(GridfitSystems)).after(UiSystems::Layout),
                )
                    .chain(),
            )
            .add_systems(
                PreUpdate,
                (
                    (links::pick.in_set(PickingSystems::Backend)).run_if(resource_exists::<RayMap>),
                    (links::follow_pointers.in_set(PickingSystems::PostHover))
                        .run_if(resource_exists::<HoverMap>),
                ),
            );
        app.add_systems(Last, stock::warn_of_misuse);
        if self.stock_text {
            app.register_required_components::<Text, Adopted>()
                .register_required_components::<Text2d, Adopted>()
                .register_required_components::<Text2d, Shown2d>()
                .add_systems(First, stock::give_back)
                .add_systems(Last, (stock::drop_unused_atlases, stock::adopt).chain());
        }
    }

    fn finish(&self, app: &mut App) {
        let stats = app.world().resource::<Gridfit>().stats.clone();
        if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
            render::build(render_app, self.options, stats);
        }
    }
}
