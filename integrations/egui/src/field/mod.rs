//! The text field: gridfit's editor as a widget.

mod access;
mod keys;
mod showing;

use egui::{AsIdSalt, FontSelection, IdSalt, Response, Ui, Vec2, Widget, vec2};
use gridfit::{Editor, EditorOptions, Text};

use self::showing::Showing;
use crate::{
    memory::FieldState,
    plugin::{GridfitPlugin, Shared},
    theme,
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
            .with_box(width, most)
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
