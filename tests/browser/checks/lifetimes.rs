//! What lasts from frame to frame. A browser tells of finished work only between its tasks.

use gridfit::{Color, Item, Rect, RenderOptions};
use js_sys::{Function, Reflect};
use wasm_bindgen::{JsCast, JsValue};

use crate::{
    gpu::{Gpu, PLAIN, pause, viewport},
    picture::Picture,
    samples::*,
};

const ALPHABET: &str = "ABCDEFGHIJKLM\nNOPQRSTUVWXYZ\nabcdefghijklm\nnopqrstuvwxyz";

pub async fn a_retained_page_scrolls(gpu: &Gpu) {
    let (mut renderer, page) = (gpu.renderer(RenderOptions::new()), page(100));
    let at = |y: f32| [Item::new(&page).at(4.0, -y)];
    for y in [0.0, 1.0, 1000.0, 1001.0] {
        gpu.check(&format!("scrolled by {y}"), &mut renderer, &at(y))
            .await;
    }
    let before = renderer.stats();
    gpu.check("scrolled back", &mut renderer, &at(2.0)).await;
    let after = renderer.stats();
    assert_eq!(
        (after.placed, after.rasterized),
        (before.placed, before.rasterized)
    );
    assert!(after.retained_bytes > 0 && after.uploaded_bytes - before.uploaded_bytes < 4096);
}

pub async fn the_atlas_grows_under_a_kept_batch(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new().with_budget(2 << 20));
    let first = [rich(24.0)];
    let kept = renderer.prepare(viewport(), column(&first)).unwrap();
    let pages = renderer.stats().pages;
    let mut batches = Vec::new();
    for size in 30..50_u8 {
        let layouts = [
            white(ALPHABET, size.into()),
            marked("<target=lcd>Stripes <icon=flag>", size.into()),
        ];
        batches.push(renderer.prepare(viewport(), &layouts).unwrap());
    }
    assert!(
        renderer.stats().pages >= pages + 7,
        "{:?}",
        renderer.stats()
    );
    let expected = Picture::composite(renderer.options(), Color::BLACK, &column(&first));
    gpu.show(&kept, Color::BLACK)
        .await
        .assert_near("a kept batch", &expected, 2);
    let rasterized = renderer.stats().rasterized;
    gpu.check("from copied pages", &mut renderer, &column(&first))
        .await;
    gpu.check(
        "from later pages",
        &mut renderer,
        &[Item::new(&white(ALPHABET, 45.0))],
    )
    .await;
    assert_eq!(renderer.stats().rasterized, rasterized);
}

pub async fn a_full_atlas_evicts(gpu: &Gpu) {
    const BUDGET: usize = 1 << 18;
    let mut renderer = gpu.renderer(RenderOptions::new().with_budget(BUDGET));
    let (layout, target) = (white(ALPHABET, 32.0), gpu.texture(PLAIN, 1));
    // A program's loop: it never polls the device, and reads nothing back.
    for frame in 0..24_u8 {
        let item = Item::new(&layout).with_zoom(1.0 + f32::from(frame) / 30.0);
        let batch = renderer.prepare(&target, [item]).unwrap();
        gpu.pass(&target, Color::BLACK, |pass| batch.draw(pass));
        let (sender, receiver) = std::sync::mpsc::channel();
        gpu.queue
            .on_submitted_work_done(move || sender.send(()).unwrap());
        while receiver.try_recv().is_err() {
            pause().await;
            gpu.queue.submit([]);
        }
    }
    let stats = renderer.stats();
    assert!(
        stats.evicted > 0 && stats.atlas_bytes <= BUDGET,
        "{stats:?}"
    );
    gpu.check("after evictions", &mut renderer, &[Item::new(&layout)])
        .await;
}

pub async fn warming_trimming_and_the_live_page(gpu: &Gpu) {
    let (mut renderer, layouts) = (gpu.renderer(RenderOptions::new()), [white(ALPHABET, 30.0)]);
    renderer.warm(viewport(), column(&layouts)).unwrap();
    let warmed = renderer.stats().rasterized;
    gpu.check("warmed", &mut renderer, &column(&layouts)).await;
    assert_eq!(renderer.stats().rasterized, warmed);

    let page = renderer
        .prepare_page(viewport(), 0, Rect::new(0.0, 0.0, 1024.0, 1024.0))
        .unwrap();
    let picture = gpu.show(&page, Color::BLACK).await;
    picture.show("a page of the atlas");
    assert!(picture.count(Color::WHITE) > 500 && picture.count(Color::BLACK) > 5000);
    drop(page);

    pause().await;
    renderer.trim();
    assert_eq!(renderer.stats().images, 0);
    gpu.check("trimmed", &mut renderer, &column(&layouts)).await;

    let kept = renderer.prepare(viewport(), column(&layouts)).unwrap();
    renderer.trim();
    gpu.check("other text", &mut renderer, &column(&[rich(30.0)]))
        .await;
    let expected = Picture::composite(renderer.options(), Color::BLACK, &column(&layouts));
    gpu.show(&kept, Color::BLACK)
        .await
        .assert_near("kept through a trim", &expected, 2);
}

fn call(object: &JsValue, method: &str, argument: &str) -> JsValue {
    let method: Function = Reflect::get(object, &method.into())
        .unwrap()
        .unchecked_into();
    method.call1(object, &argument.into()).unwrap()
}

pub async fn a_lost_device_is_no_panic(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new());
    let (layouts, target) = ([rich(20.0), white("Large", 130.0)], gpu.texture(PLAIN, 1));
    let first = renderer.prepare(&target, &layouts[..1]).unwrap();
    gpu.pass(&target, Color::BLACK, |pass| first.draw(pass));
    if gpu.on_webgl {
        let context = call(&gpu.canvas, "getContext", "webgl2");
        call(
            &call(&context, "getExtension", "WEBGL_lose_context"),
            "loseContext",
            "",
        );
    } else {
        gpu.device.destroy();
    }
    for _ in 0..3 {
        pause().await;
        drop(renderer.prepare(&target, &layouts).unwrap());
        renderer.warm(&target, &layouts).unwrap();
        renderer.trim();
    }
    let gpu = Gpu::new(gpu.on_webgl).await;
    gpu.check(
        "on a new device",
        &mut gpu.renderer(RenderOptions::new()),
        &column(&layouts),
    )
    .await;
}
