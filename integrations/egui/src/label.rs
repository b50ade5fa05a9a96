//! The label: markup that wraps, can be selected, and has links.

use std::ops::Range;

use egui::{
    Color32, CursorIcon, Event, FontSelection, Key, OpenUrl, Pos2, Rect, Response, Role, Sense,
    TextWrapMode, Ui, Widget, WidgetInfo, emath::GuiRounding,
};
use gridfit::{Align, Cursor, Item, Layout, Style, Tag, Text};

use crate::{
    memory::Selected,
    plugin::{GridfitPlugin, Shared},
    pointer::{self, Gesture},
    theme::{self, placed},
};

/// What `Markup::fill` puts around a value, and what stands for an icon.
const NOT_COPIED: [char; 4] = ['\u{2060}', '\u{2068}', '\u{2069}', '\u{fffc}'];
/// The links that are opened for a label that is added with [`Ui::add`].
const SCHEMES: [&str; 3] = ["https://", "http://", "mailto:"];

/// Text that is drawn by gridfit, in the place of an [`egui::Label`].
///
/// With [`Ui::add`], a click opens a link to the web or to an e-mail address. With
/// [`show`](Self::show), every link is yours to act on.
///
/// ```
/// # fn ui(ui: &mut egui::Ui) {
/// let label = egui_gridfit::Label::new("<b>Sold out.</b> <link=shop>Try the other shop</link>");
/// if let Some(target) = label.show(ui).clicked_link {
///     assert_eq!(target, "shop");
/// }
/// # }
/// ```
#[must_use = "add it with `ui.add` or `show`"]
pub struct Label {
    source: Source,
    font: Option<FontSelection>,
    color: Option<Color32>,
    wrap_mode: Option<TextWrapMode>,
    selectable: Option<bool>,
    sense: Sense,
}

enum Source {
    Markup(String),
    Text(Box<Text>),
}

/// What happened to a [`Label`] in this frame.
#[derive(Debug)]
#[non_exhaustive]
pub struct LabelOutput {
    /// That of the whole label.
    pub response: Response,
    /// The target of a link that was clicked, or chosen by the keyboard or a screen reader.
    pub clicked_link: Option<String>,
    /// The target of the link under the pointer.
    pub hovered_link: Option<String>,
}

impl Label {
    /// A label of gridfit's markup. Never paste a user's text into that: see [`Self::from_text`].
    pub fn new(markup: impl Into<String>) -> Self {
        Self::of(Source::Markup(markup.into()))
    }

    /// A label of a string, in which nothing is a tag.
    pub fn plain(text: impl Into<String>) -> Self {
        Self::from_text(Text::new(text))
    }

    /// A label of styled text, such as [`gridfit::Markup::fill`] gives. The label sets its size,
    /// colour and width, and its spans and tags lie over those.
    pub fn from_text(text: Text) -> Self {
        Self::of(Source::Text(Box::new(text)))
    }

    fn of(source: Source) -> Self {
        Self {
            source,
            font: None,
            color: None,
            wrap_mode: None,
            selectable: None,
            sense: Sense::hover(),
        }
    }

    /// Sets an [`egui::TextStyle`] or an [`egui::FontId`], in place of the theme's body text.
    pub fn font(mut self, font: impl Into<FontSelection>) -> Self {
        self.font = Some(font.into());
        self
    }

    /// Sets the colour, in place of the theme's.
    pub fn color(mut self, color: Color32) -> Self {
        self.color = Some(color);
        self
    }

    /// Wraps, truncates or extends text that is too wide. The default is [`Ui::wrap_mode`].
    pub fn wrap_mode(mut self, wrap_mode: TextWrapMode) -> Self {
        self.wrap_mode = Some(wrap_mode);
        self
    }

    /// Whether the text can be selected. The default is the theme's.
    pub fn selectable(mut self, selectable: bool) -> Self {
        self.selectable = Some(selectable);
        self
    }

    /// Makes the label respond to clicks or drags.
    pub fn sense(mut self, sense: Sense) -> Self {
        self.sense = sense;
        self
    }

