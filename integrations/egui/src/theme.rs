//! egui's fonts, colours and rectangles as gridfit's.

use egui::{Color32, FontFamily, FontId, FontSelection, Pos2, Rect, Response, Ui, vec2};
use gridfit::{Color, Style, Text};

use crate::plugin::Shared;

pub(crate) fn color(color: Color32) -> Color {
    color.to_srgba_unmultiplied().into()
}

/// A rectangle of a layout whose origin is at a point.
pub(crate) fn placed(rect: gridfit::Rect, origin: Pos2) -> Rect {
    Rect::from_min_size(origin + vec2(rect.x, rect.y), vec2(rect.width, rect.height))
}

/// In place of a widget whose text cannot be laid out.
pub(crate) fn show_error(ui: &mut Ui, error: &gridfit::Error) -> Response {
    ui.colored_label(ui.visuals().error_fg_color, error.to_string())
}

pub(crate) fn font_id(ui: &Ui, font: Option<FontSelection>) -> FontId {
    font.unwrap_or_default().resolve(ui.style())
}

impl Shared {
    /// Nothing for the default font, which also stands in for a family that the fonts lack.
    fn family(&mut self, family: &FontFamily) -> Option<&str> {
        let name = match (self.families.get(family), family) {
            (Some(name), _) => name.as_str(),
            (None, FontFamily::Proportional) => return None,
            (None, FontFamily::Monospace) => "monospace",
            (None, FontFamily::Name(name)) => name,
        };
        if !self.is_installed.contains_key(name) {
            let is_installed = self.fonts.find(&Style::new().with_family(name)).is_ok();
            self.is_installed.insert(name.into(), is_installed);
        }
        let (name, &is_installed) = self.is_installed.get_key_value(name)?;
        is_installed.then_some(name.as_str())
    }

    pub fn style(&mut self, font: &FontId, ink: Color32) -> Style {
        let style = Style::new().with_size(font.size).with_color(color(ink));
        match self.family(&font.family) {
            Some(family) => style.with_family(family),
            None => style,
        }
    }

    /// The text in a font and a colour, which its spans and tags lie over.
    pub fn themed(&mut self, text: Text, font: &FontId, ink: Color32) -> Text {
        let text = text.with_size(font.size).with_color(color(ink));
        match self.family(&font.family) {
            Some(family) => text.with_family(family),
            None => text,
        }
    }
}
