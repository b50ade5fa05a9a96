use gridfit::{Align, Color, Rect, Style};

use crate::{support::Data, *};

#[test]
fn glyphs_follow_each_other_on_the_baseline() {
    let layout = lay_out(text("ab\nc"));
    let places: Vec<_> = glyphs(&layout)
        .iter()
        .map(|g| (g.cluster, g.x, g.y, g.advance))
        .collect();
    assert_eq!(
        places,
        [
            (0, 0.0, 15.0, 10.0),
            (1, 10.0, 15.0, 10.0),
            (3, 0.0, 35.0, 10.0)
        ]
    );
    assert_eq!(layout.bounds(), Rect::new(0.0, 0.0, 20.0, 40.0));
}

#[test]
fn each_kind_of_line_ending_breaks_once() {
    for ending in [
        "\n", "\r", "\r\n", "\u{85}", "\u{b}", "\u{c}", "\u{2028}", "\u{2029}",
    ] {
        let layout = lay_out(text(&format!("a{ending}{ending}b{ending}")));
        assert_eq!(lines(&layout), ["a", "", "b", ""], "{ending:?}");
        assert_eq!((glyphs(&layout).len(), layout.height()), (2, 80.0));
    }
}

#[test]
fn control_characters_have_no_glyph_and_no_room() {
    let layout = lay_out(text("a\0\u{7}\u{1b}\u{7f}\u{9f}b"));
    assert_eq!(
        (shown(&layout), xs(&layout)),
        (vec!["ab".into()], vec![0.0, 10.0])
    );
}

#[test]
fn lines_wrap_at_the_last_break_that_fits() {
    let wrapped = |string, width| lines(&lay_out(text(string).with_width(width))).join("|");
    assert_eq!(wrapped("one two three", 70.0), "one two |three");
    assert_eq!(wrapped("one two three", 69.0), "one |two |three");
    assert_eq!(wrapped("well-known", 70.0), "well-|known");
    assert_eq!(wrapped("a b\u{a0}c", 40.0), "a |b\u{a0}c");
    assert_eq!(wrapped("日本語。日本", 30.0), "日本|語。日|本");
    assert_eq!(wrapped("ภาษาไทยสนุก", 50.0), "ภาษา|ไทย|สนุก");
}

#[test]
fn a_long_row_of_flags_breaks_between_any_two() {
    let mut fonts = Fonts::from(boxes("Flags", "🇳🇱!".chars()).open());
    // No line starts with the mark, so the last flag goes with it.
    let row = "🇳🇱".repeat(30);
    let layout = fonts.layout(&text(&format!("{row}!!")).with_width(615.0));
    assert_eq!(lines(&layout.unwrap()), [&row[8..], "🇳🇱!!"]);
    assert_eq!(
        fonts.shape(&text(&row.repeat(20))).unwrap().min_width(),
        20.0
    );
}

#[test]
fn a_lean_collection_and_its_clone_wrap_thai_only_where_told_or_full() {
    let lean = gridfit::Fonts::lean(usual_boxes().open());
    for mut fonts in [lean.clone(), lean] {
        let mut wrapped =
            |string| lines(&fonts.layout(&text(string).with_width(50.0)).unwrap()).join("|");
        assert_eq!(wrapped("ภาษาไทย"), "ภาษาไ|ทย");
        assert_eq!(wrapped("ภาษา\u{200b}ไทย ab-cd"), "ภาษา\u{200b}|ไทย |ab-cd");
    }
}

#[test]
fn spaces_hang_at_a_wrap_and_count_at_the_end() {
    let layout = lay_out(text("ab      cd ").with_width(30.0));
    assert_eq!(lines(&layout), ["ab      ", "cd "]);
    let widths: Vec<_> = layout
        .lines()
        .iter()
        .map(|line| line.bounds().width)
        .collect();
    assert_eq!(widths, [20.0, 30.0]);
}

