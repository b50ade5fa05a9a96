//! The text field: gridfit's editor as a widget.

mod access;
mod keys;

use egui::{
    AsIdSalt, CursorIcon, EventFilter, FontSelection, IMEPurpose, Id, IdSalt, Rect, Response,
    StrokeKind, Ui, Vec2, Widget, emath::GuiRounding, output::IMEOutput,
    text_selection::visuals::paint_text_cursor, vec2,
};
use gridfit::{EditCommand, Editor, EditorOptions, Fonts, Text};

use self::keys::Request;
use crate::{
    memory::FieldState,
    plugin::{GridfitPlugin, Shared},
    pointer::{self, Gesture},
    theme::{self, placed},
};

/// Between the frame and the text.
const MARGIN: Vec2 = vec2(4.0, 2.0);

/// A field for typing in any script, in the place of an [`egui::TextEdit`].
///
/// ```
/// # fn ui(ui: &mut egui::Ui, message: &mut String) {
/// let response = ui.add(egui_gridfit::TextField::singleline(message).hint_text("Say something"));
/// if response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
///     message.clear();
/// }
/// # }
/// ```
#[must_use = "add it with `ui.add`"]
pub struct TextField<'a> {
    buffer: Buffer<'a>,
    settings: Settings,
}

enum Buffer<'a> {
    String(&'a mut String),
    Editor(&'a mut Editor),
}

#[derive(Default)]
struct Settings {
    id_salt: Option<IdSalt>,
    font: Option<FontSelection>,
    hint: String,
    width: Option<f32>,
    rows: usize,
    max_rows: Option<usize>,
    char_limit: Option<usize>,
    is_single_line: bool,
    is_password: bool,
    is_read_only: bool,
}

impl<'a> TextField<'a> {
    /// One line, which scrolls sideways. Enter gives up the focus.
    pub fn singleline(text: &'a mut String) -> Self {
        let mut field = Self::multiline(text);
        field.settings.is_single_line = true;
        field
    }

    /// Lines that wrap, in a box that grows with them.
    pub fn multiline(text: &'a mut String) -> Self {
        Self::of(Buffer::String(text))
    }

    /// Like [`Self::multiline`], on an editor that you keep: for highlighting, or for a long
    /// document, which is then never copied. The field sets the editor's options.
    pub fn editor(editor: &'a mut Editor) -> Self {
        Self::of(Buffer::Editor(editor))
    }

    fn of(buffer: Buffer<'a>) -> Self {
        Self {
            buffer,
            settings: Settings {
                rows: 4,
                ..Settings::default()
            },
        }
    }

    /// Names the field, so that it keeps its focus and history when widgets before it come and go.
    pub fn id_salt(mut self, id_salt: impl AsIdSalt) -> Self {
        self.settings.id_salt = Some(IdSalt::new(id_salt));
        self
    }

    /// Sets an [`egui::TextStyle`] or an [`egui::FontId`], in place of the theme's body text.
    pub fn font(mut self, font: impl Into<FontSelection>) -> Self {
        self.settings.font = Some(font.into());
        self
    }

    /// Sets what is shown while there is no text.
    pub fn hint_text(mut self, hint: impl Into<String>) -> Self {
        self.settings.hint = hint.into();
        self
    }

    /// Sets the width, if there is so much room. Infinity takes all of it.
    pub fn desired_width(mut self, width: f32) -> Self {
        self.settings.width = Some(width);
        self
    }

    /// Sets the least height of a field of many lines; 4 by default.
    pub fn desired_rows(mut self, rows: usize) -> Self {
        self.settings.rows = rows;
        self
    }

    /// Stops the box growing at a height, past which the text scrolls. Only what is in the box is
    /// laid out, so a long document needs this.
    pub fn max_rows(mut self, rows: usize) -> Self {
        self.settings.max_rows = Some(rows);
        self
    }

    /// Limits what can be typed or pasted to a number of `char`s.
    pub fn char_limit(mut self, limit: usize) -> Self {
        self.settings.char_limit = Some(limit);
        self
    }

    /// Shows one line of bullets. Neither the clipboard nor a screen reader gets the text.
    pub fn password(mut self, is_password: bool) -> Self {
        self.settings.is_password = is_password;
        self
    }

    /// Lets the text be selected and copied, but not changed.
    pub fn read_only(mut self, is_read_only: bool) -> Self {
        self.settings.is_read_only = is_read_only;
        self
    }
}

impl Widget for TextField<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let Self {
            buffer,
            mut settings,
        } = self;
        settings.is_single_line |= settings.is_password;
        let id = settings
            .id_salt
            .map_or(ui.next_auto_id().with("field"), |salt| {
                ui.scope_id().with_salt(salt)
            });
        let plugin = GridfitPlugin::of(ui.ctx());
        let mut shared = plugin.lock();
        let mut state = shared.fields.remove(&id).unwrap_or_default();
        let result = settings
            .options(ui, &mut shared)
            .and_then(|(options, size)| {
                let mut show = |editor: &mut Editor, state: &mut FieldState| {
                    editor.set_options(options.clone());
                    let (shared, settings) = (&mut *shared, &settings);
                    Showing {
                        id,
                        settings,
                        editor,
                        state,
                        shared,
                        is_changed: false,
                        has_acted: false,
                    }
                    .show(ui, size)
                };
                let text = match buffer {
                    Buffer::Editor(editor) => return show(editor, &mut state),
                    Buffer::String(text) => text,
                };
                let own = state.own.take().filter(|(_, seen)| seen == text);
                state.has_caret &= own.is_some();
                let (mut editor, mut seen) =
                    own.unwrap_or_else(|| (Editor::new(text, options.clone()), text.clone()));
                let response = show(&mut editor, &mut state)?;
                if response.changed() {
                    seen = editor.text();
                    text.clone_from(&seen);
                }
                state.own = Some((editor, seen));
                Ok(response)
            });
        state.last_frame = shared.frame;
        shared.fields.insert(id, state);
        result.unwrap_or_else(|error| theme::show_error(ui, &error))
    }
}

