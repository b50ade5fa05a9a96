//! What the programs share: a device, and a frame to draw a line of text in. The font and the text
//! come from outside, so that neither is measured and the compiler can assume nothing of them.

/// The format of the frame.
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// What a program draws with.
pub struct Frame<'a> {
    pub device: &'a wgpu::Device,
    pub queue: &'a wgpu::Queue,
    pub target: &'a wgpu::Texture,
    pub pass: wgpu::RenderPass<'a>,
    pub font: Vec<u8>,
    pub text: String,
}

/// Runs a program with the font's path and the text as its arguments.
#[cfg(not(target_family = "wasm"))]
pub fn run(draw: fn(Frame)) {
    let mut arguments = std::env::args().skip(1);
    let font = std::fs::read(arguments.next().expect("a font")).expect("a readable font");
    pollster::block_on(frame(font, arguments.next().expect("a text"), draw));
}

/// Runs a program with the font and the text that the page's functions give.
#[cfg(target_family = "wasm")]
pub fn run(draw: fn(Frame)) {
    #[wasm_bindgen::prelude::wasm_bindgen]
    extern "C" {
        fn font() -> Vec<u8>;
        fn text() -> String;
    }
    wasm_bindgen_futures::spawn_local(frame(font(), text(), draw));
}

async fn frame(font: Vec<u8>, text: String, draw: fn(Frame)) {
    let instance = wgpu::Instance::default();
    let adapter = instance.request_adapter(&Default::default()).await;
    let device = adapter
        .expect("an adapter")
        .request_device(&Default::default())
        .await;
    let (device, queue) = device.expect("a device");
    let target = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width: 800,
            height: 600,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    });
    let mut encoder = device.create_command_encoder(&Default::default());
    let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &target.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        })],
        ..Default::default()
    });
    draw(Frame {
        device: &device,
        queue: &queue,
        target: &target,
        pass,
        font,
        text,
    });
    queue.submit([encoder.finish()]);
}
