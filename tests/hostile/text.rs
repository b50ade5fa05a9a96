//! Text that is too long, or that would make a careless layout quadratic.

use gridfit::{Canvas, Color, Compositor, Font, Fonts, Item, Layout, Result, Text};

use crate::{assert_over_limit, cap::capped};

fn lay_out(string: String) -> Result<Layout> {
    let font = Font::from_bytes(dejavu::sans::regular())?;
    Fonts::from(font).layout(&Text::new(string).with_width(300.0))
}

#[test]
fn too_much_text_is_refused() {
    capped(|| {
        assert_over_limit(lay_out("a".repeat(64 << 20)), "at most 4194304 bytes");
        assert_over_limit(lay_out("\n".repeat(4 << 20)), "at most 1048576 lines");
    });
}

#[test]
fn one_piece_repeated_without_end_is_laid_out() {
    capped(|| {
        let pieces = [
            "a", " ", "\t", "\u{301}", "\u{200d}", "\u{2067}", "(א", "ل", "🇳", "\u{ad}",
        ];
        for piece in pieces {
            println!("{piece:?}");
            let layout = lay_out(piece.repeat(100_000)).unwrap();
            let end = layout.lines().last().unwrap().range().end;
            assert_eq!(end, layout.text().len());
            assert!(layout.caret(end).x.is_finite());
        }
    });
}

#[test]
fn wide_outlines_of_curved_glyphs_are_drawn() {
    capped(|| {
        let layout = lay_out("@&%Qge8".into()).unwrap();
        for width in [3.0, 16.0, 5000.0] {
            let item = Item::new(&layout).with_outline(width, Color::BLACK);
            let mut canvas = Canvas::new(2000, 400, Color::WHITE).unwrap();
            let mut compositor = Compositor::new();
            compositor
                .draw(&mut canvas, [item.with_zoom(20.0)])
                .unwrap();
            assert_eq!(compositor.stats().failed, 0);
            // The middle of the first glyph's counter.
            assert_eq!(canvas.pixels()[4 * (200 * 2000 + 160)], 0);
        }
    });
}

#[test]
fn markup_that_starts_much_and_ends_nothing_takes_linear_time() {
    capped(|| {
        let markup = gridfit::Markup::new().with_lenient(true);
        for unit in [
            "<", "<b ", "<link=\"", "<b a=b", "</b>", "<x>", "&#1", "{a", "{a}",
        ] {
            let source = unit.repeat((2 << 20) / unit.len());
            assert!(
                markup.fill(&source, &[]).unwrap().as_str() == source,
                "{unit}"
            );
        }
    });
}
