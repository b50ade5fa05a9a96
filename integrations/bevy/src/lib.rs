#![doc = include_str!("../README.md")]
#![allow(
    clippy::type_complexity,
    clippy::too_many_arguments,
    reason = "a system's parameters are its declaration"
)]

mod components;
mod drawing;
mod extract;
mod fonts;
mod inputs;
mod layout;
mod links;
mod node;
mod placement;
mod plugin;
mod render;
mod reveal;
mod stock;
mod text;

pub use components::*;
pub use fonts::Gridfit;
/// gridfit, in the version that this crate uses.
#[doc(no_inline)]
pub use gridfit;
pub use layout::RichTextLayout;
pub use links::{LinkClick, LinkOut, LinkOver};
pub use plugin::{GridfitPlugin, GridfitSystems};
pub use reveal::RevealFinished;
pub use text::{RichText, RichText2d, RichText3d};

/// The plug-in, its components and its events.
pub mod prelude {
    pub use crate::{
        Gridfit, GridfitPlugin, LinkClick, LinkOut, LinkOver, RevealFinished, RichText, RichText2d,
        RichText3d, RichTextLayout, components::*,
    };
}
