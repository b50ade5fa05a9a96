//! A field during one frame: its keys, its pointer and its paint.

use egui::{
    CursorIcon, EventFilter, IMEPurpose, Id, Rect, Response, StrokeKind, Ui, Vec2,
    emath::GuiRounding, output::IMEOutput, text_selection::visuals::paint_text_cursor, vec2,
};
use gridfit::{EditCommand, Editor, Fonts};

use super::{
    MARGIN, Settings,
    keys::{self, Request},
};
use crate::{
    memory::FieldState,
    plugin::Shared,
    pointer::{self, Gesture},
    theme::placed,
};

pub(super) struct Showing<'a> {
    pub id: Id,
    pub settings: &'a Settings,
    pub editor: &'a mut Editor,
    pub state: &'a mut FieldState,
    pub shared: &'a mut Shared,
    pub is_changed: bool,
    pub has_acted: bool,
}

impl Showing<'_> {
    pub fn show(mut self, ui: &mut Ui, least: Vec2) -> gridfit::Result<Response> {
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

    pub fn apply(&mut self, ui: &Ui, command: EditCommand) -> gridfit::Result<()> {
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
