//! Text that appears, moves and bends letter by letter.

use gridfit::{
    Color, GlyphOptions, Grapheme, Item, Layout, Markup, Motion, RenderOptions, Style, Target,
    Text, TextPath,
    path::{Path, Winding, math::point},
};

use crate::harness::*;

const SIZE: [u32; 2] = [260, 110];

fn marked(source: &str) -> Layout {
    let text = Markup::new().parse(source).unwrap();
    lay_out(text.with_size(30.0).with_color(Color::WHITE))
}

fn drawn(gpu: &Device, item: Item) -> Picture {
    gpu.draw_checked(uncorrected(), SIZE, &[item.at(20.0, 20.0)])
}

/// The number of separate shapes.
fn islands(picture: &Picture) -> usize {
    let mut inked = Vec::from_iter(picture.pixels.iter().map(|pixel| pixel[1] > 100));
    let mut count = 0;
    while let Some(first) = inked.iter().position(|&is_inked| is_inked) {
        let mut next = vec![first];
        while let Some(at) = next.pop() {
            if inked.get(at) == Some(&true) {
                inked[at] = false;
                let rows = [at - picture.width, at, at + picture.width];
                next.extend(rows.into_iter().flat_map(|at| [at - 1, at, at + 1]));
            }
        }
        count += 1;
    }
    count
}

#[test]
fn a_reveal_shows_what_the_start_of_the_text_shows_alone() {
    let gpu = gpu();
    let outlined = |layout| {
        Item::new(layout).with_outline(2.0, RED_INK).with_shadow(
            [2.0, 2.0],
            0.0,
            Color::rgb(0, 0, 255),
        )
    };
    let source = "He\u{301}<u>llo</u>\n<mark=#060>hi</mark> you";
    let whole = marked(source);
    let starts = [
        (0, ""),
        (2, "He\u{301}"),
        (5, "He\u{301}<u>llo</u>"),
        (7, "He\u{301}<u>llo</u>\n<mark=#060>h"),
    ];
    let starts = starts.map(|(count, start)| (count, marked(start)));
    assert_eq!(whole.grapheme_count(), 12);
    for (count, start) in &starts {
        let picture = drawn(&gpu, outlined(&whole).with_reveal(*count as f32));
        let expected = drawn(&gpu, outlined(start));
        // The effects of an underline are made in parts, whose round ends meet a little unevenly.
        assert!(picture.greens().eq(expected.greens()), "{count}");
        assert!(picture.count(RED).abs_diff(expected.count(RED)) <= expected.count(RED) / 50);
    }
    drawn(&gpu, outlined(&whole).with_reveal(12.0)).assert_near(&drawn(&gpu, outlined(&whole)), 0);
}

#[test]
fn a_fraction_mixes_the_pictures_before_and_after() {
    let (gpu, layout) = (gpu(), marked("MAMA"));
    for width in [0.0, 4.0] {
        let item = Item::new(&layout).with_outline(width, RED_INK);
        let [before, half, after] =
            [2.0, 2.5, 3.0].map(|count| drawn(&gpu, item.with_reveal(count)));
        let is_solid = |pixel: [u8; 4]| pixel.iter().all(|level| matches!(level, 0 | 255));
        let mut changed = 0;
        for ((before, half), after) in before.pixels.iter().zip(&half.pixels).zip(&after.pixels) {
            if is_solid(*before) && is_solid(*after) {
                let mean = |channel: usize| before[channel].midpoint(after[channel]);
                assert!(
                    (0..3).all(|channel| half[channel].abs_diff(mean(channel)) <= 2),
                    "{before:?} {half:?} {after:?}"
                );
                changed += usize::from(before != after);
            }
        }
        assert!(changed > 100);
    }
}

