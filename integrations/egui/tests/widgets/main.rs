//! The widgets in a real egui context, driven by events and drawn in software.

mod field;
mod label;
#[path = "../../../../tests/triangles/rasterizer.rs"]
mod rasterizer;
#[expect(dead_code, reason = "only the example saves pictures")]
mod screen;

use egui::{
    Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Role,
    accesskit::{Node, NodeId},
};
use egui_gridfit::{
    GridfitPlugin,
    gridfit::{Font, Fonts},
};
use screen::Screen;

const BLACK: [u8; 4] = [0, 0, 0, 255];

fn fonts() -> Fonts {
    Fonts::from(Font::embedded())
}

fn screen() -> Screen {
    let screen = Screen::new([400, 200]);
    screen.ctx.add_plugin(GridfitPlugin::new(fonts()));
    screen
}

fn button(pos: Pos2, pressed: bool) -> Vec<Event> {
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    vec![
        Event::PointerMoved(pos),
        Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        },
    ]
}

fn key(key: Key, modifiers: Modifiers) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    }
}

impl Screen {
    fn copied(&self) -> Option<&str> {
        self.output
            .commands
            .iter()
            .find_map(|command| match command {
                OutputCommand::CopyText(text) => Some(text.as_str()),
                _ => None,
            })
    }

    fn nodes(&self, role: Role) -> Vec<&(NodeId, Node)> {
        let nodes = &self.output.accesskit_update.as_ref().unwrap().nodes;
        nodes
            .iter()
            .filter(|(_, node)| node.role() == role)
            .collect()
    }

    /// The left, top, right and bottom of what is drawn on black.
    fn inked(&self) -> [usize; 4] {
        let pixels = self.pixels(BLACK).into_iter().enumerate();
        let places = pixels
            .filter(|&(_, pixel)| pixel != BLACK)
            .map(|(at, _)| (at % self.size[0], at / self.size[0]));
        places.fold([usize::MAX, usize::MAX, 0, 0], |[l, t, r, b], (x, y)| {
            [l.min(x), t.min(y), r.max(x + 1), b.max(y + 1)]
        })
    }
}
