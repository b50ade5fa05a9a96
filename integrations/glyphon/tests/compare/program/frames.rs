//! Scenes that last for several frames.

use super::{app::*, glyphon::*};
use crate::{gpu::GPU, picture::Picture};

/// Two renderers on one atlas, of which one keeps bringing new glyphs. Unless the other is prepared
/// in each frame, glyphon loses its glyphs.
pub fn two_layers(prepares_both: bool) -> Vec<Picture> {
    let mut app = App::new();
    let (mut kept, mut busy, unused) = (app.renderer(None), app.renderer(None), app.renderer(None));
    let text = app.plain(20.0, PROSE);
    let frame = |frame: u8| {
        if prepares_both || frame == 0 {
            app.prepare(&mut kept, [colored(&text, 10.0, 10.0, ORANGE)]);
        }
        let scale = 1.0 + f32::from(frame) / 10.0;
        let zoomed = TextArea {
            scale,
            ..area(&text, 10.0, 60.0)
        };
        app.prepare(&mut busy, (frame < 12).then_some(zoomed));
        app.render(&[&busy, &kept, &unused])
    };
    (0..=12).map(frame).skip(10).collect()
}

/// The resolution changes after the text is prepared, and a second viewport shows it elsewhere.
pub fn viewports() -> Vec<Picture> {
    let mut app = App::new();
    let (mut renderer, text) = (app.renderer(None), app.plain(30.0, PROSE));
    app.resize(300, 100);
    app.prepare(
        &mut renderer,
        [area(&text, 10.0, 10.0), area(&text, 10.0, 75.0)],
    );
    app.resize(640, 320);
    let mut inset = Viewport::new(&GPU.0, &app.cache);
    inset.update(
        &GPU.1,
        Resolution {
            width: 200,
            height: 90,
        },
    );
    vec![app.target.draw(|pass| {
        renderer.render(&app.atlas, &app.viewport, pass).unwrap();
        pass.set_viewport(400.0, 200.0, 200.0, 90.0, 0.0, 1.0);
        renderer.render(&app.atlas, &inset, pass).unwrap();
    })]
}

/// One buffer and one renderer, with a single thing changed in each frame.
pub fn changes() -> Vec<Picture> {
    let mut app = App::new();
    let (mut renderer, mut buffer) = (app.renderer(None), app.plain(40.0, ""));
    let edits = [
        ("1234\n1234", sans()),
        ("1234\n1274", sans()),
        ("1234\n1274", sans().color(ORANGE)),
        ("1234\n1274", sans().color(ORANGE).letter_spacing(0.2)),
        ("1", sans()),
        ("1", sans().weight(Weight::BOLD)),
        ("k", family("Cantarell").weight(Weight(200))),
        ("k", family("Cantarell").weight(Weight(800))),
    ];
    let mut pictures = Vec::new();
    for (text, attrs) in edits {
        buffer.set_text(text, &attrs, Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut app.fonts, false);
        app.prepare(&mut renderer, [area(&buffer, 10.0, 10.0)]);
        pictures.push(app.render(&[&renderer]));
    }
    let moved = || area(&buffer, 90.5, 50.0);
    for area in [
        moved(),
        TextArea {
            scale: 2.0,
            ..moved()
        },
        TextArea {
            default_color: BLUE,
            ..moved()
        },
    ] {
        app.prepare(&mut renderer, [area]);
        pictures.push(app.render(&[&renderer]));
    }
    // A new font system gives the same ids to other fonts.
    for file in [dejavu::sans::regular(), dejavu::serif::regular()] {
        app.fonts = font_system(&[file]);
        app.swash = SwashCache::new();
        app.atlas = TextAtlas::with_color_mode(
            &GPU.0,
            &GPU.1,
            &app.cache,
            app.target.format,
            ColorMode::Web,
        );
        let letter = app.plain(100.0, "I");
        app.prepare(&mut renderer, [area(&letter, 10.0, 10.0)]);
        pictures.push(app.render(&[&renderer]));
    }
    pictures
}

/// Labels that drift apart while some go missing, and then are as they were.
pub fn labels() -> Vec<Picture> {
    let mut app = App::new();
    let mut renderer = app.renderer(None);
    let labels =
        Vec::from_iter((0..160).map(|label| app.plain(12.0, &format!("Orc {}", label * 37))));
    let frame = |frame: u8| {
        let areas = labels.iter().enumerate().map(|(index, label)| {
            let drift = f32::from(frame) * (index % 7) as f32 * 0.3;
            let (left, top) = (
                (index % 10 * 64) as f32 + drift,
                (index / 10 * 20) as f32 - drift,
            );
            colored(
                label,
                left,
                top,
                if index % 50 < 45 { WHITE } else { ORANGE },
            )
        });
        let is_shown = |index: usize| frame < 2 || !index.is_multiple_of(9);
        app.prepare(
            &mut renderer,
            areas
                .enumerate()
                .filter(|area| is_shown(area.0))
                .map(|area| area.1),
        );
        app.render(&[&renderer])
    };
    [0, 1, 2, 0].map(frame).into()
}

/// Letters of 1,500 pixels: more than the device's largest texture holds.
pub fn giants() -> Result<Picture, PrepareError> {
    let mut app = App::new();
    let mut renderer = app.renderer(None);
    let letters = ["B", "D", "E", "H", "K", "M", "N", "R"].map(|letter| app.plain(1500.0, letter));
    app.try_prepare(
        &mut renderer,
        letters.iter().map(|letter| area(letter, 0.0, -800.0)),
    )?;
    Ok(app.render(&[&renderer]))
}