#[test]
fn arabic_appears_from_the_right_in_its_joined_forms_and_a_ligature_whole() {
    let (gpu, arabic, office) = (gpu(), marked("مستشفى"), marked("office"));
    let whole = drawn(&gpu, Item::new(&arabic));
    let pictures =
        [1.0, 2.0, 3.0, 4.0, 5.0].map(|count| drawn(&gpu, Item::new(&arabic).with_reveal(count)));
    for pair in pictures.windows(2) {
        assert!(pair[1].centre_of_ink()[0] < pair[0].centre_of_ink()[0]);
        assert!(
            pair[1]
                .greens()
                .zip(whole.greens())
                .all(|(part, all)| part.2 <= all.2)
        );
    }
    let inks = [1.0, 2.0, 3.0, 4.0, 5.0]
        .map(|count| drawn(&gpu, Item::new(&office).with_reveal(count)).ink());
    assert!(
        inks[0] < inks[1] && inks[1] == inks[3] && inks[3] < inks[4],
        "{inks:?}"
    );
}

#[test]
fn an_animation_moves_scales_turns_and_colours_a_letter_with_its_mark() {
    let (gpu, both, alone) = (gpu(), marked("q\u{301}   x"), marked("q\u{301}"));
    let still = drawn(&gpu, Item::new(&alone).with_smooth(true));
    let centre = alone.lines()[0].bounds();
    let [x, y] = [centre.width / 2.0, centre.height / 2.0];
    for (motion, expected) in [
        (
            Motion::new().with_offset(3.5, -7.25),
            Item::new(&alone).with_transform([1.0, 0.0, 0.0, 1.0, 3.5, -7.25]),
        ),
        (
            Motion::new().with_scale(1.5),
            Item::new(&alone).with_transform([1.5, 0.0, 0.0, 1.5, -0.5 * x, -0.5 * y]),
        ),
        (
            Motion::new().with_rotation(std::f32::consts::PI),
            Item::new(&alone).with_transform([-1.0, 0.0, 0.0, -1.0, 2.0 * x, 2.0 * y]),
        ),
        (
            Motion::new().with_offset(0.0, 0.0).with_color(RED_INK),
            Item::new(&alone).with_tint(RED_INK),
        ),
    ] {
        let first_only = |grapheme: &Grapheme| {
            if grapheme.index == 0 {
                motion
            } else {
                Motion::new().with_opacity(0.0)
            }
        };
        let picture = drawn(&gpu, Item::new(&both).with_animation(&first_only));
        picture.assert_near(&drawn(&gpu, expected.with_smooth(true)), 2);
    }
    assert_eq!(islands(&still), 2);
}

#[test]
fn letters_that_do_not_move_stay_fitted_and_mono_text_moves_by_whole_pixels() {
    let gpu = gpu();
    let (layout, rest) = (marked("Calm <wave>   sea"), marked("Calm"));
    let picture = drawn(&gpu, Item::new(&layout).with_time(0.3));
    let left = Picture::from_fn(SIZE, |x, y| if x < 110 { picture.at(x, y) } else { BLACK });
    left.assert_near(&drawn(&gpu, Item::new(&rest)), 0);

    let mono = Text::new("Pixels").with_options(GlyphOptions::new().with_target(Target::Mono));
    let mono = lay_out(mono.with_color(Color::WHITE));
    let stairs = |grapheme: &Grapheme| Motion::new().with_offset(0.3, 1.3 * grapheme.index as f32);
    let picture = drawn(&gpu, Item::new(&mono).with_animation(&stairs));
    assert_eq!(
        picture.count(WHITE),
        drawn(&gpu, Item::new(&mono)).count(WHITE)
    );
    assert_eq!(
        picture.count(WHITE) + picture.count(BLACK),
        picture.pixels.len()
    );
}

#[test]
fn joined_letters_do_not_tear() {
    let gpu = gpu();
    let (arabic, latin) = (
        marked("<wave=12><shake=3>سلسلة كلمه"),
        marked("<wave=12>____"),
    );
    let still = islands(&drawn(&gpu, Item::new(&arabic).with_smooth(true)));
    for step in 0..8_u8 {
        assert_eq!(
            islands(&drawn(
                &gpu,
                Item::new(&arabic).with_time(0.13 * f32::from(step))
            )),
            still
        );
    }
    assert!(islands(&drawn(&gpu, Item::new(&latin).with_time(0.0))) > 2);
}