#[test]
fn a_long_word_breaks_between_graphemes() {
    let wrapped = |string, width| lines(&lay_out(text(string).with_width(width))).join("|");
    assert_eq!(wrapped("a bcdefgh", 30.0), "a |bcd|efg|h");
    assert_eq!(wrapped("x\u{301}y\u{301} z", 0.01), "x\u{301}|y\u{301} |z");
    let jamo = "\u{1112}\u{1161}\u{11ab}";
    assert_eq!(wrapped(&jamo.repeat(2), 1.0), format!("{jamo}|{jamo}"));
}

#[test]
fn a_soft_hyphen_shows_only_at_a_break_where_it_fits() {
    let word = "ab\u{ad}cd\u{ad}ef";
    assert_eq!(lay_out(text(word)).width(), 60.0);
    let visible = |width| {
        shown(&lay_out(text(word).with_width(width)))
            .join("|")
            .replace(' ', "")
    };
    assert_eq!(visible(50.0), "abcd-|ef");
    assert_eq!(visible(40.0), "ab-|cdef");
}

#[test]
fn kerning_does_not_reach_across_a_break() {
    let (hyphen, letter, tighter) = (1, 2, -200);
    let pairs = Data::new()
        .u16s([1, 6, 0, 0])
        .u16s([hyphen, letter])
        .i16(tighter);
    let kern = Data::new().u16s([0, 1]).u16s([0, 20, 1]).bytes(pairs);
    let font = boxes("Kerned", "-T".chars()).table(b"kern", kern).open();
    assert_eq!(
        xs(&in_font(font.clone(), text("T-TT"))),
        [0.0, 10.0, 16.0, 26.0]
    );
    let layout = in_font(font, text("T-TT").with_width(25.0));
    assert_eq!(
        (xs(&layout), layout.width()),
        (vec![0.0, 10.0, 0.0, 10.0], 20.0)
    );
}

#[test]
fn a_very_long_paragraph_is_shaped_like_its_parts() {
    let word = "AVATAR_office_Tö";
    let one = glyphs(&in_font(dejavu(), text(word)));
    let many = glyphs(&in_font(dejavu(), text(&format!("{word} ").repeat(2000))));
    assert_eq!(many.len(), 2000 * (one.len() + 1));
    for part in many.chunks(one.len() + 1) {
        assert!(
            part.iter()
                .zip(&one)
                .all(|(a, b)| (a.id, a.advance) == (b.id, b.advance))
        );
    }
}

#[test]
fn a_mark_that_starts_any_paragraph_gets_a_dotted_circle() {
    let layout = in_font(dejavu(), text("\u{301}\n\u{301}"));
    assert_eq!(shown(&layout), ["◌\u{301}"; 2]);
}

#[test]
fn lines_align_within_the_width_or_the_longest_line() {
    let starts = |text: Text| {
        lay_out(text)
            .lines()
            .iter()
            .map(|line| line.bounds().x)
            .collect::<Vec<_>>()
    };
    let two = || text("abcd ef").with_width(60.0);
    assert_eq!(starts(two().with_align(Align::Center)), [10.0, 20.0]);
    assert_eq!(starts(two().with_align(Align::End)), [20.0, 40.0]);
    assert_eq!(
        starts(text("abcd\nef").with_align(Align::Right)),
        [0.0, 20.0]
    );
}

#[test]
fn justification_fills_all_lines_but_the_last() {
    let justified =
        |string, width| lay_out(text(string).with_width(width).with_align(Align::Justify));
    let expected = [0.0, 10.0, 25.0, 35.0, 50.0, 60.0, 0.0, 10.0, 20.0, 30.0];
    assert_eq!(xs(&justified("a b c dd e", 60.0)), expected);
    assert_eq!(xs(&justified("日本語日", 38.0)), [0.0, 14.0, 28.0, 0.0]);
    assert_eq!(
        xs(&justified(" a b ccc", 50.0))[..4],
        [0.0, 10.0, 20.0, 40.0]
    );
}

