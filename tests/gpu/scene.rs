//! Text under a 4×4 matrix, and depth testing.

use gridfit::{Color, Item, RenderOptions};

use crate::harness::*;

const SIDE: u32 = 256;

/// A camera that shows one unit as one pixel at a distance of one, looking at a plane whose origin
/// and axes are given with y down and z away. Depth runs from 0 at 1/1024 to 1 at infinity.
fn plane(origin: [f32; 3], across: [f32; 3], down: [f32; 3]) -> [[f32; 4]; 4] {
    let focal = 2.0 / SIDE as f32;
    let project = |[x, y, z]: [f32; 3], near: f32| [focal * x, -focal * y, z - near, z];
    [
        project(across, 0.0),
        project(down, 0.0),
        [0.0; 4],
        project(origin, 1.0 / 1024.0),
    ]
}

fn facing(origin: [f32; 3]) -> [[f32; 4]; 4] {
    plane(origin, [1.0, 0.0, 0.0], [0.0, 1.0, 0.0])
}

#[test]
fn a_label_is_as_sharp_near_the_camera_as_flat_text_of_that_size() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(uncorrected());
    let layout = of_runs([one_glyph(&font(), 'O', 16.0, [-2.0, 2.0])]);
    for zoom in [5.0, 7.5, 23.0, 400.0] {
        let near = gpu.draw(
            &mut renderer,
            [SIDE; 2],
            &[Item::new(&layout).with_matrix(facing([0.0, 0.0, 1.0 / zoom]))],
        );
        let flat = gpu.draw(
            &mut renderer,
            [SIDE; 2],
            &[Item::new(&layout).with_zoom(zoom).at(128.0, 128.0)],
        );
        let gray = |picture: &Picture| {
            picture
                .greens()
                .filter(|(_, _, ink)| (0.1..0.9).contains(ink))
                .count()
        };
        assert!(
            gray(&flat) > 100 && gray(&near) <= gray(&flat) * 5 / 4,
            "{} {}",
            gray(&near),
            gray(&flat)
        );
        near.assert_near(&flat, 40);
        assert!((near.ink() / flat.ink() - 1.0).abs() < 0.002);
    }
}

#[test]
fn distant_text_keeps_its_ink_and_moves_smoothly() {
    let gpu = gpu();
    let (mut renderer, layout) = (
        gpu.renderer(uncorrected()),
        white("Illegible millennium", 32.0),
    );
    let whole = gpu
        .draw(
            &mut renderer,
            [400, 50],
            &[Item::new(&layout).with_zoom(1.0)],
        )
        .ink();
    for distance in [3.0, 7.9, 8.1, 20.0] {
        let mut last: Option<Picture> = None;
        for step in 0..10_u8 {
            let shift = f32::from(step) * 0.1 * distance;
            let item = Item::new(&layout).with_matrix(facing([shift, shift, distance]));
            let picture = gpu.draw(&mut renderer, [SIDE; 2], &[item]);
            // Glyphs that share a pixel are blended and not summed, which loses a little.
            let share = picture.ink() * f64::from(distance * distance) / whole;
            assert!((0.9..1.05).contains(&share), "{distance}: {share}");
            if let Some(last) = last {
                assert!((picture.ink() / last.ink() - 1.0).abs() < 0.015);
                // A tenth of a pixel on each axis can change a true mean by at most a fifth.
                picture.assert_near(&last, 51);
            }
            last = Some(picture);
        }
    }
}

#[test]
fn a_label_that_moves_in_the_scene_is_retained() {
    let gpu = gpu();
    let (mut renderer, layout) = (gpu.renderer(RenderOptions::new()), white("Goblin", 16.0));
    let at = |x: f32, distance: f32| Item::new(&layout).with_matrix(facing([x, 0.0, distance]));
    gpu.draw(&mut renderer, [SIDE; 2], &[at(0.0, 1.0)]);
    let before = renderer.stats();
    assert!(gpu.draw(&mut renderer, [SIDE; 2], &[at(-60.3, 1.2)]).ink() > 50.0);
    assert_eq!(
        (renderer.stats().placed, renderer.stats().images),
        (before.placed, before.images)
    );
}

