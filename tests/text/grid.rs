//! The cell grid of terminals.

use gridfit::{Align, Canvas, Color, Compositor, Item, Style};

use crate::*;

fn on_grid(string: &str, cell: f32) -> Layout {
    lay_out(text(string).with_cell_width(cell))
}

/// The rows of alpha of a layout, drawn between pixels in a colour that shows any overlap.
fn drawn(text: Text) -> Vec<Vec<u8>> {
    let layout = lay_out(text.with_color(Color::rgba(0, 0, 0, 128)));
    let [width, height] =
        [layout.width(), layout.height()].map(|side| side * layout.scale_factor());
    let (width, height) = ((width + 1e-3).floor() as u32, height.round() as u32);
    let mut canvas = Canvas::new(width, height, Color::TRANSPARENT).unwrap();
    Compositor::new()
        .draw(&mut canvas, [Item::new(&layout).at(0.1, 0.1)])
        .unwrap();
    let rows = canvas.pixels().chunks(4 * width as usize);
    rows.map(|row| row.chunks(4).map(|pixel| pixel[3]).collect())
        .collect()
}

fn sketched(string: &str) -> Vec<String> {
    let rows = drawn(text(string).with_cell_width(5.0).with_line_height(0.25));
    let ink = |&alpha: &u8| match alpha {
        0 => '.',
        128 => '#',
        _ => '?',
    };
    rows.iter()
        .map(|row| row.iter().map(ink).collect())
        .collect()
}

#[test]
fn graphemes_take_cells_by_their_unicode_width() {
    let layout = on_grid("a日e\u{301}\u{200b}b\tc", 12.5);
    let carets = [1, 4, 7, 10, 11, 12].map(|at| layout.caret(at).x);
    assert_eq!(carets, [12.5, 37.5, 50.0, 50.0, 62.5, 100.0]);
    assert_eq!(xs(&layout)[..4], [0.0, 12.5, 37.5, 47.5]);
    for (string, cells) in [
        ("👩‍🚀", 2.0),
        ("🇯🇵", 2.0),
        ("❤\u{fe0f}", 2.0),
        ("❤", 1.0),
        ("한", 2.0),
        ("ｶ", 1.0),
        ("אב", 2.0),
    ] {
        assert_eq!(on_grid(string, 10.0).width(), 10.0 * cells, "{string}");
    }
}

#[test]
fn ligatures_keep_their_cells_and_nothing_kerns_or_drifts() {
    for hinting in [Hinting::Auto, Hinting::Full] {
        let text = Text::new("AVfiTo").with_options(GlyphOptions::new().with_hinting(hinting));
        let spaced = text.with_span(4..6, Style::new().with_letter_spacing(3.0));
        let layout = in_font(dejavu(), spaced.with_cell_width(11.5));
        assert_eq!(xs(&layout), [0.0, 11.5, 23.0, 46.0, 57.5]);
        assert_eq!(layout.caret(3).x, 34.5);
    }
}

#[test]
fn a_glyph_that_is_too_wide_is_scaled_in_and_moves_no_line() {
    let wide = support::Glyph::rectangle(0, 0, 1000, 700).advance(1000);
    let fallback = boxes("Wide", ['α'])
        .character('→', wide)
        .line(2000, -900, 0);
    let mut fonts = Fonts::from_iter([usual_boxes().open(), fallback.open()]);
    let layout = fonts.layout(&text("aα→αb").with_cell_width(10.0)).unwrap();
    let sizes = |layout: &Layout| Vec::from_iter(runs(layout).iter().map(|run| run.size()));
    assert_eq!(sizes(&layout), [20.0, 20.0, 10.0, 20.0, 20.0]);
    assert_eq!(
        (xs(&layout), layout.height()),
        (vec![0.0, 10.0, 20.0, 30.0, 40.0], 20.0)
    );
    assert_eq!(
        [9.25, 8.0].map(|cell| sizes(&on_grid("ab", cell))),
        [[20.0], [16.0]]
    );
}

