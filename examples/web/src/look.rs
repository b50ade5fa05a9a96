//! The settings of the page's controls.

use gridfit::{Color, GlyphOptions, Hinting, Target};
use wasm_bindgen::prelude::*;

use crate::Result;

/// How text is to look.
#[wasm_bindgen]
pub struct Look {
    pub(crate) size: f32,
    pub(crate) pixel_ratio: f32,
    pub(crate) ink: Color,
    pub(crate) options: GlyphOptions,
}

#[wasm_bindgen]
impl Look {
    /// The hinting mode and the target are named as on gridfit's command line.
    #[wasm_bindgen(constructor)]
    pub fn new(
        size: f32,
        pixel_ratio: f32,
        ink: &str,
        hinting: &str,
        target: &str,
    ) -> Result<Self> {
        let hinting = match hinting {
            "auto" => Hinting::Auto,
            "none" => Hinting::None,
            "vertical" => Hinting::Vertical,
            "full" => Hinting::Full,
            "cleartype" => Hinting::ClearType,
            _ => return Err(JsError::new(&format!("{hinting} is no hinting mode"))),
        };
        let target = match target {
            "gray" => Target::Gray,
            "lcd" => Target::Lcd,
            "mono" => Target::Mono,
            _ => return Err(JsError::new(&format!("{target} is no target"))),
        };
        Ok(Self {
            size,
            pixel_ratio,
            ink: ink.parse()?,
            options: GlyphOptions::new()
                .with_hinting(hinting)
                .with_target(target),
        })
    }
}