    /// Adds the label, and says what happened to its links.
    pub fn show(self, ui: &mut Ui) -> LabelOutput {
        let selectable = self
            .selectable
            .unwrap_or(ui.style().interaction.selectable_labels);
        let mut sense = self.sense;
        if selectable {
            sense |= pointer::selecting(ui, false) - Sense::FOCUSABLE;
        }
        if ui.memory(|memory| memory.options.screen_reader) {
            sense |= Sense::FOCUSABLE;
        }
        let plugin = GridfitPlugin::of(ui.ctx());
        let mut shared = plugin.lock();
        let output = |response| LabelOutput {
            response,
            clicked_link: None,
            hovered_link: None,
        };
        let layout = match self.lay_out(ui, &mut shared) {
            Ok(layout) => layout,
            Err(error) => return output(theme::show_error(ui, &error)),
        };
        let lines = layout
            .lines()
            .iter()
            .map(|line| placed(line.bounds(), Pos2::ZERO));
        let bounds = lines.reduce(Rect::union).unwrap_or(Rect::ZERO);
        let (rect, response) = ui.allocate_exact_size(bounds.size().round_ui(), sense);
        let origin = rect.min - bounds.min.to_vec2();
        response.widget_info(|| WidgetInfo::labeled(Role::Label, ui.is_enabled(), layout.text()));

        if selectable && let Some(range) = shared.select(ui, &response, &layout, origin) {
            for part in layout.selection(range) {
                let fill = ui.visuals().selection.bg_fill;
                ui.painter().rect_filled(placed(part, origin), 0.0, fill);
            }
        }
        if ui.is_rect_visible(rect) {
            let mut item = Item::new(&layout);
            if layout.is_animated() {
                // An hour of seconds keeps its precision in `f32`.
                item = item.with_time((ui.input(|input| input.time) % 3600.0) as f32);
                ui.ctx().request_repaint();
            }
            shared.paint(ui.painter(), origin, |[x, y]| [item.at(x, y)]);
        }
        drop(shared);

        let mut output = output(response);
        for (index, link) in layout.tags().iter().filter(is_link).enumerate() {
            output.add_link(ui, &layout, origin, (index, link));
        }
        if layout.is_truncated() {
            let whole = Self::plain(layout.text()).wrap_mode(TextWrapMode::Wrap);
            output.response = output.response.on_hover_ui(|ui| drop(whole.show(ui)));
        }
        output
    }

    fn lay_out(self, ui: &Ui, shared: &mut Shared) -> gridfit::Result<Layout> {
        let text = match self.source {
            Source::Markup(markup) => shared.markup.parse(&markup)?,
            Source::Text(text) => *text,
        };
        let color = self.color.unwrap_or(ui.visuals().text_color());
        let mut text = shared.themed(text, &theme::font_id(ui, self.font), color);
        let link_style = Style::new().with_color(theme::color(ui.visuals().hyperlink_color));
        for link in Vec::from_iter(text.tags().iter().filter(is_link).map(Tag::range)) {
            text = text.with_span(link, link_style.clone());
        }
        text = match ui.layout().horizontal_placement() {
            egui::Align::Min => text,
            egui::Align::Center => text.with_align(Align::Center),
            egui::Align::Max => text.with_align(Align::Right),
        };
        // Text that fits keeps its layout while a window is resized.
        let text = text.with_scale_factor(ui.pixels_per_point());
        let (layout, width) = (shared.layout(&text)?, ui.available_width().max(1.0));
        match self.wrap_mode.unwrap_or(ui.wrap_mode()) {
            _ if layout.width() <= width + 0.05 => Ok(layout),
            TextWrapMode::Extend => Ok(layout),
            TextWrapMode::Wrap => shared.layout(&text.with_width(width + 0.05)),
            TextWrapMode::Truncate => shared.layout(&text.with_width(width).with_max_lines(1)),
        }
    }
}

impl Widget for Label {
    fn ui(self, ui: &mut Ui) -> Response {
        let output = self.show(ui);
        let is_address = |target: &String| SCHEMES.iter().any(|scheme| target.starts_with(scheme));
        if let Some(url) = output.clicked_link.filter(is_address) {
            let new_tab = ui.input(|input| input.modifiers.any());
            ui.ctx().open_url(OpenUrl { url, new_tab });
        }
        output.response
    }
}

fn is_link(tag: &&Tag) -> bool {
    tag.name() == "link"
}

