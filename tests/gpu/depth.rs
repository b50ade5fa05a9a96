//! Depth and stencil: text on walls, reversed depth, writes and billboards.

use gridfit::{BillboardSize, Color, Item, Layout, RenderOptions};

use crate::harness::{
    wgpu::{CompareFunction, TextureFormat},
    *,
};

const SIDE: u32 = 256;
type Matrix = [[f32; 4]; 4];

/// Shows a unit as a pixel at a distance of 256, with y down. The near plane is at 1.
fn camera(is_reversed: bool) -> Matrix {
    let (scale, offset) = if is_reversed {
        (0.0, 1.0)
    } else {
        (1.0001, -1.0001)
    };
    [
        [2.0, 0.0, 0.0, 0.0],
        [0.0, -2.0, 0.0, 0.0],
        [0.0, 0.0, scale, 1.0],
        [0.0, 0.0, offset, 0.0],
    ]
}

fn wall(is_reversed: bool, angle: f32, distance: f32) -> Matrix {
    let camera = camera(is_reversed);
    let seen = |point: [f32; 4]| {
        [0, 1, 2, 3].map(|row| (0..4).map(|at| camera[at][row] * point[at]).sum())
    };
    let (unit, (sin, cos)) = (distance / 256.0, angle.sin_cos());
    [
        seen([cos * unit, 0.1 * unit, sin * unit, 0.0]),
        seen([0.0, unit, 0.2 * unit, 0.0]),
        [0.0; 4],
        seen([-90.0 * unit, -60.0 * unit, distance, 1.0]),
    ]
}

fn state(format: TextureFormat, compare: CompareFunction, write: bool) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(write),
        depth_compare: Some(compare),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

/// One pass on black, whose depth starts as the furthest and whose stencil as 0.
fn render(
    gpu: &Device,
    format: TextureFormat,
    is_reversed: bool,
    record: impl FnOnce(&mut wgpu::RenderPass),
) -> Picture {
    let furthest = f32::from(!is_reversed);
    gpu.pass_with_depth(&gpu.target(SIDE, SIDE), (format, furthest), record)
}

/// Draws a large black rectangle of the layout's plane, as a game's own pipeline would.
fn wall_pipeline(
    gpu: &Device,
    matrix: Matrix,
    state: wgpu::DepthStencilState,
) -> wgpu::RenderPipeline {
    let source = format!(
        "@vertex fn place(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {{
            let corner = vec2(f32(i & 1u), f32(i >> 1u)) * 450.0 - 50.0;
            return mat4x4f({}) * vec4(corner, 0.0, 1.0);
        }}
        @fragment fn black() -> @location(0) vec4f {{ return vec4(0.0, 0.0, 0.0, 1.0); }}",
        Vec::from_iter(
            matrix
                .as_flattened()
                .iter()
                .map(|value| format!("{value:?}"))
        )
        .join(",")
    );
    gpu.own_pipeline(&source, Some(state))
}

#[test]
fn text_on_a_wall_keeps_all_its_ink_and_text_behind_it_none() {
    let (gpu, layout) = (gpu(), page(8, 24));
    let mut renderer = gpu.renderer(RenderOptions::new());
    for format in [
        TextureFormat::Depth32Float,
        TextureFormat::Depth24Plus,
        TextureFormat::Depth16Unorm,
    ] {
        for (is_reversed, compare) in [
            (false, CompareFunction::LessEqual),
            (true, CompareFunction::GreaterEqual),
        ] {
            let viewport = Viewport::new(PLAIN, SIDE, SIDE).with_depth(format, compare);
            for (angle, distance) in [(0.0, 5.0), (0.6, 9.0), (1.3, 40.0), (-0.4, 3.0)] {
                let matrix = wall(is_reversed, angle, distance);
                let own = wall_pipeline(&gpu, matrix, state(format, compare, true));
                let mut before_wall = |item: Item| {
                    render(&gpu, format, is_reversed, |pass| {
                        pass.set_pipeline(&own);
                        pass.draw(0..4, 0..1);
                        renderer.prepare(viewport, [item]).unwrap().draw(pass);
                    })
                };
                let on_it = Item::new(&layout).with_matrix(matrix);
                let behind = on_it.with_matrix(wall(is_reversed, angle, distance * 1.02));
                let pictures = [on_it, behind, behind.with_depth_bias(0.02)].map(&mut before_wall);
                let free = gpu.draw(&mut renderer, [SIDE; 2], &[on_it]);
                assert!(free.ink() > 300.0);
                pictures[0].assert_near(&free, 0);
                assert_eq!(pictures[1].ink(), 0.0, "{format:?} {compare:?} {angle}");
                pictures[2].assert_near(&free, 2);
            }
        }
    }
}

#[test]
fn flat_text_is_in_front_by_default_in_reversed_depth_too() {
    let (gpu, layout) = (gpu(), of_runs([square(10.0, [0.0; 2])]));
    let mut renderer = gpu.renderer(RenderOptions::new());
    let format = TextureFormat::Depth32Float;
    let viewport = Viewport::new(PLAIN, SIDE, SIDE).with_depth(format, CompareFunction::Greater);
    let item = Item::new(&layout);
    let items = [
        item,
        item.at(20.0, 0.0).with_smooth(true),
        item.at(40.0, 0.0).with_depth(0.0),
    ];
    let picture = render(&gpu, format, true, |pass| {
        renderer.prepare(viewport, items).unwrap().draw(pass)
    });
    assert_eq!([5, 25, 45].map(|x| picture.at(x, 5)), [WHITE, WHITE, BLACK]);
}