#[test]
fn animated_tags_follow_the_time_and_make_no_image_from_frame_to_frame() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    for tag in ["wave", "shake", "pulse", "rainbow"] {
        let layout = marked(&format!("A <{tag}><u>moving</u> word"));
        let item = Item::new(&layout).with_outline(1.5, RED_INK).at(20.0, 20.0);
        let first = gpu.draw(&mut renderer, SIZE, &[item.with_time(0.1).with_reveal(9.5)]);
        let before = renderer.stats();
        for frame in 1..30_u8 {
            let moment = item
                .with_time(0.1 + 0.07 * f32::from(frame))
                .with_reveal(9.5);
            assert!(
                gpu.draw(&mut renderer, SIZE, &[moment]).pixels != first.pixels,
                "{tag}"
            );
        }
        gpu.draw(&mut renderer, SIZE, &[item.with_time(0.1).with_reveal(9.5)])
            .assert_near(&first, 0);
        let after = renderer.stats();
        assert_eq!((after.images, after.placed), (before.images, before.placed));
        assert!(after.retained_bytes <= before.retained_bytes);
    }
    let own = Markup::new().with_tag("wave").parse("<wave>Mine").unwrap();
    let own = lay_out(own.with_color(Color::WHITE));
    drawn(&gpu, Item::new(&own).with_time(0.2)).assert_near(&drawn(&gpu, Item::new(&own)), 0);
}

#[test]
fn impossible_motions_hide_only_their_letters() {
    let (gpu, layout, first) = (gpu(), marked("Abcdefg"), marked("A"));
    let broken = |grapheme: &Grapheme| match grapheme.index {
        0 => Motion::new(),
        1 => Motion::new().with_offset(f32::NAN, 0.0),
        2 => Motion::new().with_scale(0.0),
        3 => Motion::new().with_scale(f32::MAX),
        4 => Motion::new().with_rotation(f32::INFINITY),
        5 => Motion::new().with_opacity(f32::NAN),
        _ => Motion::new().with_offset(1e30, -1e30),
    };
    let item = Item::new(&layout).with_animation(&broken);
    drawn(&gpu, item).assert_near(&drawn(&gpu, Item::new(&first)), 0);
    for item in [
        item.with_reveal(f32::NAN),
        item.with_time(f32::INFINITY),
        item.with_reveal(-1.0),
    ] {
        assert_eq!(drawn(&gpu, item).ink(), 0.0);
    }
}

#[test]
fn text_on_a_straight_path_is_turned_text() {
    let gpu = gpu();
    let layout = lay_out(
        Text::new("Uphill all\nthe way")
            .with_color(Color::WHITE)
            .with_style(Style::new().with_underline(true)),
    );
    let mut line = Path::builder();
    line.begin(point(0.0, 0.0));
    line.line_to(point(40.0, 30.0));
    line.end(false);
    let line = TextPath::new(&line.build()).unwrap();
    let lowered = [1.0, 0.0, 0.0, 1.0, 10.0, -layout.lines()[0].baseline()];
    let turned = Item::new(&layout)
        .with_smooth(true)
        .with_transform(lowered)
        .with_rotation(0.75_f32.atan());
    let [bent, turned] =
        [Item::new(&layout).with_path(&line, 10.0), turned].map(|item| drawn(&gpu, item));
    assert_eq!(line.length(), 50.0);
    // The parts of an underline overlap, and their edges with them.
    bent.assert_near(&turned, 66);
    assert!((bent.ink() / turned.ink() - 1.0).abs() < 0.02);
}

