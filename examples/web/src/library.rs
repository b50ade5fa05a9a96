//! The fonts, and laying text out in the chosen one.

use std::sync::Arc;

use gridfit::{Font, Fonts, Layout, Markup, Text};
use wasm_bindgen::prelude::*;

use crate::{Result, look::Look, page::Page};

/// The most faces that are taken from one collection file.
const MAX_FACES: u32 = 64;

/// The built-in fonts and the visitor's. Those that are not chosen serve as fallbacks.
#[wasm_bindgen]
pub struct Library {
    faces: Vec<Font>,
    fonts: Fonts,
    pub(crate) chosen: Font,
}

/// An axis of a variable font.
#[wasm_bindgen(getter_with_clone)]
pub struct Axis {
    pub tag: String,
    pub name: String,
    pub min: f32,
    pub max: f32,
    pub value: f32,
}

#[wasm_bindgen]
impl Library {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Result<Self> {
        let others = [
            dejavu::sans::bold(),
            dejavu::serif::regular(),
            dejavu::serif::italic(),
            dejavu::sans_mono::regular(),
        ];
        let mut faces = vec![Font::embedded()];
        for bytes in others {
            faces.push(Font::from_bytes(bytes)?);
        }
        Ok(Self {
            fonts: faces.iter().cloned().collect(),
            chosen: Font::embedded(),
            faces,
        })
    }

    /// Adds the faces of a file, and returns the place of its first in [`names`](Self::names).
    pub fn add(&mut self, file: Vec<u8>) -> Result<usize> {
        let (file, place) = (Arc::<[u8]>::from(file), self.faces.len());
        let first = Font::from_bytes(file.clone())?;
        let others = 1..first.faces_in_file().min(MAX_FACES);
        let others = others.filter_map(|face| Font::from_bytes_at(file.clone(), face).ok());
        for font in [first].into_iter().chain(others) {
            self.fonts.add(font.clone());
            self.faces.push(font);
        }
        Ok(place)
    }

    pub fn names(&self) -> Vec<String> {
        let name = |font: &Font| match font.style_name() {
            "Book" | "Regular" => font.family_name().to_owned(),
            style => format!("{} {style}", font.family_name()),
        };
        self.faces.iter().map(name).collect()
    }

    pub fn choose(&mut self, place: usize) -> Result<()> {
        let font = self.faces.get(place);
        self.chosen = font
            .ok_or_else(|| JsError::new("there is no such font"))?
            .clone();
        Ok(())
    }

    /// The chosen font's axes.
    pub fn axes(&self) -> Vec<Axis> {
        let shown = self.chosen.axes().into_iter().filter(|axis| !axis.hidden);
        Vec::from_iter(shown.map(|axis| Axis {
            tag: axis.tag,
            name: axis.name,
            min: axis.min,
            max: axis.max,
            value: axis.value,
        }))
    }

    #[wasm_bindgen(js_name = setAxis)]
    pub fn set_axis(&mut self, tag: &str, value: f32) -> Result<()> {
        self.chosen = self.chosen.with_variations(&[(tag, value)])?;
        Ok(())
    }

    /// Markup with a mistake is still shown, with the bad tag as text, and the page names it.
    #[wasm_bindgen(js_name = layOut)]
    pub fn lay_out(
        &mut self,
        source: &str,
        is_markup: bool,
        look: &Look,
        width: f32,
    ) -> Result<Page> {
        if !is_markup {
            return Ok(Page::new(
                self.layout(Text::new(source), look, width)?,
                None,
            ));
        }
        let mut attempt = |markup: Markup| self.layout(markup.parse(source)?, look, width);
        Ok(match attempt(Markup::new()) {
            Ok(layout) => Page::new(layout, None),
            Err(mistake) => Page::new(
                attempt(Markup::new().with_lenient(true))?,
                Some(mistake.to_string()),
            ),
        })
    }
}

impl Library {
    fn layout(&mut self, text: Text, look: &Look, width: f32) -> gridfit::Result<Layout> {
        let text = text
            .with_font(&self.chosen)
            .with_size(look.size)
            .with_color(look.ink)
            .with_options(look.options)
            .with_scale_factor(look.pixel_ratio)
            .with_line_height(1.4)
            .with_width(width.max(1.0));
        self.fonts.layout(&text)
    }
}
