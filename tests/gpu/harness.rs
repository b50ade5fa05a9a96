//! Layouts, devices and targets for the tests.

mod picture;

use std::{
    ops::Deref,
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

use self::wgpu::TextureFormat;
use gridfit::{
    Canvas, Color, Compositor, Font, Fonts, Glyph, GlyphOptions, GlyphRun, Hinting, Item, Layout,
    RenderOptions, Text,
};
pub use picture::Picture;

use crate::major;
pub use crate::major::{Batch, Renderer, Viewport, wgpu};

use crate::support::{self, FontBuilder};

pub const PLAIN: TextureFormat = TextureFormat::Rgba8Unorm;
pub const SRGB: TextureFormat = TextureFormat::Rgba8UnormSrgb;
pub const BLACK: [u8; 4] = [0, 0, 0, 255];
pub const WHITE: [u8; 4] = [255; 4];
pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const RED_INK: Color = Color::rgb(255, 0, 0);

/// Without gamma and contrast, so that pixels show coverage.
pub fn uncorrected() -> RenderOptions {
    RenderOptions::new().with_correction(false)
}

pub const PANGRAM: &str = "Sphinx of black quartz, judge my vow: 0123456789";

pub fn font() -> Font {
    static FONT: OnceLock<Font> = OnceLock::new();
    FONT.get_or_init(|| Font::from_bytes(dejavu::sans::regular()).unwrap())
        .clone()
}

/// One glyph of a font, in white, with its origin at a point.
pub fn one_glyph(font: &Font, character: char, size: f32, [x, y]: [f32; 2]) -> GlyphRun {
    GlyphRun::new(
        font,
        size,
        vec![Glyph::new(font.glyph(character).unwrap(), x, y)],
    )
    .with_color(Color::WHITE)
}

/// A white square, one em on a side, whose top left corner is at a point.
pub fn square(side: f32, [x, y]: [f32; 2]) -> GlyphRun {
    static FONT: OnceLock<Font> = OnceLock::new();
    let build = || {
        FontBuilder::new(1024)
            .character('#', support::Glyph::rectangle(0, 0, 1024, 1024))
            .open()
    };
    let unhinted = GlyphOptions::new().with_hinting(Hinting::None);
    one_glyph(FONT.get_or_init(build), '#', side, [x, y + side]).with_options(unhinted)
}

pub fn of_runs<const N: usize>(runs: [GlyphRun; N]) -> Layout {
    Layout::from_runs(runs, 1.0).unwrap()
}

/// Lines of 12 px text, each a different rotation of printable ASCII.
pub fn page(lines: usize, columns: usize) -> Layout {
    let character = |index: usize| char::from(b'!' + (index * 7 % 94) as u8);
    let line = |line: usize| {
        (0..columns)
            .map(move |column| character(line * 3 + column))
            .chain(['\n'])
    };
    white(&(0..lines).flat_map(line).collect::<String>(), 12.0)
}

pub fn lay_out(text: Text) -> Layout {
    Fonts::from(font()).layout(&text).unwrap()
}

pub fn white(text: &str, size: f32) -> Layout {
    lay_out(Text::new(text).with_size(size).with_color(Color::WHITE))
}

/// A device of the backend that `WGPU_BACKEND` names. Any validation error on it is a panic.
pub struct Device {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Device {
    pub fn new(required_features: wgpu::Features, required_limits: wgpu::Limits) -> Self {
        // The GL devices of one instance share a context, and dropping one spoils the others.
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
            .expect("these tests need a GPU adapter, such as Mesa's software one");
        let wanted = wgpu::DeviceDescriptor {
            required_features,
            required_limits,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&wanted)).unwrap();
        Self { device, queue }
    }

    pub fn renderer(&self, options: RenderOptions) -> Renderer {
        Renderer::with_options(&self.device, &self.queue, options)
    }

    /// A pipeline of the caller's own, which draws a strip of triangles with no buffers.
    pub fn own_pipeline(
        &self,
        wgsl: &str,
        depth_stencil: Option<wgpu::DepthStencilState>,
    ) -> wgpu::RenderPipeline {
        let Self { device, .. } = self;
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(wgsl.into()),
        });
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                ..Default::default()
            },
            depth_stencil,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(PLAIN.into())],
            }),
            multiview_mask: None,
            cache: None,
        })
    }

    pub fn texture(
        &self,
        format: TextureFormat,
        [width, height]: [u32; 2],
        sample_count: u32,
    ) -> wgpu::Texture {
        let mut usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
        usage.set(
            wgpu::TextureUsages::COPY_SRC,
            sample_count == 1 && format.has_color_aspect(),
        );
        let size = wgpu::Extent3d {
            width,
            height,
            depth_or_array_layers: 1,
        };
        self.device.create_texture(&wgpu::TextureDescriptor {
            sample_count,
            ..major::texture(size, format, usage)
        })
    }

    pub fn target(&self, width: u32, height: u32) -> wgpu::Texture {
        self.texture(PLAIN, [width, height], 1)
    }

    /// Records one pass, submits it and waits. The background must have only levels 0 and 255.
    pub fn pass(
        &self,
        target: &wgpu::Texture,
        background: Color,
        record: impl FnOnce(&mut wgpu::RenderPass),
    ) {
        let view = target.create_view(&Default::default());
        let color_attachments = &[Some(attachment(&view, background))];
        self.submit(
            &wgpu::RenderPassDescriptor {
                color_attachments,
                ..Default::default()
            },
            record,
        );
    }

    /// One pass on black, whose depth starts at `depth` and whose stencil at 0.
    pub fn pass_with_depth(
        &self,
        target: &wgpu::Texture,
        (format, depth): (TextureFormat, f32),
        record: impl FnOnce(&mut wgpu::RenderPass),
    ) -> Picture {
        let depths = self.texture(format, [target.width(), target.height()], 1);
        let [color, depths] =
            [target, &depths].map(|texture| texture.create_view(&Default::default()));
        let pass = wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment(&color, Color::BLACK))],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depths,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(depth),
                    store: wgpu::StoreOp::Store,
                }),
                stencil_ops: format.has_stencil_aspect().then(Default::default),
            }),
            ..Default::default()
        };
        self.submit(&pass, record);
        self.read(target)
    }

    /// One pass on black into a multisampled texture, resolved.
    pub fn pass_with_samples(
        &self,
        samples: &wgpu::Texture,
        record: impl FnOnce(&mut wgpu::RenderPass),
    ) -> Picture {
        let target = self.target(samples.width(), samples.height());
        let [view, resolved] =
            [samples, &target].map(|texture| texture.create_view(&Default::default()));
        let pass = wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                resolve_target: Some(&resolved),
                ..attachment(&view, Color::BLACK)
            })],
            ..Default::default()
        };
        self.submit(&pass, record);
        self.read(&target)
    }

    fn submit(
        &self,
        pass: &wgpu::RenderPassDescriptor,
        record: impl FnOnce(&mut wgpu::RenderPass),
    ) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder.begin_render_pass(pass));
        self.queue.submit([encoder.finish()]);
        self.wait();
    }

    pub fn wait(&self) {
        // On GL even an indefinite wait gives up after two seconds.
        while let Err(wgpu::PollError::Timeout) =
            self.device.poll(wgpu::PollType::wait_indefinitely())
        {}
    }

    /// One frame on black, not read back.
    pub fn frame(&self, renderer: &mut Renderer, target: &wgpu::Texture, items: &[Item]) {
        self.pass(target, Color::BLACK, |pass| {
            renderer.prepare(target, items).unwrap().draw(pass)
        });
    }

    pub fn show(&self, target: &wgpu::Texture, background: Color, batches: &[&Batch]) -> Picture {
        self.pass(target, background, |pass| {
            batches.iter().for_each(|batch| batch.draw(pass))
        });
        self.read(target)
    }

    pub fn draw_on(
        &self,
        renderer: &mut Renderer,
        target: &wgpu::Texture,
        background: Color,
        items: &[Item],
    ) -> Picture {
        let viewport = Viewport::from(target).with_transparent(background.a < 255);
        self.show(
            target,
            background,
            &[&renderer.prepare(viewport, items).unwrap()],
        )
    }

    /// The items on black.
    pub fn draw(
        &self,
        renderer: &mut Renderer,
        [width, height]: [u32; 2],
        items: &[Item],
    ) -> Picture {
        self.draw_on(renderer, &self.target(width, height), Color::BLACK, items)
    }

    /// The items on black, after checking that the compositor draws the same.
    #[track_caller]
    pub fn draw_checked(&self, options: RenderOptions, size: [u32; 2], items: &[Item]) -> Picture {
        let picture = self.draw(&mut self.renderer(options), size, items);
        picture.assert_near(&composite(options, size, Color::BLACK, items), 2);
        picture
    }

    pub fn read_bytes(&self, texture: &wgpu::Texture) -> Vec<u8> {
        let row = texture.width() * texture.format().block_copy_size(None).unwrap();
        let pitch = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = &self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(pitch * texture.height()),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(pitch),
            ..Default::default()
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., Result::unwrap);
        self.queue.submit([encoder.finish()]);
        self.wait();
        let padded = major::mapped(buffer);
        Vec::from_iter(
            padded
                .chunks(pitch as usize)
                .map(|padded| &padded[..row as usize]),
        )
        .concat()
    }

    pub fn read(&self, texture: &wgpu::Texture) -> Picture {
        let mut picture = Picture::new(texture.width(), &self.read_bytes(texture));
        if texture.format().remove_srgb_suffix() == TextureFormat::Bgra8Unorm {
            picture.pixels.iter_mut().for_each(|pixel| pixel.swap(0, 2));
        }
        picture
    }
}