#[test]
fn text_goes_round_a_closed_path_with_no_new_images() {
    let (gpu, layout) = (gpu(), white("around and around", 14.0));
    let mut circle = Path::builder();
    circle.add_circle(point(100.0, 55.0), 35.0, Winding::Positive);
    let (circle, mut renderer) = (
        TextPath::new(&circle.build()).unwrap(),
        gpu.renderer(uncorrected()),
    );
    let mut frames = Vec::new();
    for start in [0.0, 77.7, -500.0, circle.length()] {
        let picture = gpu.draw(
            &mut renderer,
            SIZE,
            &[Item::new(&layout).with_path(&circle, start)],
        );
        let radius = |x: usize, y: usize| (x as f32 - 99.5).hypot(y as f32 - 54.5);
        assert!(
            picture
                .greens()
                .all(|(x, y, ink)| ink == 0.0 || (33.0..48.0).contains(&radius(x, y)))
        );
        frames.push((picture, renderer.stats().images));
    }
    assert!(
        frames
            .iter()
            .all(|(picture, images)| picture.ink() > 200.0 && *images == frames[0].1)
    );
    frames[3].0.assert_near(&frames[0].0, 1);

    let mut endless = Path::builder();
    endless.add_circle(point(0.0, 0.0), 1e30, Winding::Positive);
    assert!(
        TextPath::new(&endless.build())
            .unwrap_err()
            .to_string()
            .contains("cannot reach")
    );
    assert!(
        TextPath::new(&Path::new())
            .unwrap_err()
            .to_string()
            .contains("length")
    );
}

#[test]
fn a_headline_and_a_highlight_stay_whole_on_a_bend_and_words_apart_in_a_pulse() {
    let gpu = gpu();
    let stem = crate::support::Glyph::blank().advance(600);
    let corners = [
        (-20, 600),
        (-20, 700),
        (620, 700),
        (620, 600),
        (350, 600),
        (350, 0),
        (250, 0),
        (250, 600),
    ];
    let space = crate::support::Glyph::blank().advance(250);
    let font = crate::support::FontBuilder::new(1000)
        .character('क', stem.polygon(&corners))
        .character(' ', space);
    let mut fonts = gridfit::Fonts::from(font.open());
    let mut hanging = |source| {
        fonts
            .layout(
                &Markup::new()
                    .parse(source)
                    .unwrap()
                    .with_size(24.0)
                    .with_color(Color::WHITE),
            )
            .unwrap()
    };
    let mut arch = Path::builder();
    arch.begin(point(0.0, 80.0));
    arch.quadratic_bezier_to(point(70.0, -30.0), point(140.0, 80.0));
    arch.end(false);
    let arch = TextPath::new(&arch.build()).unwrap();
    assert_eq!(
        islands(&drawn(
            &gpu,
            Item::new(&hanging("कककककककक")).with_path(&arch, 30.0)
        )),
        1
    );
    assert_eq!(
        islands(&drawn(
            &gpu,
            Item::new(&hanging("<pulse>कककककक कककककक")).with_time(0.25)
        )),
        2
    );

    let highlight = marked("<size=14><mark=white>Wide words here");
    let picture = drawn(&gpu, Item::new(&highlight).with_path(&arch, 30.0));
    let is_slit = |x: usize, y: usize| {
        picture.at(x, y)[1] < 200 && [picture.at(x - 2, y), picture.at(x + 2, y)] == [WHITE; 2]
    };
    assert!(picture.count(WHITE) > 1000);
    assert!(!(36..60).any(|y| (60..120).any(|x| is_slit(x, y) && picture.at(x, y - 2) != BLACK)));
}

#[test]
fn ruby_appears_with_its_base() {
    let (gpu, whole, start) = (
        gpu(),
        marked("<ruby=x>A</ruby> <ruby=y>B</ruby>"),
        marked("<ruby=x>A</ruby>"),
    );
    let picture = drawn(&gpu, Item::new(&whole).with_reveal(2.0));
    picture.assert_near(&drawn(&gpu, Item::new(&start)), 0);
    assert_eq!(islands(&picture), 2);
}
