//! Any points into the scan converters, as a glyph or as an icon's path, and into meshes.

use gridfit::{
    Color, GlyphId, Icon, Layout, Rasterizer, ScaledFont, TriangleMesh, merge_overlaps,
    path::{Path, math::point},
};

use super::{
    choices::Choices,
    draw,
    support::{Component, FontBuilder, Glyph, Point, bytecode::*},
};

/// Returns how many shapes drew ink.
pub fn exercise(bytes: &[u8]) -> usize {
    let choices = &mut Choices(bytes);
    match choices.below(8) {
        0..6 => glyphs(choices),
        6 => usize::from(icon(choices)),
        _ => usize::from(mesh(choices)),
    }
}

fn glyphs(choices: &mut Choices) -> usize {
    let size = choices.float(&[8.0, 16.0, 13.0, 3.0, 64.0]);
    let options = choices.options();
    let offset = [(); 2].map(|()| choices.float(&[0.0, 0.5, 0.25]));
    let component = |choices: &mut Choices| {
        Component::at(1, choices.coordinate(64), choices.coordinate(64))
            .flags(choices.pick(&[0, Component::ROUND_TO_GRID, Component::SCALED_OFFSET]))
            .transform(&choices.matrix())
    };
    let font = FontBuilder::new(choices.pick(&[1024, 1024, 1000, 1024, 1000, 2048, 512, 16]))
        .size_program(dropout_control(choices))
        .glyph(shape(choices))
        .glyph(Glyph::composite(choices.list(4, component)));
    let Ok(font) = ScaledFont::new(&font.open(), size, options) else {
        return 0;
    };
    let mut rasterizer = Rasterizer::new();
    let inked = [1, 2].map(|glyph| draw::glyph(&mut rasterizer, &font, GlyphId(glyph), offset));
    if inked[0] {
        // The scratch space that the other glyph left must not show.
        let draw = |with: &mut Rasterizer| with.image_at(&font, GlyphId(1), offset).cloned();
        assert_eq!(draw(&mut rasterizer), draw(&mut Rasterizer::new()));
    }
    inked.into_iter().filter(|&inked| inked).count()
}

/// Turns dropout control on at all sizes, with any of its rules.
fn dropout_control(choices: &mut Choices) -> [u8; 7] {
    let rule = choices.byte() % 8;
    [PUSHW, 1, 0xff, SCANCTRL, PUSHB, rule, SCANTYPE]
}

fn shape(choices: &mut Choices) -> Glyph {
    let point = |choices: &mut Choices| Point {
        x: choices.coordinate(128),
        y: choices.coordinate(128),
        on_curve: !choices.one_in(3),
    };
    let contours = choices.list(5, |choices| choices.list(16, point));
    (contours.iter().filter(|points| !points.is_empty()))
        .fold(Glyph::blank(), |glyph, points| glyph.contour(points))
}

fn icon(choices: &mut Choices) -> bool {
    let height = choices.float(&[16.0, 5.0, 30.5, 300.0]);
    let [box_width, box_height] = [(); 2].map(|()| choices.float(&[16.0, 16.0, 9.0]));
    let layout = Icon::from_path(path(choices), box_width, box_height)
        .and_then(|icon| Layout::from_icon(&icon, height, Color::BLACK, 1.0));
    layout.is_ok_and(|layout| draw::layout(&layout, choices))
}

fn mesh(choices: &mut Choices) -> bool {
    let (task, tolerance) = (choices.below(3), choices.float(&[0.1, 1.0]));
    let (width, path) = (choices.float(&[1.0, 9.0]), path(choices));
    let mesh = match task {
        0 => TriangleMesh::fill(&path, tolerance),
        1 => TriangleMesh::stroke(&path, width, tolerance),
        _ => merge_overlaps(&path).and_then(|path| TriangleMesh::fill(&path, tolerance)),
    };
    mesh.is_ok_and(|mesh| {
        let (positions, indices) = (mesh.positions(), mesh.indices());
        assert!(positions.as_flattened().iter().all(|at| at.is_finite()));
        assert!(indices.iter().all(|&at| (at as usize) < positions.len()));
        !indices.is_empty()
    })
}

fn path(choices: &mut Choices) -> Path {
    let point = |choices: &mut Choices| {
        let [x, y] = [(); 2].map(|()| choices.float(&[0.0, 2.0, 4.0, 7.5, 8.0, 12.0, 16.0]));
        // lyon's builder asserts that points are finite.
        let finite = |value: f32| if value.is_finite() { value } else { f32::MAX };
        point(finite(x), finite(y))
    };
    let mut path = Path::builder();
    for _ in 0..choices.below(4) {
        path.begin(point(choices));
        for _ in 0..choices.below(10) {
            match choices.below(3) {
                0 => path.line_to(point(choices)),
                1 => path.quadratic_bezier_to(point(choices), point(choices)),
                _ => path.cubic_bezier_to(point(choices), point(choices), point(choices)),
            };
        }
        path.end(choices.one_in(2));
    }
    path.build()
}
