use lyon::{
    algorithms::{
        aabb::fast_bounding_box, area::approximate_signed_area, length::approximate_length,
    },
    geom::traits::Transformation,
    math::{Box2D, Point, Vector, point},
    path::{Event, Path, Winding},
};

use super::{TriangleMesh, merge_overlaps};
use crate::{
    atlas::options::RenderOptions,
    color::Color,
    cpu::{Canvas, Compositor},
    draw::item::Item,
    error::ErrorKind,
    font::Font,
    random::Random,
    raster::GlyphOptions,
    text::{Fonts, Style, Text},
};

fn area(mesh: &TriangleMesh) -> f32 {
    let triangles = mesh.indices().as_chunks().0.iter();
    let areas = triangles.map(|corners| {
        let [a, b, c] = corners.map(|index| Point::from(mesh.positions()[index as usize]));
        (b - a).cross(c - a).abs() / 2.0
    });
    areas.sum()
}

fn square(side: f32) -> Path {
    let mut path = Path::builder();
    path.add_rectangle(
        &Box2D::new(point(0.0, 0.0), point(side, side)),
        Winding::Positive,
    );
    path.build()
}

#[test]
fn a_filled_layout_has_the_ink_of_its_picture_where_the_underline_crosses_glyphs() {
    let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
    let style = Style::new()
        .with_size(200.0)
        .with_underline(true)
        .with_strikeout(true);
    let layout = fonts
        .layout(
            &Text::new("gyp")
                .with_style(style)
                .with_options(GlyphOptions::new()),
        )
        .unwrap();
    let mut canvas = Canvas::new(500, 300, Color::TRANSPARENT).unwrap();
    let mut compositor = Compositor::with_options(RenderOptions::new().with_correction(false));
    compositor
        .draw(&mut canvas, [Item::new(&layout).at(10.0, 10.0)])
        .unwrap();
    let ink: f32 = canvas
        .pixels()
        .chunks(4)
        .map(|pixel| f32::from(pixel[3]) / 255.0)
        .sum();

    let path = layout.to_path().unwrap();
    let ratio = area(&TriangleMesh::fill(&path, 0.01).unwrap()) / ink;
    assert!((ratio - 1.0).abs() < 0.003, "{ratio}");
    let (bounds, baseline) = (fast_bounding_box(path.iter()), layout.lines()[0].baseline());
    // The x-height and the descender, which shows that y is down.
    assert_eq!(
        [bounds.min.y, bounds.max.y].map(|y| (y - baseline).round()),
        [-112.0, 42.0]
    );
}

#[test]
fn a_grid_with_forty_thousand_crossings_is_filled() {
    let mut path = Path::builder();
    for bar in 0..100 {
        let at = 1.0 + 2.0 * bar as f32;
        let across = Box2D::new(point(0.0, at), point(201.0, at + 1.0));
        let down = Box2D::new(point(at, 0.0), point(at + 1.0, 201.0));
        path.add_rectangle(&across, Winding::Positive);
        path.add_rectangle(&down, Winding::Positive);
    }
    let covered = area(&TriangleMesh::fill(&path.build(), 0.1).unwrap());
    assert!(
        (covered - (201.0 * 201.0 - 101.0 * 101.0)).abs() < 1.0,
        "{covered}"
    );
}

#[test]
fn a_stroke_has_round_joins() {
    let mesh = TriangleMesh::stroke(&square(100.0), 10.0, 0.001).unwrap();
    let expected = 100.0 * 100.0 - 90.0 * 90.0 + 4.0 * 500.0 + std::f32::consts::PI * 25.0;
    assert!((area(&mesh) - expected).abs() < 0.5, "{}", area(&mesh));
}

#[test]
fn impossible_widths_and_tolerances_are_refused() {
    for bad in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        assert!(TriangleMesh::fill(&square(10.0), bad).is_err());
        assert!(TriangleMesh::stroke(&square(10.0), bad, 0.1).is_err());
    }
    assert!(TriangleMesh::stroke(&square(10.0), 1e30, 0.1).is_err());
    assert!(TriangleMesh::fill(&square(1e9), 0.1).is_err());
    assert_eq!(
        TriangleMesh::fill(&Path::new(), 0.1),
        Ok(TriangleMesh::default())
    );
}

