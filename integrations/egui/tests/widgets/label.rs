//! Labels and the painter.

use egui::{
    Align2, Color32, FontId, Rect, TextWrapMode, Theme, Ui, emath::TSTransform, pos2, vec2,
};
use egui_gridfit::{
    GridfitPainter, Label,
    gridfit::{Canvas, Compositor, Icon, Item, Markup, RenderOptions, Text},
};

use crate::*;

const MIXED: &str = "Hello مرحبا שלום";

#[track_caller]
fn assert_shows(screen: &Screen, background: Color32, item: Item, scale: f32) {
    let mut canvas = Canvas::new(400, 200, background.to_array().into())
        .unwrap()
        .with_scale_factor(scale);
    Compositor::new().draw(&mut canvas, [item]).unwrap();
    let pixels = screen.pixels(background.to_array());
    assert!(pixels.iter().any(|&pixel| pixel != background.to_array()));
    let errors = pixels
        .as_flattened()
        .iter()
        .zip(canvas.pixels())
        .map(|(a, b)| a.abs_diff(*b));
    let worst = errors.max().unwrap();
    assert!(worst <= 2, "{worst} levels off");
}

#[test]
fn a_label_is_gridfits_picture_in_each_theme_and_zoom() {
    let mut screen = screen();
    for (theme, zoom) in [
        (Theme::Dark, 1.0),
        (Theme::Light, 1.0),
        (Theme::Dark, 1.5),
        (Theme::Light, 2.0),
    ] {
        screen.ctx.set_theme(theme);
        screen.ctx.set_zoom_factor(zoom);
        for _ in 0..2 {
            screen.frame(vec![], |ui| drop(ui.add(Label::new(MIXED))));
        }
        let (style, uploads) = (screen.ctx.style_of(theme), screen.uploads);
        screen.frame(vec![], |ui| drop(ui.add(Label::new(MIXED))));
        assert_eq!(screen.uploads, uploads);
        let text = Text::new(MIXED).with_size(egui::TextStyle::Body.resolve(&style).size);
        let text = text.with_color(style.visuals.text_color().to_srgba_unmultiplied().into());
        let layout = fonts().layout(&text.with_scale_factor(zoom)).unwrap();
        assert_shows(&screen, style.visuals.panel_fill, Item::new(&layout), zoom);
    }
}

#[test]
fn text_in_a_panned_and_zoomed_layer_is_fitted_to_the_screen() {
    let (mut screen, text) = (screen(), Text::new(MIXED).with_color([255; 4].into()));
    screen.frame(vec![], |ui| {
        let layer = egui::LayerId::new(egui::Order::Middle, egui::Id::unique("scene"));
        ui.ctx()
            .set_transform_layer(layer, TSTransform::new(vec2(210.3, 120.0), 2.0));
        let painter = egui::Painter::new(ui.ctx().clone(), layer, Rect::EVERYTHING);
        let layout = painter.gridfit_layout(text.clone()).unwrap();
        painter.gridfit_item(pos2(-100.0, -50.0), Item::new(&layout));
    });
    let layout = fonts().layout(&text).unwrap();
    assert_shows(
        &screen,
        Color32::BLACK,
        Item::new(&layout).at(5.0, 10.0),
        2.0,
    );
}

#[test]
fn a_label_wraps_truncates_and_is_clipped() {
    let (mut screen, mut sizes) = (screen(), Vec::new());
    let long = "many words that go on ".repeat(4);
    for mode in [
        TextWrapMode::Wrap,
        TextWrapMode::Truncate,
        TextWrapMode::Extend,
    ] {
        screen.frame(vec![], |ui| {
            ui.set_clip_rect(Rect::from_min_max(pos2(20.0, 6.0), pos2(90.0, 11.0)));
            ui.vertical(|ui| {
                ui.set_max_width(150.0);
                sizes.push(ui.add(Label::new(&long).wrap_mode(mode)).rect.size());
            });
        });
        let [left, top, right, bottom] = screen.inked();
        assert!((20..30).contains(&left) && (80..=90).contains(&right) && (top, bottom) == (6, 11));
    }
    let [wrapped, cut, extended] = sizes[..] else {
        panic!("{sizes:?}")
    };
    assert!(
        wrapped.x <= 150.1 && cut.x <= 150.1 && extended.x > 400.0,
        "{sizes:?}"
    );
    assert!(wrapped.y > 3.0 * cut.y && cut.y == extended.y, "{sizes:?}");
}

#[test]
fn a_label_is_selected_and_copied_without_its_tags() {
    let mut screen = screen();
    let ui = |ui: &mut Ui| drop(ui.add(Label::new("<b>alpha</b> beta gamma\nשלום next")));
    let mut copy_after = |frames: Vec<Vec<Event>>| {
        for events in frames.into_iter().chain([vec![Event::Copy]]) {
            screen.frame(events, ui);
        }
        screen.copied().map(str::to_owned)
    };
    let (start, end, beta) = (pos2(0.5, 7.0), pos2(300.0, 7.0), pos2(58.0, 7.0));
    let drag = vec![
        vec![],
        button(start, true),
        vec![Event::PointerMoved(end)],
        button(end, false),
    ];
    assert_eq!(copy_after(drag).as_deref(), Some("alpha beta gamma"));
    let click = |at| vec![button(at, true), button(at, false)];
    assert_eq!(
        copy_after([click(beta), click(beta)].concat()).as_deref(),
        Some("beta")
    );
    assert_eq!(copy_after(click(beta)).as_deref(), Some("alpha beta gamma"));
    let all = copy_after(vec![vec![key(Key::A, Modifiers::COMMAND)]]);
    assert_eq!(all.as_deref(), Some("alpha beta gamma\nשלום next"));
    assert_eq!(copy_after(click(pos2(300.0, 150.0))), None);
}