impl Settings {
    /// The editor's options, and the least size of its box.
    fn options(&mut self, ui: &Ui, shared: &mut Shared) -> gridfit::Result<(EditorOptions, Vec2)> {
        let (visuals, scale) = (ui.visuals(), ui.pixels_per_point());
        let color = visuals
            .override_text_color
            .unwrap_or(visuals.widgets.inactive.text_color());
        let style = shared.style(&theme::font_id(ui, self.font.take()), color);
        let row = shared
            .layout(
                &Text::new("x")
                    .with_style(style.clone())
                    .with_scale_factor(scale),
            )?
            .height();
        let wanted = match ui.layout().horizontal_justify() {
            true => f32::INFINITY,
            false => self.width.unwrap_or(ui.spacing().text_edit_width),
        };
        let width = (wanted.min(ui.available_width()) - 2.0 * MARGIN.x).clamp(row, 1e6);
        let most = match self.is_single_line {
            true => row,
            false => self
                .max_rows
                .map_or(f32::INFINITY, |rows| rows.max(1) as f32 * row),
        };
        let options = EditorOptions::new()
            .with_size(width, most)
            .with_style(style)
            .with_scale_factor(scale)
            .with_single_line(self.is_single_line)
            .with_password(self.is_password)
            .with_read_only(self.is_read_only)
            .with_placeholder(&self.hint)
            .with_max_length(self.char_limit)
            .with_selection_color(theme::color(visuals.selection.bg_fill));
        Ok((
            options,
            vec2(width, most.min(self.rows.max(1) as f32 * row)),
        ))
    }
}

/// A field during one frame.
struct Showing<'a> {
    id: Id,
    settings: &'a Settings,
    editor: &'a mut Editor,
    state: &'a mut FieldState,
    shared: &'a mut Shared,
    is_changed: bool,
    has_acted: bool,
}