#[test]
fn a_control_point_that_is_not_a_number_is_refused() {
    /// lyon's builder checks its points only in debug builds, and a transform never.
    struct SpoilAbove;
    impl Transformation<f32> for SpoilAbove {
        fn transform_point(&self, at: Point) -> Point {
            if at.y > 0.0 {
                point(f32::NAN, at.y)
            } else {
                at
            }
        }
        fn transform_vector(&self, vector: Vector) -> Vector {
            vector
        }
    }
    let mut path = Path::builder();
    path.begin(point(0.0, 0.0));
    path.quadratic_bezier_to(point(5.0, 5.0), point(10.0, 0.0));
    path.close();
    let path = path.build().transformed(&SpoilAbove);
    for result in [
        TriangleMesh::fill(&path, 0.1),
        TriangleMesh::stroke(&path, 1.0, 0.1),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_glyph_that_its_transform_enlarges_greatly_is_in_the_path() {
    let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
    let options = GlyphOptions::new().with_transform([128.0, 0.0, 0.0, 128.0]);
    let layout = fonts.layout(&Text::new("H").with_options(options)).unwrap();
    // 128 times 16 pixels make one pixel of each font unit.
    let bounds = fast_bounding_box(layout.to_path().unwrap().iter());
    assert_eq!(bounds.height().round(), 1493.0);
}

fn polygons(all: &[&[[f32; 2]]]) -> Path {
    let mut path = Path::builder();
    for corners in all {
        path.begin(corners[0].into());
        for &corner in &corners[1..] {
            path.line_to(corner.into());
        }
        path.close();
    }
    path.build()
}

fn rectangle(left: f32, top: f32, right: f32, bottom: f32) -> [[f32; 2]; 4] {
    [[left, top], [right, top], [right, bottom], [left, bottom]]
}

/// The contours, signed area and length of a path's merged edge.
fn merged(path: &Path) -> (usize, f32, f32) {
    let edge = merge_overlaps(path).unwrap();
    let contours = edge
        .iter()
        .filter(|event| matches!(event, Event::Begin { .. }));
    (
        contours.count(),
        approximate_signed_area(1e-4, &edge),
        approximate_length(&edge, 1e-4),
    )
}

#[test]
fn merging_drops_edges_within_ink_and_keeps_holes() {
    let check = |shapes: &[&[[f32; 2]]], (contours, area, length): (usize, f32, f32)| {
        let found = merged(&polygons(shapes));
        let is_near = (found.1 - area).abs() < 0.01 && (found.2 - length).abs() < 0.01;
        assert!(found.0 == contours && is_near, "{shapes:?}: {found:?}");
    };
    let square = rectangle(0.0, 0.0, 4.0, 4.0);
    check(&[&square, &rectangle(2.0, 2.0, 6.0, 6.0)], (1, 28.0, 24.0));
    check(
        &[&square, &rectangle(1.0, 1.0, 2.0, 2.0), &square],
        (1, 16.0, 16.0),
    );
    check(&[&square, &rectangle(2.0, 1.0, 1.0, 2.0)], (2, 15.0, 20.0));
    check(
        &[
            &rectangle(4.0, 0.0, 0.0, 4.0),
            &rectangle(5.0, 0.0, 6.0, 1.0),
        ],
        (2, 17.0, 20.0),
    );
    // Shapes that only abut: side by side, a rounding error apart, stacked, and along a diagonal.
    for left in [4.0, 4.00001] {
        check(&[&rectangle(left, 1.0, 6.0, 2.0), &square], (1, 18.0, 20.0));
    }
    check(&[&square, &rectangle(1.0, 4.0, 2.0, 6.0)], (1, 18.0, 20.0));
    check(
        &[&square[..3], &[square[2], square[3], square[0]]],
        (1, 16.0, 16.0),
    );
    check(&[], (0, 0.0, 0.0));
}

#[test]
fn merged_rectangles_have_the_area_and_edge_of_the_cells_that_they_cover() {
    let mut random = Random(1);
    for _ in 0..300 {
        let (mut cells, mut shapes) = ([[false; 14]; 14], Vec::new());
        for _ in 0..8 {
            let [x, y, width, height] = [8, 8, 4, 4].map(|most| 1 + random.below(most));
            cells[y..y + height]
                .iter_mut()
                .for_each(|row| row[x..x + width].fill(true));
            shapes.push(rectangle(
                x as f32,
                y as f32,
                (x + width) as f32,
                (y + height) as f32,
            ));
        }
        let (mut area, mut length) = (0.0, 0.0);
        for (y, x) in (1..14).flat_map(|y| (1..14).map(move |x| (y, x))) {
            area += f32::from(cells[y][x]);
            length += f32::from(cells[y][x] != cells[y - 1][x])
                + f32::from(cells[y][x] != cells[y][x - 1]);
        }
        let found = merged(&polygons(&Vec::from_iter(
            shapes.iter().map(|shape| &shape[..]),
        )));
        assert_eq!((found.1, found.2), (area, length), "{shapes:?}");
    }
}

#[test]
fn merged_text_keeps_its_ink_and_joined_letters_become_one_contour() {
    let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
    let mut path = |text: Text| {
        fonts
            .layout(&text.with_size(50.0))
            .unwrap()
            .to_path()
            .unwrap()
    };
    assert_eq!(merged(&path(Text::new("سلسل"))).0, 1);
    let page = Text::new("Sphinx of black quartz, judge my vow @ 8%\n".repeat(3));
    let page = path(page.with_style(Style::new().with_strikeout(true).with_underline(true)));
    let ratio = merged(&page).1 / area(&TriangleMesh::fill(&page, 0.001).unwrap());
    assert!((ratio - 1.0).abs() < 0.001, "{ratio}");
}

#[test]
fn a_curve_at_the_end_of_the_range_of_numbers_is_merged_within_its_box() {
    for far in [f32::MAX, f32::MIN] {
        for near in [0.0, 7.5, 3e37, -far] {
            let mut path = Path::builder();
            path.begin(point(near, far));
            path.cubic_bezier_to(point(far, far), point(far, far), point(far, near));
            path.line_to(point(near, near));
            path.close();
            let path = path.build();
            let merged = merge_overlaps(&path).unwrap();
            let [found, whole] = [&merged, &path].map(|path| fast_bounding_box(path).to_f64());
            let margin = 1e-5 * whole.width();
            assert!(whole.contains_box(&found));
            assert!(found.inflate(margin, margin).contains_box(&whole));
        }
    }
}

#[test]
fn a_stroke_whose_vertices_overflow_is_an_error() {
    let mut path = Path::builder();
    path.begin(point(f32::MIN, 0.0));
    path.line_to(point(f32::MAX, 0.0));
    path.line_to(point(f32::MAX, f32::MAX));
    path.close();
    let error = TriangleMesh::stroke(&path.build(), 1.0, f32::MAX).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the path is so large that its triangles overflow an f32"
    );
}