pub fn attachment(
    view: &wgpu::TextureView,
    background: Color,
) -> wgpu::RenderPassColorAttachment<'_> {
    let [r, g, b, a] = [background.r, background.g, background.b, background.a]
        .map(|level| f64::from(level) / 255.0);
    let ops = wgpu::Operations {
        load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
        store: wgpu::StoreOp::Store,
    };
    wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops,
    }
}

/// The shared device, which has wgpu's default limits and no optional feature.
pub struct Gpu(MutexGuard<'static, Device>);

/// Tests take turns, because a GL context serves one thread and gives up on those that wait long.
pub fn gpu() -> Gpu {
    static DEVICE: OnceLock<Mutex<Device>> = OnceLock::new();
    let open = || {
        Mutex::new(Device::new(
            wgpu::Features::empty(),
            wgpu::Limits::default(),
        ))
    };
    Gpu(DEVICE
        .get_or_init(open)
        .lock()
        .unwrap_or_else(PoisonError::into_inner))
}

impl Deref for Gpu {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.0
    }
}

/// The half float that some bytes start with, if it is not negative.
pub fn half(bytes: &[u8]) -> f32 {
    let bits = u16::from_le_bytes([bytes[0], bytes[1]]);
    match bits >> 10 {
        0 => 0.0,
        power => (1.0 + f32::from(bits & 0x3ff) / 1024.0) * 2.0_f32.powi(i32::from(power) - 15),
    }
}

/// What a fresh compositor draws.
pub fn composite(
    options: RenderOptions,
    [width, height]: [u32; 2],
    background: Color,
    items: &[Item],
) -> Picture {
    let mut canvas = Canvas::new(width, height, background).unwrap();
    Compositor::with_options(options)
        .draw(&mut canvas, items)
        .unwrap();
    Picture::new(width, canvas.pixels())
}