#[test]
fn only_ink_writes_depth_and_an_outline_does_not_hide_its_glyphs() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (letter, panel) = (
        white("OO", 90.0),
        of_runs([square(200.0, [0.0; 2]).with_color(Color::rgb(0, 0, 255))]),
    );
    let near = Item::new(&letter)
        .with_outline(4.0, Color::rgb(255, 0, 0))
        .with_depth(0.2);
    let far = Item::new(&panel).with_depth(0.8);
    let format = TextureFormat::Depth32Float;
    let viewport = Viewport::new(PLAIN, SIDE, SIDE).with_depth_stencil(&state(
        format,
        CompareFunction::Less,
        true,
    ));
    let batch = gpu
        .renderer(options)
        .prepare(viewport, [near, far])
        .unwrap();
    let picture = render(&gpu, format, false, |pass| batch.draw(pass));
    let sorted = composite(options, [SIDE; 2], Color::BLACK, &[far, near]);
    assert_eq!(
        [WHITE, RED].map(|pixel| picture.count(pixel)),
        [WHITE, RED].map(|pixel| sorted.count(pixel))
    );
    assert_eq!(picture.at(35, 52), [0, 0, 255, 255]);
}

#[test]
fn the_callers_stencil_state_is_used() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    let format = TextureFormat::Depth24PlusStencil8;
    let mut batch = |compare, pass_op, layout: &Layout| {
        let face = wgpu::StencilFaceState {
            compare,
            pass_op,
            ..Default::default()
        };
        let stencil = wgpu::StencilState {
            front: face,
            back: face,
            read_mask: 255,
            write_mask: 255,
        };
        let state = wgpu::DepthStencilState {
            stencil,
            ..state(format, CompareFunction::Always, false)
        };
        renderer
            .prepare(
                Viewport::new(PLAIN, SIDE, SIDE).with_depth_stencil(&state),
                [layout],
            )
            .unwrap()
    };
    let mask = of_runs([square(10.0, [5.0, 5.0]).with_color(Color::BLACK)]);
    let mask = batch(
        CompareFunction::Always,
        wgpu::StencilOperation::Replace,
        &mask,
    );
    let text = batch(
        CompareFunction::Equal,
        wgpu::StencilOperation::Keep,
        &of_runs([square(40.0, [0.0; 2])]),
    );
    let picture = render(&gpu, format, false, |pass| {
        pass.set_stencil_reference(7);
        mask.draw(pass);
        text.draw(pass);
    });
    assert_eq!(
        (picture.count(WHITE), picture.centre_of_ink()),
        (100, [10.0; 2])
    );

    let impossible = Viewport::new(PLAIN, 9, 9).with_depth_stencil(&state(
        TextureFormat::Stencil8,
        CompareFunction::Less,
        true,
    ));
    let error = renderer
        .prepare(impossible, [&white("x", 9.0)])
        .unwrap_err();
    assert_eq!(error.kind(), gridfit::ErrorKind::Gpu);
}

#[test]
fn a_billboard_faces_the_camera_at_its_point_with_either_size() {
    let (gpu, layout) = (gpu(), of_runs([square(20.0, [0.0; 2])]));
    let mut renderer = gpu.renderer(uncorrected());
    // The camera is turned a quarter: it looks along x.
    let [x, y, z, origin] = camera(true);
    let turned = [z, y, x.map(|part| -part), origin];
    let centred = Item::new(&layout).at(-10.0, -10.0);
    for (distance, size, side) in [
        (64.0, BillboardSize::Screen, 20.0),
        (512.0, BillboardSize::Screen, 20.0),
        (64.0, BillboardSize::World(0.5), 40.0),
        (512.0, BillboardSize::World(0.5), 5.0),
    ] {
        let item =
            centred.with_billboard(turned, [distance, distance / 8.0, -distance / 4.0], size);
        let picture = gpu.draw_checked(uncorrected(), [SIDE; 2], &[item]);
        assert!(
            (picture.ink() / (side * side) - 1.0).abs() < 0.01,
            "{}",
            picture.ink()
        );
        let [x, y] = picture.centre_of_ink();
        assert!(
            (x - 192.0).abs() < 0.02 && (y - 160.0).abs() < 0.02,
            "{x} {y}"
        );
    }
    let format = TextureFormat::Depth32Float;
    let viewport = Viewport::new(PLAIN, SIDE, SIDE).with_depth_stencil(&state(
        format,
        CompareFunction::Greater,
        true,
    ));
    let at =
        |distance: f32| centred.with_billboard(turned, [distance, 0.0, 0.0], BillboardSize::Screen);
    let items = [
        at(9.0),
        at(10.0).with_tint(Color::BLACK),
        at(-5.0).with_tint(Color::BLACK),
    ];
    let picture = render(&gpu, format, true, |pass| {
        renderer.prepare(viewport, items).unwrap().draw(pass)
    });
    assert_eq!(picture.count(WHITE), 400);
}