impl Showing<'_> {
    fn show(mut self, ui: &mut Ui, least: Vec2) -> gridfit::Result<Response> {
        if self.state.revision != self.shared.revision {
            self.state.revision = self.shared.revision;
            self.editor.refresh();
        }
        let has_focus = ui.is_enabled() && ui.memory(|memory| memory.has_focus(self.id));
        // As in egui's own fields, typing starts at the end of a line that the program has set.
        if has_focus
            && self.settings.is_single_line
            && !std::mem::replace(&mut self.state.has_caret, true)
        {
            self.apply(ui, EditCommand::Move(gridfit::Movement::End))?;
        }
        if has_focus {
            self.read_keys(ui)?;
        } else if self.editor.is_composing() {
            self.editor
                .apply(&mut self.shared.fonts, EditCommand::CancelPreedit)?;
        }
        if ui.is_enabled() {
            self.obey_screen_reader(ui)?;
        }
        let height = self
            .editor
            .view(&mut self.shared.fonts)?
            .height()
            .max(least.y);
        let (_, rect) = ui.allocate_space((vec2(least.x, height) + 2.0 * MARGIN).round_ui());
        let mut response = ui.interact(rect, self.id, pointer::selecting(ui, has_focus));
        response.flags -= egui::response::Flags::FAKE_PRIMARY_CLICKED;
        let inner = rect.shrink2(MARGIN);
        self.read_pointer(ui, &response, inner)?;
        if self.is_changed {
            response.mark_changed();
        }
        self.paint(ui, &response, inner)?;
        self.describe(ui, &response, inner)?;
        Ok(response)
    }

    fn apply(&mut self, ui: &Ui, command: EditCommand) -> gridfit::Result<()> {
        let outcome = self.editor.apply(&mut self.shared.fonts, command)?;
        self.is_changed |= outcome.change.is_some();
        self.has_acted = true;
        if let Some(copied) = outcome.copied {
            ui.ctx().copy_text(copied);
        }
        Ok(())
    }

    fn read_keys(&mut self, ui: &Ui) -> gridfit::Result<()> {
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(self.id, filter));
        let owns_ime = ui.memory(|memory| memory.owns_ime_events(self.id));
        if !owns_ime && self.editor.is_composing() {
            self.apply(ui, EditCommand::CancelPreedit)?;
        }
        let is_mac = ui.ctx().os() == egui::os::OperatingSystem::Mac;
        for event in ui.input(|input| input.filtered_events(&filter)) {
            // An input method that is composing has the keys.
            let is_meant = match event {
                egui::Event::Ime(_) => owns_ime,
                egui::Event::Key { .. } => !self.editor.is_composing(),
                _ => true,
            };
            match keys::request(event, is_mac).filter(|_| is_meant) {
                Some(Request::Enter) if self.settings.is_single_line => {
                    ui.memory_mut(|memory| memory.surrender_focus(self.id));
                    break;
                }
                Some(Request::Enter) => self.apply(ui, EditCommand::Insert("\n".into()))?,
                Some(Request::Edit(command)) => self.apply(ui, command)?,
                Some(Request::DeleteAround(chars)) if !self.settings.is_read_only => {
                    self.delete_around(chars)
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn delete_around(&mut self, [before, after]: [usize; 2]) {
        let selected = self.editor.selection().range();
        let following = self
            .editor
            .slice(selected.end..selected.end.saturating_add(after.saturating_mul(4)));
        let preceding = self
            .editor
            .slice(selected.start.saturating_sub(before.saturating_mul(4))..selected.start);
        let after: usize = following.chars().take(after).map(char::len_utf8).sum();
        let before: usize = preceding
            .chars()
            .rev()
            .take(before)
            .map(char::len_utf8)
            .sum();
        for range in [
            selected.end..selected.end + after,
            selected.start - before..selected.start,
        ] {
            self.is_changed |= !range.is_empty() && self.editor.replace(range, "").is_some();
        }
    }

    fn read_pointer(&mut self, ui: &Ui, response: &Response, inner: Rect) -> gridfit::Result<()> {
        match self.shared.clicks.gesture(ui, response) {
            Some(Gesture::Press { at, count, extend }) => {
                response.request_focus();
                self.state.has_caret = true;
                if self.editor.is_composing() {
                    ui.memory_mut(|memory| memory.interrupt_ime());
                }
                let at = (at - inner.min).into();
                self.apply(ui, EditCommand::Click { at, count, extend })?;
            }
            Some(Gesture::Drag { to, .. }) => {
                self.apply(ui, EditCommand::Drag((to - inner.min).into()))?;
                // Outside the box, the text scrolls for as long as the button is held.
                ui.ctx().request_repaint();
            }
            None => {}
        }
        if !response.hovered() {
            return Ok(());
        }
        ui.ctx().set_cursor_icon(CursorIcon::Text);
        ui.output_mut(|output| output.mutable_text_under_cursor = !self.settings.is_read_only);
        let wheel = ui.input(|input| input.smooth_scroll_delta);
        if wheel != Vec2::ZERO {
            let fonts = &mut self.shared.fonts;
            let place = |editor: &mut Editor, fonts: &mut Fonts| {
                editor.view(fonts).map(|view| {
                    view.paragraphs()
                        .first()
                        .map(|first| (first.index, first.position))
                })
            };
            let before = place(self.editor, fonts)?;
            self.editor
                .apply(fonts, EditCommand::ScrollBy((-wheel).into()))?;
            // What the field cannot use is left for a scroll area around it.
            if place(self.editor, fonts)? != before {
                ui.input_mut(|input| input.smooth_scroll_delta = Vec2::ZERO);
            }
        }
        Ok(())
    }

    fn paint(&mut self, ui: &Ui, response: &Response, inner: Rect) -> gridfit::Result<()> {
        let view = self.editor.view(&mut self.shared.fonts)?;
        let (now, caret) = (
            ui.input(|input| input.time),
            view.caret().map(|caret| placed(caret, inner.min)),
        );
        if self.has_acted || response.gained_focus() {
            self.state.last_action = now;
            if let Some(caret) = caret {
                ui.scroll_to_rect(caret.expand2(MARGIN), None);
            }
        }
        let has_focus = ui.memory(|memory| memory.has_focus(self.id));
        if has_focus
            && !self.settings.is_read_only
            && ui.memory(|memory| memory.owns_ime_events(self.id))
        {
            let to_global = ui
                .ctx()
                .layer_transform_to_global(ui.layer_id())
                .unwrap_or_default();
            let ime = IMEOutput {
                purpose: if self.settings.is_password {
                    IMEPurpose::Password
                } else {
                    IMEPurpose::Normal
                },
                rect: to_global * inner,
                cursor_rect: to_global * placed(view.candidate_area(), inner.min),
                should_interrupt_composition: false,
            };
            ui.output_mut(|output| output.ime = Some(ime));
        }
        if !ui.is_rect_visible(response.rect) {
            return Ok(());
        }
        let (visuals, look) = (ui.visuals(), ui.style().interact(response));
        let stroke = if has_focus {
            visuals.selection.stroke
        } else {
            look.bg_stroke
        };
        let fill = visuals.text_edit_bg_color();
        ui.painter().rect(
            response.rect,
            look.corner_radius,
            fill,
            stroke,
            StrokeKind::Inside,
        );

        // As in egui's own fields, only the one with the focus shows its selection.
        let painter = ui.painter_at(inner.expand2(vec2(1.0, MARGIN.y)));
        self.shared.paint(&painter, inner.min, |[x, y]| {
            let is_text = |item: &gridfit::Item| {
                (view.paragraphs().iter())
                    .any(|paragraph| std::ptr::eq(&paragraph.layout, item.layout()))
            };
            view.items(x, y)
                .skip_while(move |item| !has_focus && !is_text(item))
        });
        if let Some(caret) = caret.filter(|_| response.has_focus()) {
            let line = Rect::from_min_max(caret.center_top(), caret.center_bottom());
            paint_text_cursor(ui, &painter, line, now - self.state.last_action);
        }
        Ok(())
    }
}