#[test]
fn a_floor_of_text_runs_from_behind_the_camera_to_the_horizon() {
    let (gpu, layout) = (gpu(), page(200, 60));
    let floor = plane([-220.0, 20.0, 13.5], [1.0, 0.0, 0.0], [0.0, 0.0, -0.005]);
    let items = [Item::new(&layout).with_matrix(floor)];
    let mut renderer = gpu.renderer(uncorrected());
    let picture = gpu.draw(&mut renderer, [SIDE; 2], &items);
    let expected = composite(uncorrected(), [SIDE; 2], Color::BLACK, &items);
    picture.assert_near(&expected, 2);
    assert!(picture.greens().all(|(_, y, ink)| y >= 128 || ink == 0.0));
    assert!(picture.count(WHITE) > 200 && picture.ink() > 2000.0);
    assert!(renderer.stats().atlas_bytes <= 2 << 20);
}

#[test]
fn text_is_tested_against_the_depth_buffer() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(uncorrected()), gpu.target(SIDE, SIDE));
    let layout = of_runs([square(100.0, [0.0; 2])]);
    let flat = Item::new(&layout);
    // It goes from a distance of 0.5 to 1.5, and so through the wall at 1.
    let slanted =
        Item::new(&layout).with_matrix(plane([0.0, 0.0, 0.5], [0.5, 0.0, 0.01], [0.0, 0.5, 0.0]));
    let wall = 1.0 - 1.0 / 1024.0;
    for format in [
        wgpu::TextureFormat::Depth32Float,
        wgpu::TextureFormat::Depth24PlusStencil8,
    ] {
        let viewport = Viewport::from(&target).with_depth(format, wgpu::CompareFunction::Less);
        let items = [
            flat.with_depth(0.5),
            flat.at(128.0, 0.0).with_depth(1.0),
            slanted,
        ];
        let picture = gpu.pass_with_depth(&target, (format, wall), |pass| {
            renderer.prepare(viewport, items).unwrap().draw(pass)
        });
        assert_eq!([picture.at(50, 50), picture.at(178, 50)], [WHITE, BLACK]);
        assert_eq!(
            [129, 152, 153, 159].map(|x| picture.at(x, 140)),
            [WHITE, WHITE, BLACK, BLACK]
        );
    }
}

#[test]
fn a_floor_is_near_the_mean_of_a_larger_frame_however_it_is_turned() {
    let (gpu, layout) = (gpu(), page(24, 50));
    let mut renderer = gpu.renderer(uncorrected());
    for (angle, height) in [
        (0.0_f32, 60.0),
        (0.785, 60.0),
        (0.785, 25.0),
        (0.3, 100.0),
        (2.0, 60.0),
    ] {
        let (sin, cos) = angle.sin_cos();
        let floor = plane(
            [0.0, height, 1.1],
            [cos, 0.0, sin / 220.0],
            [sin, 0.0, -cos / 220.0],
        );
        let items = [Item::new(&layout).at(-190.0, -170.0).with_matrix(floor)];
        let picture = gpu.draw(&mut renderer, [SIDE; 2], &items);
        let larger = gpu.draw(&mut renderer, [8 * SIDE; 2], &items);
        let mean = Picture::from_fn([SIDE; 2], |x, y| {
            let levels = (0..64).map(|at| u32::from(larger.at(8 * x + at % 8, 8 * y + at / 8)[1]));
            let level = ((levels.sum::<u32>() + 32) / 64) as u8;
            [level, level, level, 255]
        });
        assert!(mean.ink() > 300.0);
        picture.assert_near(&mean, 47);
    }
}
