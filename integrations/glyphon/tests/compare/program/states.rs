//! Scenes of pipeline state: depth, stencil and samples.

use super::{app::*, glyphon::*};
use crate::{
    gpu::{
        DEPTH, GPU, Target,
        wgpu::{
            CompareFunction, DepthStencilState, MultisampleState, StencilFaceState,
            StencilOperation, StencilState,
        },
    },
    picture::Picture,
};

fn with_depth() -> App {
    App::on(
        Target {
            has_depth: true,
            ..Target::PLAIN
        },
        ColorMode::Web,
    )
}

fn depth_state(compare: CompareFunction, writes: bool) -> DepthStencilState {
    DepthStencilState {
        format: DEPTH,
        depth_write_enabled: Some(writes),
        depth_compare: Some(compare),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

/// Blocks at 0.3, and then a word over them whose letters are at depths of their own.
pub fn depths() -> Vec<Picture> {
    use CompareFunction::{Greater, Less};
    let mut app = with_depth();
    let blocks = app.rich(120.0, &[("█", sans().metadata(3))]);
    let letters = [("D", 1), ("E", 4), ("P", 2), ("T", 7), ("H", 4), ("S", 12)];
    let word = app.rich(
        60.0,
        &letters.map(|(letter, tenths)| (letter, sans().metadata(tenths))),
    );
    let mut show = |state| {
        let mut renderer = app.renderer(Some(state));
        let App {
            fonts,
            atlas,
            viewport,
            swash,
            ..
        } = &mut app;
        let areas = [
            colored(&blocks, 10.0, 10.0, BLUE),
            area(&word, 20.0, 50.0),
            area(&word, 20.0, 200.0),
        ];
        let depth = |tenths| tenths as f32 / 10.0;
        renderer
            .prepare_with_depth(&GPU.0, &GPU.1, fonts, atlas, viewport, areas, swash, depth)
            .unwrap();
        app.render(&[&renderer])
    };
    [(Less, true), (Less, false), (Greater, true)]
        .map(|(compare, writes)| show(depth_state(compare, writes)))
        .into()
}

/// Without depths of its own, text is at 0, and so the first to be drawn wins.
pub fn default_depth() -> Vec<Picture> {
    let mut app = with_depth();
    let block = app.plain(120.0, "█");
    let mut renderers = [CompareFunction::Less, CompareFunction::Greater]
        .map(|compare| app.renderer(Some(depth_state(compare, true))));
    app.prepare(
        &mut renderers[0],
        [
            colored(&block, 10.0, 10.0, BLUE),
            colored(&block, 50.0, 50.0, ORANGE),
        ],
    );
    app.prepare(&mut renderers[1], [area(&block, 300.0, 10.0)]);
    vec![app.render(&renderers.each_ref())]
}

/// An O writes depth, and then a block is drawn behind it.
pub fn ring_before_a_block() -> Picture {
    let mut app = with_depth();
    let mut renderer = app.renderer(Some(depth_state(CompareFunction::Less, true)));
    let (ring, block) = (app.plain(120.0, "O"), app.plain(240.0, "█"));
    app.prepare(
        &mut renderer,
        [area(&ring, 50.0, 54.0), colored(&block, 30.0, 0.0, BLUE)],
    );
    app.render(&[&renderer])
}

/// One renderer marks a block, and another draws only there.
pub fn stencil() -> Vec<Picture> {
    let mut app = with_depth();
    let mut renderer = |compare, pass_op| {
        let face = StencilFaceState {
            compare,
            pass_op,
            ..StencilFaceState::IGNORE
        };
        let stencil = StencilState {
            front: face,
            back: face,
            read_mask: 0xff,
            write_mask: 0xff,
        };
        app.renderer(Some(DepthStencilState {
            stencil,
            ..depth_state(CompareFunction::Always, false)
        }))
    };
    let mut marks = renderer(CompareFunction::Always, StencilOperation::Replace);
    let mut tests = renderer(CompareFunction::Equal, StencilOperation::Keep);
    let (block, text) = (app.plain(200.0, "█"), app.plain(50.0, PROSE));
    app.prepare(&mut marks, [colored(&block, 100.0, 20.0, BLUE)]);
    app.prepare(&mut tests, [area(&text, 10.0, 100.0)]);
    vec![app.target.draw(|pass| {
        pass.set_stencil_reference(5);
        for renderer in [&marks, &tests] {
            renderer.render(&app.atlas, &app.viewport, pass).unwrap();
        }
    })]
}

/// All four samples, two of them, and alpha to coverage.
pub fn multisampling() -> Vec<Picture> {
    let mut app = App::on(
        Target {
            samples: 4,
            ..Target::PLAIN
        },
        ColorMode::Web,
    );
    let (text, block) = (app.plain(20.0, PROSE), app.plain(100.0, "█"));
    let show = |(mask, alpha_to_coverage_enabled)| {
        let state = MultisampleState {
            count: 4,
            mask,
            alpha_to_coverage_enabled,
        };
        let mut renderer = TextRenderer::new(&mut app.atlas, &GPU.0, state, None);
        let veil = colored(&block, 10.0, 100.0, Color::rgba(255, 255, 255, 140));
        let text = (!alpha_to_coverage_enabled).then(|| area(&text, 10.0, 10.0));
        app.prepare(&mut renderer, text.into_iter().chain([veil]));
        app.render(&[&renderer])
    };
    [(!0, false), (0b0101, false), (!0, true)].map(show).into()
}
