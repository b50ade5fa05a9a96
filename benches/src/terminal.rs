//! A terminal of 200 by 60 coloured cells that all change in each frame, layout included.

use std::time::Instant;

use glyphon::{Attrs, Buffer, Family, Metrics, Shaping, Wrap};
use gridfit::{Color, Font, Fonts, Item, Layout, Style, Text};

use crate::{
    frames::{Ours, ROUNDS, Table, Theirs, Times, area, font_system},
    measure::thread_time,
};

const COLUMNS: usize = 200;
const ROWS: usize = 60;
const SIZE: f32 = 15.0;
const CELL: [f32; 2] = [9.0, 18.0];

/// A row's characters, and the colour of each stretch of them.
struct Row {
    string: String,
    colors: Vec<[u8; 3]>,
}

/// Printable ASCII with a space in about every sixth cell, in colours that last `stretch` cells.
fn screen(frame: usize, stretch: usize) -> Vec<Row> {
    let mut state = frame as u64 + 1;
    let mut next = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as u32
    };
    let character = |n: u32| char::from((n % 112).saturating_sub(17) as u8 + b' ');
    let color = |n: u32| [0, 8, 16].map(|shift| (n >> shift) as u8 | 0x40);
    let row = |_| Row {
        string: (0..COLUMNS).map(|_| character(next())).collect(),
        colors: (0..COLUMNS / stretch).map(|_| color(next())).collect(),
    };
    (0..ROWS).map(row).collect()
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Times) {
    let (start, before) = (Instant::now(), thread_time());
    let result = work();
    let (cpu, frame) = (thread_time() - before, start.elapsed().as_secs_f64());
    (
        result,
        Times {
            cpu,
            frame,
            pass: 0.0,
        },
    )
}

fn lay_out(fonts: &mut Fonts, row: &Row, stretch: usize) -> Layout {
    let mut text = Text::default()
        .with_size(SIZE)
        .with_cell_width(CELL[0])
        .with_line_height(CELL[1] / SIZE);
    for (index, &[r, g, b]) in row.colors.iter().enumerate() {
        let style = Style::new().with_color(Color::rgb(r, g, b));
        text.push(&row.string[index * stretch..][..stretch], style);
    }
    fonts.layout(&text).expect("a layout")
}

pub fn run() {
    let font = dejavu::sans_mono::regular();
    let mut fonts = Fonts::from(Font::from_bytes(font).expect("a font"));
    let (mut system, family) = font_system(font);
    let (mut ours, mut theirs) = (Ours::new(), Theirs::new());
    let table = Table::beside("A terminal of 200×60 cells", &ours, &theirs);

    let attrs = Attrs::new().family(Family::Name(&family));
    let new_buffer = |_| {
        let mut buffer = Buffer::new(&mut system, Metrics::new(SIZE, CELL[1]));
        buffer.set_wrap(Wrap::None);
        buffer
    };
    let mut buffers = Vec::from_iter((0..ROWS).map(new_buffer));
    let mut layouts = vec![fonts.layout(&Text::default()).expect("a layout"); ROWS];
    let top = |row: usize| row as f32 * CELL[1];
    for (work, stretch, shaping) in [
        ("A colour for each cell", 1, Shaping::Advanced),
        ("A colour for every 8 cells", 8, Shaping::Advanced),
        (
            "A colour for each cell; glyphon does not shape",
            1,
            Shaping::Basic,
        ),
    ] {
        table.compare(work, ROUNDS, |frame| {
            let rows = screen(frame, stretch);
            let ((), our_layout) = timed(|| {
                for (layout, row) in layouts.iter_mut().zip(&rows) {
                    *layout = lay_out(&mut fonts, row, stretch);
                }
            });
            let items = layouts.iter().enumerate();
            let our_frame =
                ours.frame(items.map(|(row, layout)| Item::new(layout).at(0.0, top(row))));

            let ((), their_layout) = timed(|| {
                for (buffer, row) in buffers.iter_mut().zip(&rows) {
                    let spans = row.colors.iter().enumerate().map(|(index, &[r, g, b])| {
                        let attrs = attrs.clone().color(glyphon::Color::rgb(r, g, b));
                        (&row.string[index * stretch..][..stretch], attrs)
                    });
                    buffer.set_rich_text(spans, &attrs, shaping, None);
                    buffer.shape_until_scroll(&mut system, false);
                }
            });
            let areas = buffers.iter().enumerate();
            let areas = areas.map(|(row, buffer)| area(buffer, 1.0, [0.0, top(row)]));
            let their_frame = theirs.frame(&mut system, areas);
            (
                Times::sum(&[our_layout, our_frame]),
                their_frame.map(|frame| Times::sum(&[their_layout, frame])),
            )
        });
    }
    // On GL each version of wgpu would close the display that they share.
    std::mem::forget(theirs);
}