#[test]
fn line_height_is_shared_above_and_below() {
    let layout = lay_out(text("a\nb").with_line_height(1.5));
    let baselines: Vec<_> = layout.lines().iter().map(|line| line.baseline()).collect();
    assert_eq!((baselines, layout.height()), (vec![20.0, 50.0], 60.0));
    let gapped = boxes("Gapped", ['a']).line(750, -250, 200).open();
    assert_eq!(in_font(gapped, text("a\na")).lines()[1].baseline(), 41.0);
}

#[test]
fn tabs_go_to_the_next_stop_and_have_no_glyph() {
    assert_eq!(xs(&lay_out(text("a\tb\t\tc"))), [0.0, 80.0, 240.0]);
    assert_eq!(
        xs(&lay_out(text("abc\td").with_tab_stops(&[30.0]))),
        [0.0, 10.0, 20.0, 60.0]
    );
    let stops = text("\ta\tb\tc\td").with_tab_stops(&[25.0, 70.0]);
    assert_eq!(xs(&lay_out(stops)), [25.0, 70.0, 115.0, 160.0]);
}

#[test]
fn letter_spacing_follows_clusters_and_parts_ligatures_but_not_arabic() {
    let spaced = Style::new().with_letter_spacing(2.0);
    assert_eq!(
        xs(&lay_out(text("x\u{301}y").with_style(spaced.clone())))[2],
        12.0
    );
    assert_eq!(glyphs(&in_font(dejavu(), text("fi"))).len(), 1);
    assert_eq!(
        glyphs(&in_font(dejavu(), text("fi").with_style(spaced.clone()))).len(),
        2
    );
    let arabic = |style| in_font(dejavu(), text("سلم").with_style(style)).width();
    assert_eq!(arabic(spaced), arabic(Style::new()));
}

#[test]
fn the_line_limit_ends_in_an_ellipsis_that_fits() {
    let limited = |text: Text, lines| {
        let layout = lay_out(text.with_width(50.0).with_max_lines(lines));
        (shown(&layout).join("|"), layout.is_truncated())
    };
    assert_eq!(limited(text("ab cdefgh"), 1), ("ab c…".into(), true));
    assert_eq!(limited(text("abc defg hi"), 1), ("abc…".into(), true));
    assert_eq!(limited(text("abcd ef\ng"), 2), ("abcd |ef…".into(), true));
    assert_eq!(
        limited(text("abcdefg").with_ellipsis("..."), 1),
        ("ab...".into(), true)
    );
    assert_eq!(
        limited(text("abcdefg").with_ellipsis(""), 1),
        ("abcde".into(), true)
    );
    assert_eq!(limited(text("abcde\n"), 1), ("abcde".into(), false));
}

#[test]
fn the_ellipsis_takes_the_style_of_the_text_before_it() {
    let red = Color::rgb(255, 0, 0);
    let text = text("abcdef").with_span(1..3, Style::new().with_color(red));
    let layout = lay_out(text.with_width(40.0).with_max_lines(1));
    assert_eq!(runs(&layout).last().unwrap().color(), red);
}

#[test]
fn features_and_language_reach_the_shaper() {
    let shaped = |string, style| glyphs(&in_font(dejavu(), text(string).with_style(style)));
    assert_eq!(shaped("fi", Style::new().with_feature("liga", 0)).len(), 2);
    let unkerned = shaped("AV", Style::new().with_feature("kern", 0));
    assert_eq!(unkerned[1].x, 1401.0 * 20.0 / 2048.0);
    assert!(shaped("AV", Style::new())[1].x < unkerned[1].x - 1.0);
    let russian = shaped("б", Style::new().with_language("ru"))[0].id;
    assert_eq!(Some(russian), dejavu().glyph('б'));
    assert_ne!(shaped("б", Style::new().with_language("sr"))[0].id, russian);
}