#[test]
fn links_answer_to_the_pointer_and_the_keyboard_and_are_read_out() {
    let (mut screen, mut clicked) = (screen(), Vec::new());
    let mut ui = |ui: &mut Ui| {
        clicked.extend(
            Label::new("<link=buy>Buy</link> or <url=go>leave</url>")
                .show(ui)
                .clicked_link,
        )
    };
    let (on, off) = (pos2(8.0, 7.0), pos2(34.0, 7.0));
    let [tab, enter] = [Key::Tab, Key::Enter].map(|name| vec![key(name, Modifiers::NONE)]);
    for events in [
        vec![],
        tab.clone(),
        vec![],
        tab,
        vec![],
        enter,
        button(on, true),
        button(on, false),
        button(off, true),
        button(off, false),
    ] {
        screen.frame(events, &mut ui);
    }
    assert_eq!(clicked, ["go", "buy"]);
    assert_eq!(screen.nodes(Role::Label)[0].1.value(), Some("Buy or leave"));
    let mut links = Vec::from_iter(
        screen
            .nodes(Role::Link)
            .iter()
            .map(|(_, node)| (node.label(), node.url())),
    );
    links.sort();
    assert_eq!(
        links,
        [(Some("Buy"), Some("buy")), (Some("leave"), Some("go"))]
    );
}

#[test]
fn only_links_to_the_web_are_opened() {
    for (target, is_opened) in [("https://example.com", true), ("file:///notes", false)] {
        let (mut screen, at) = (screen(), pos2(8.0, 7.0));
        for events in [vec![], button(at, true), button(at, false)] {
            screen.frame(events, |ui| {
                drop(ui.add(Label::new(format!("<link='{target}'>Here</link>"))))
            });
        }
        let opens = |command: &OutputCommand| matches!(command, OutputCommand::OpenUrl(open) if open.url == target);
        assert_eq!(screen.output.commands.iter().any(opens), is_opened);
    }
}

#[test]
fn pictures_keep_their_colours_and_bad_input_is_shown() {
    let mut screen = Screen::new([400, 200]);
    let icon = Icon::from_rgba(&[0, 200, 40, 255], 1, 1).unwrap();
    let markup = Markup::new().with_icon("go", &icon);
    screen
        .ctx
        .add_plugin(GridfitPlugin::new(fonts()).with_markup(markup));
    screen.frame(vec![], |ui| {
        ui.add(Label::new("<icon=go>").font(egui::TextStyle::Monospace));
        ui.add(Label::new("<colr=red>"));
        ui.add(Label::plain("<colr=blue>"));
        ui.add(Label::plain(""));
    });
    assert!(screen.pixels(BLACK).contains(&[0, 200, 40, 255]));
    let read = Vec::from_iter(
        screen
            .nodes(Role::Label)
            .iter()
            .filter_map(|(_, node)| node.value()),
    );
    assert!(
        read.contains(&"<colr=blue>") && read.iter().any(|text| text.contains("no such tag")),
        "{read:?}"
    );
}

#[test]
fn painted_text_turns_about_its_anchor_with_no_new_upload() {
    let (mut screen, mut uploads) = (screen(), None);
    for step in 1..9_u8 {
        let mut rect = Rect::NOTHING;
        screen.frame(vec![], |ui| {
            let (font, angle) = (FontId::proportional(20.0), 0.7 * f32::from(step));
            let drawn = ui.painter().gridfit_text(
                pos2(200.0, 100.0),
                Align2::CENTER_CENTER,
                angle,
                "HHHHHH",
                font,
                Color32::WHITE,
            );
            rect = drawn.unwrap();
        });
        let [left, top, right, bottom] = screen.inked().map(|edge| edge as f32);
        let ink = Rect::from_min_max(pos2(left, top), pos2(right, bottom));
        assert!(
            rect.expand(1.0).contains_rect(ink) && ink.center().distance(pos2(200.0, 100.0)) < 2.0,
            "{ink:?} {rect:?}"
        );
        assert_eq!(screen.uploads, *uploads.get_or_insert(screen.uploads));
    }
}

#[test]
fn later_labels_do_not_spoil_earlier_ones_under_a_tiny_budget() {
    let [mut roomy, mut tight] = [32 << 20, 0].map(|budget| {
        let screen = Screen::new([400, 200]);
        let options = RenderOptions::new().with_budget(budget);
        screen
            .ctx
            .add_plugin(GridfitPlugin::new(fonts()).with_options(options));
        screen
    });
    for frame in 0..16_u8 {
        let ui = |ui: &mut Ui| {
            for row in 0..5_u8 {
                let font = FontId::proportional(20.0 + f32::from(row) + 0.7 * f32::from(frame));
                ui.add(Label::new("Sphinx of black quartz").font(font));
            }
        };
        roomy.frame(vec![], ui);
        tight.frame(vec![], ui);
        assert!(roomy.pixels(BLACK) == tight.pixels(BLACK), "{frame}");
    }
    assert!(GridfitPlugin::of(&tight.ctx).stats().evicted > 0);
}