#[test]
fn wrapping_alignment_and_marks_stay_on_cells() {
    let text = text("ab cde fgh").with_cell_width(12.0).with_width(65.0);
    assert_eq!(
        xs(&lay_out(text.clone().with_align(Align::Center)))[..4],
        [12.0, 24.0, 36.0, 12.0]
    );
    assert_eq!(xs(&lay_out(text.clone().with_indents(10.0, 0.0)))[0], 12.0);
    let cut = lay_out(text.clone().with_max_lines(1));
    assert_eq!((shown(&cut)[0].as_str(), cut.width()), ("ab c…", 60.0));
    let refusal = Fonts::from(dejavu()).layout(&text.with_cell_width(f32::NAN));
    assert!(refusal.unwrap_err().to_string().contains("width of a cell"));
}

#[test]
fn lines_join_as_their_names_say() {
    let cells = [
        [".....", ".....", "..###", "..#..", "..#.."],
        ["..#..", "..#..", "#####", "..#..", "..#.."],
        [".....", ".####", ".#...", ".#.##", ".#.#."],
        [".#.#.", "##.##", ".....", "##.##", ".#.#."],
        [".#.#.", ".#.#.", ".#.##", ".#.#.", ".#.#."],
        [".....", "#####", ".....", "#####", "..#.."],
    ];
    let expected = [0, 1, 2, 3, 4].map(|row| cells.map(|cell| cell[row]).concat());
    assert_eq!(sketched("┌┼╔╬╟╤"), expected);
}

#[test]
fn blocks_and_lines_meet_at_any_size_scale_and_line_height() {
    for (size, cell) in [
        (9.0, 5.0),
        (13.0, 7.83),
        (16.0, 9.5),
        (21.0, 12.6),
        (150.0, 90.3),
    ] {
        for (scale, line_height) in [(1.0, 1.0), (1.25, 1.37), (1.5, 0.8), (2.0, 2.1)] {
            let draw = |string| {
                let text = text(string).with_size(size).with_cell_width(cell);
                drawn(text.with_scale_factor(scale).with_line_height(line_height))
            };
            let case = format!("{size} px, {scale}, {line_height}");
            assert!(
                draw("█████\n█████\n█████")
                    .concat()
                    .iter()
                    .all(|&alpha| alpha == 128),
                "{case}"
            );
            for (one, other) in [("▀▀▀", "▄▄▄"), ("▌▌▌", "▐▐▐"), ("▚▛▜", "▞▗▖")]
            {
                let (one, other) = (draw(one).concat(), draw(other).concat());
                assert!(
                    one.iter()
                        .zip(other)
                        .all(|(&a, b)| [a.min(b), a.max(b)] == [0, 128]),
                    "{case}"
                );
            }
            let level = draw("─┬┼┴━");
            assert!(
                level
                    .iter()
                    .any(|row| row.iter().all(|&alpha| alpha == 128)),
                "{case}"
            );
            let upright = draw(" │ \n ├ \n ┼ \n ┃ ");
            let is_whole = |x: usize| upright.iter().all(|row| row[x] == 128);
            assert!((0..upright[0].len()).any(is_whole), "{case}");
            // An arrow is as tall as the block that it leaves.
            let arrow = draw("█\u{e0b0}");
            let first = (cell * scale).round() as usize;
            assert!(
                arrow
                    .iter()
                    .all(|row| row[first - 1] == 128 && row[first] > 0),
                "{case}"
            );
        }
    }
}

#[test]
fn shades_stay_tints_when_restyled() {
    let layout = on_grid("░▒▓", 10.0);
    let restyled = layout
        .restyled(0..6, &Style::new().with_color(Color::WHITE))
        .unwrap();
    let mut canvas = Canvas::new(30, 1, Color::TRANSPARENT).unwrap();
    Compositor::new().draw(&mut canvas, [&restyled]).unwrap();
    let pixel = |x: usize| (canvas.pixels()[4 * x] > 0, canvas.pixels()[4 * x + 3]);
    assert_eq!(
        [5, 15, 25].map(pixel),
        [(true, 64), (true, 128), (false, 191)]
    );
}