impl LabelOutput {
    /// Each rectangle of a link is a widget, of which the first takes the focus.
    fn add_link(&mut self, ui: &Ui, layout: &Layout, origin: Pos2, (index, link): (usize, &Tag)) {
        let target = link.value().unwrap_or_default();
        let rects = layout.rects(link.range());
        let parts = Vec::from_iter(rects.iter().enumerate().map(|(part, &rect)| {
            let sense = if part == 0 {
                Sense::click()
            } else {
                Sense::CLICK
            };
            ui.interact(
                placed(rect, origin),
                self.response.id.with((index, part)),
                sense,
            )
        }));
        let Some(first) = parts.first() else { return };
        first.widget_info(|| {
            WidgetInfo::labeled(Role::Link, ui.is_enabled(), &layout.text()[link.range()])
        });
        ui.ctx()
            .accesskit_node_builder(first.id, |node| node.set_url(target));
        if parts.iter().any(Response::clicked) {
            self.clicked_link = Some(target.into());
        }
        let is_hovered = parts.iter().any(Response::hovered);
        if is_hovered {
            self.hovered_link = Some(target.into());
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        for Response { rect, .. } in parts.iter().filter(|_| is_hovered || first.has_focus()) {
            let stroke = egui::Stroke::new(1.0, ui.visuals().hyperlink_color);
            ui.painter()
                .hline(rect.x_range(), rect.bottom() - 1.0, stroke);
        }
    }
}

impl Shared {
    /// Follows the pointer and the keys, and returns what is selected in this label.
    fn select(
        &mut self,
        ui: &Ui,
        response: &Response,
        layout: &Layout,
        origin: Pos2,
    ) -> Option<Range<usize>> {
        let (id, text) = (response.id, layout.text());
        if response.hovered() {
            ui.ctx().set_cursor_icon(CursorIcon::Text);
        }
        self.selected
            .take_if(|selected| selected.id == id && selected.text != text);
        let hit = |at: Pos2| layout.hit(at.x - origin.x, at.y - origin.y);
        let own = self.selected.as_mut().filter(|selected| selected.id == id);
        match (self.clicks.gesture(ui, response), own) {
            (
                Some(Gesture::Press {
                    at, extend: true, ..
                }),
                Some(selected),
            ) => selected.caret = hit(at).offset,
            (Some(Gesture::Drag { to, count: 1 }), Some(selected)) => {
                selected.caret = hit(to).offset;
                if !ui.clip_rect().contains(to) {
                    ui.scroll_to_rect(placed(layout.caret(selected.caret), origin), None);
                }
            }
            (Some(Gesture::Press { at, count, .. }), _) => {
                let Range {
                    start: anchor,
                    end: caret,
                } = unit_at(layout, hit(at), count);
                self.selected = Some(Selected {
                    id,
                    text: text.into(),
                    anchor,
                    caret,
                });
                ui.memory_mut(|memory| memory.focused().map(|id| memory.surrender_focus(id)));
            }
            (None, Some(_))
                if ui.input(|input| {
                    input.pointer.primary_pressed() || input.key_pressed(Key::Escape)
                }) =>
            {
                self.selected = None
            }
            _ => {}
        }
        let selected = self
            .selected
            .as_mut()
            .filter(|selected| selected.id == id)?;
        let has_keys = ui.memory(|memory| memory.focused().is_none_or(|focused| focused == id));
        if has_keys && ui.input(|input| input.modifiers.command && input.key_pressed(Key::A)) {
            (selected.anchor, selected.caret) = (0, text.len());
        }
        let range = selected.anchor.min(selected.caret)..selected.anchor.max(selected.caret);
        let is_copy = |event: &Event| matches!(event, Event::Copy | Event::Cut);
        if has_keys && !range.is_empty() && ui.input(|input| input.events.iter().any(is_copy)) {
            ui.ctx()
                .copy_text(text[range.clone()].replace(NOT_COPIED, ""));
        }
        Some(range)
    }
}

/// What so many clicks select: nothing, a word or a paragraph.
fn unit_at(layout: &Layout, cursor: Cursor, clicks: u32) -> Range<usize> {
    let (text, offset) = (layout.text(), cursor.offset);
    match clicks {
        1 => offset..offset,
        2 => layout.word_at(cursor),
        _ => {
            let start = text[..offset].rfind('\n').map_or(0, |before| before + 1);
            start
                ..text[offset..]
                    .find('\n')
                    .map_or(text.len(), |end| offset + end)
        }
    }
}
