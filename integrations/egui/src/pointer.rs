//! Presses and drags on text. egui counts clicks when they end, but text is selected as they start.

use egui::{Pos2, Response, Sense, Ui};

pub(crate) enum Gesture {
    /// The first, second or third in a row.
    Press {
        at: Pos2,
        count: u32,
        extend: bool,
    },
    Drag {
        to: Pos2,
        count: u32,
    },
}

#[derive(Default)]
pub(crate) struct Clicks {
    time: f64,
    at: Pos2,
    count: u32,
}

impl Clicks {
    pub fn gesture(&mut self, ui: &Ui, response: &Response) -> Option<Gesture> {
        let at = response.interact_pointer_pos()?;
        let (delay, distance) = ui.ctx().options(|options| {
            let options = &options.input_options;
            (options.max_double_click_delay, options.max_click_dist)
        });
        ui.input(|input| {
            // On a touch screen, a press may be the start of a scroll.
            let is_press = match response.sense.senses_drag() {
                true => input.pointer.primary_pressed(),
                false => response.clicked(),
            };
            if !is_press {
                let is_dragged = input.pointer.primary_down() && response.sense.senses_drag();
                return is_dragged.then_some(Gesture::Drag {
                    to: at,
                    count: self.count,
                });
            }
            let is_repeat = input.time - self.time < delay && self.at.distance(at) < distance;
            let count = if is_repeat { self.count + 1 } else { 1 };
            *self = Self {
                time: input.time,
                at,
                count,
            };
            Some(Gesture::Press {
                at,
                count,
                extend: input.modifiers.shift,
            })
        })
    }
}

/// As in egui's own text, a finger scrolls and does not select, unless the text has the focus.
pub(crate) fn selecting(ui: &Ui, has_focus: bool) -> Sense {
    match has_focus || !ui.input(|input| input.has_touch_screen()) {
        true => Sense::click_and_drag(),
        false => Sense::click(),
    }
}
