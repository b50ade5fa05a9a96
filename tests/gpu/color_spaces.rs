//! sRGB colours, written to each colour space of a target.

use gridfit::{Color, ColorSpace, Icon, Item, Layout, RenderOptions};

use crate::harness::*;

const GRAY: Color = Color::rgb(0x80, 0x80, 0x80);

#[test]
fn text_and_pictures_get_the_values_that_each_space_defines() {
    use ColorSpace::*;
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    let target = gpu.texture(wgpu::TextureFormat::Rgba16Float, [12, 4], 1);
    for (space, nits, color, expected) in [
        (Auto, None, GRAY, [0.216; 3]),
        (Unmanaged, None, GRAY, [0.502; 3]),
        (Srgb, Some(400.0), GRAY, [0.502; 3]),
        (ExtendedSrgb, None, GRAY, [0.502; 3]),
        (ExtendedSrgb, Some(160.0), Color::WHITE, [1.353; 3]),
        (ExtendedSrgbLinear, None, GRAY, [0.216; 3]),
        (ExtendedSrgbLinear, Some(200.0), Color::WHITE, [2.5; 3]),
        (DisplayP3, None, RED_INK, [0.917, 0.200, 0.139]),
        (ExtendedDisplayP3, None, RED_INK, [0.917, 0.200, 0.139]),
        // BT.2408 gives 58% and 75% for a white of 203 nits.
        (Bt2100Pq, None, Color::WHITE, [0.581; 3]),
        (Bt2100Pq, Some(1000.0), Color::WHITE, [0.752; 3]),
        (Bt2100Pq, None, RED_INK, [0.533, 0.327, 0.220]),
        (Bt2100Pq, None, Color::BLACK, [0.0; 3]),
        (Bt2100Hlg, None, Color::WHITE, [0.75; 3]),
        (Bt2100Hlg, None, Color::BLACK, [0.0; 3]),
    ] {
        let mut viewport = Viewport::from(&target).with_color_space(space);
        if let Some(nits) = nits {
            viewport = viewport.with_reference_white(nits);
        }
        let text = of_runs([square(4.0, [0.0; 2]).with_color(color)]);
        let icon = Icon::from_rgba(&<[u8; 4]>::from(color), 1, 1).unwrap();
        let picture = Layout::from_icon(&icon, 4.0, Color::WHITE, 1.0).unwrap();
        let items = [
            Item::new(&text),
            Item::new(&picture).at(4.0, 0.0),
            Item::new(&text).at(8.0, 0.0).with_smooth(true),
        ];
        let batch = renderer.prepare(viewport, items).unwrap();
        gpu.pass(&target, Color::BLACK, |pass| batch.draw(pass));
        let bytes = gpu.read_bytes(&target);
        for (x, channel) in [2, 6, 10]
            .into_iter()
            .flat_map(|x| [(x, 0), (x, 1), (x, 2)])
        {
            let value = half(&bytes[(12 + x) * 8 + channel * 2..]);
            assert!(
                (value - expected[channel]).abs() < 0.004,
                "{space:?} {color} at {x}: {value}"
            );
        }
    }
}

#[test]
fn a_format_that_encodes_by_itself_gets_the_same_p3() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    let text = of_runs([square(4.0, [0.0; 2]).with_color(RED_INK)]);
    for format in [PLAIN, SRGB] {
        let target = gpu.texture(format, [4, 4], 1);
        let viewport = Viewport::from(&target).with_color_space(ColorSpace::DisplayP3);
        gpu.show(
            &target,
            Color::BLACK,
            &[&renderer.prepare(viewport, [&text]).unwrap()],
        )
        .assert_near(&Picture::from_fn([4, 4], |_, _| [234, 51, 35, 255]), 1);
    }
}
