//! The field as AccessKit's nodes, and a screen reader's requests as commands.

use egui::{
    Event, Rect, Response, Ui, UiBuilder, WidgetInfo,
    accesskit::{self, Action, ActionData, Node, Role, TextDirection, TextPosition, TextSelection},
};
use gridfit::{AccessibleRun, EditCommand, Selection};

use super::showing::Showing;
use crate::theme::placed;

/// How many bytes on either side of the view a screen reader is given.
const REACH: usize = 32 << 10;

impl Showing<'_> {
    pub(super) fn obey_screen_reader(&mut self, ui: &Ui) -> gridfit::Result<()> {
        let offset = |position: TextPosition| {
            let mut runs = self.state.runs.iter();
            let (_, run) = runs.find(|(id, _)| id.accesskit_id() == position.node)?;
            Some(run.offset(position.character_index))
        };
        let commands_of = |event: &Event| {
            let Event::AccessKitActionRequest(request) = event else {
                return None;
            };
            let data = request
                .data
                .as_ref()
                .filter(|_| request.target_node == self.id.accesskit_id())?;
            Some(match (request.action, data) {
                (_, &ActionData::SetTextSelection(TextSelection { anchor, focus })) => {
                    vec![EditCommand::SetSelection(Selection::new(
                        offset(anchor)?,
                        offset(focus)?,
                    ))]
                }
                (Action::ReplaceSelectedText, ActionData::Value(text)) => {
                    vec![EditCommand::Paste(text.to_string())]
                }
                (Action::SetValue, ActionData::Value(text)) => {
                    let put = match text.is_empty() {
                        true => EditCommand::Backspace,
                        false => EditCommand::Paste(text.to_string()),
                    };
                    vec![EditCommand::SelectAll, put]
                }
                _ => return None,
            })
        };
        let commands =
            ui.input(|input| Vec::from_iter(input.events.iter().filter_map(commands_of).flatten()));
        commands
            .into_iter()
            .try_for_each(|command| self.apply(ui, command))
    }

    pub(super) fn describe(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        inner: Rect,
    ) -> gridfit::Result<()> {
        // Only a `Ui` can be given a parent in egui's tree, so each run is one. They are made from
        // this one, so that the ids of later widgets do not depend on their number.
        let mut maker = ui.new_child(UiBuilder::new().max_rect(inner));
        let (settings, ctx) = (self.settings, ui.ctx());
        let seen = self.editor.view(&mut self.shared.fonts)?.range();
        let range = seen.start.saturating_sub(REACH)..seen.end + REACH;
        response.widget_info(|| {
            let mut text = self.editor.slice(range.clone());
            if settings.is_password {
                text = "•".repeat(text.chars().count());
            }
            WidgetInfo::text_edit(ui.is_enabled(), &text, &text, &settings.hint)
        });
        self.state.runs.clear();
        if ctx.accesskit_node_builder(self.id, |_| ()).is_none() {
            return Ok(());
        }
        let text = self.editor.accessible_text(&mut self.shared.fonts, range)?;
        for run in text.runs {
            let builder = UiBuilder::new()
                .max_rect(inner)
                .accessibility_parent(self.id);
            self.state
                .runs
                .push((maker.new_child(builder).unique_id(), run));
        }
        let (runs, to_global) = (
            &self.state.runs,
            ctx.layer_transform_to_global(ui.layer_id()),
        );
        for (index, (id, run)) in runs.iter().enumerate() {
            ctx.accesskit_node_builder(*id, |node| {
                let bounds = run
                    .bounds
                    .map(|bounds| to_global.unwrap_or_default() * placed(bounds, inner.min));
                describe_run(node, run, bounds);
                if run.continues_line && index > 0 {
                    node.set_previous_on_line(runs[index - 1].0.accesskit_id());
                }
                if let Some((next, _)) = runs.get(index + 1).filter(|(_, next)| next.continues_line)
                {
                    node.set_next_on_line(next.accesskit_id());
                }
            });
        }
        let position = |(run, character_index): (usize, usize)| TextPosition {
            node: runs[run].0.accesskit_id(),
            character_index,
        };
        ctx.accesskit_node_builder(self.id, |node| {
            node.set_role(match (settings.is_password, settings.is_single_line) {
                (true, _) => Role::PasswordInput,
                (_, true) => Role::TextInput,
                _ => Role::MultilineTextInput,
            });
            node.set_text_selection(TextSelection {
                anchor: position(text.anchor),
                focus: position(text.caret),
            });
            node.add_action(Action::SetTextSelection);
            if settings.is_read_only {
                node.set_read_only();
            } else {
                node.add_action(Action::ReplaceSelectedText);
                node.add_action(Action::SetValue);
            }
        });
        Ok(())
    }
}

fn describe_run(node: &mut Node, run: &AccessibleRun, bounds: Option<Rect>) {
    let characters = || run.characters.iter();
    node.set_role(Role::TextRun);
    node.set_value(run.text.as_str());
    node.set_character_lengths(Vec::from_iter(characters().map(|c| c.len)));
    node.set_word_starts(run.word_starts.as_slice());
    node.set_text_direction(match run.is_right_to_left {
        true => TextDirection::RightToLeft,
        false => TextDirection::LeftToRight,
    });
    let Some(Rect { min, max }) = bounds else {
        return node.clear_bounds();
    };
    node.set_bounds(accesskit::Rect::new(
        min.x.into(),
        min.y.into(),
        max.x.into(),
        max.y.into(),
    ));
    node.set_character_positions(Vec::from_iter(characters().map(|c| c.position)));
    node.set_character_widths(Vec::from_iter(characters().map(|c| c.width)));
}
