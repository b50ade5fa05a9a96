//! `gridfit render`: text into a PNG, through the atlas and the shaders.

mod drawing;
mod extent;
mod motion;
mod pixels;
mod save;
mod specimen;

use std::{
    error::Error,
    io::{self, Write},
    path::PathBuf,
};

use gridfit::{Canvas, Color, Compositor, Item, Layout, Rect, TextPath};

use crate::{
    Outcome,
    device::{self, Gpu},
    input::LayoutArgs,
};
use drawing::DrawingArgs;
use extent::{around, corners, extent};
use motion::MotionArgs;
use pixels::{encode, magnified};

const MAX_SIDE: f32 = 20_000.0;
/// A gibibyte of RGBA.
const MAX_PIXELS: f32 = 268_435_456.0;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Backend {
    /// The GPU, or the CPU where there is no adapter
    Auto,
    /// The GPU, or an error
    Gpu,
    /// The CPU compositor
    Cpu,
}

#[derive(clap::Args)]
pub struct Args {
    /// The PNG file to write, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "out.png")]
    output: PathBuf,
    /// The colour behind the text; #0000 is transparent
    #[arg(long, value_name = "COLOR", default_value = "#fff")]
    background: Color,
    /// What draws the picture
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    /// Pixels to leave clear around the text
    #[arg(long, value_name = "PX", default_value = "4")]
    margin: u16,
    #[command(flatten)]
    layout: LayoutArgs,
    #[command(flatten)]
    drawing: DrawingArgs,
    #[command(flatten)]
    motion: MotionArgs,
}

pub fn run(args: Args) -> Outcome {
    if args.backend != Backend::Cpu {
        device::quieten_wayland();
    }
    let (font, mut fonts) = args.layout.fonts()?;
    let text = match args.layout.text()? {
        Some(text) => text,
        None => specimen::specimen(&font, args.layout.style.size),
    };
    let layout = args.layout.lay_out(&mut fonts, text)?;
    let arc = args.motion.path()?;
    let (item, [width, height]) = frame(&args, &layout, arc.as_ref())?;
    crate::layout::warn_of_missing_glyphs(&layout);

    let path = crate::printable(&args.output.to_string_lossy());
    let folder = args
        .output
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    if folder.is_some_and(|folder| !folder.is_dir()) {
        return Err(format!("{path}: there is no such folder").into());
    }

    let options = args.drawing.options();
    let on_cpu = || -> Result<_, Box<dyn Error>> {
        let mut canvas = Canvas::new(width, height, args.background)?;
        Compositor::with_options(options).draw(&mut canvas, [item])?;
        Ok(canvas.into_pixels())
    };
    let (pixels, adapter) = match (args.backend != Backend::Cpu).then(Gpu::new) {
        None => (on_cpu()?, "the CPU".into()),
        Some(Ok(gpu)) => (
            gpu.render(options, [width, height], args.background, &[item])?,
            gpu.name(),
        ),
        Some(Err(_)) if args.backend == Backend::Auto => {
            (on_cpu()?, "the CPU, since there is no GPU adapter".into())
        }
        Some(Err(error)) => return Err(error),
    };

    // The renderer's own magnification would draw LCD text in gray, as suits pixel art on screen.
    let factor = args.drawing.magnify;
    let pixels = magnified(pixels, width as usize, factor as usize);
    let (width, height) = (width * factor, height * factor);
    let png = encode(pixels, width, height)?;
    let summary = format!("{width} by {height} pixels, drawn on {adapter}");
    let mut out = io::stdout().lock();
    if args.output.as_os_str() == "-" {
        out.write_all(&png)?;
        out.flush()?;
        crate::warn(&summary);
    } else {
        save::save(&args.output, &png).map_err(|error| format!("{path}: {error}"))?;
        writeln!(out, "wrote {path}, {summary}")?;
    }
    Ok(())
}

/// The text in its place in a picture that just holds it, and that picture's size before magnifying.
fn frame<'a>(
    args: &Args,
    layout: &'a Layout,
    arc: Option<&'a TextPath>,
) -> Result<(Item<'a>, [u32; 2]), Box<dyn Error>> {
    let paragraphs = &args.layout.paragraphs;
    let mut extent = extent(layout)?;
    // Lines that are centred or set at the far side need the whole width to show it.
    let bounds = layout.bounds();
    if let Some(width) = paragraphs.width.filter(|_| bounds.x + bounds.y > 0.0) {
        let far = if paragraphs.vertical {
            [0.0, width]
        } else {
            [width, 0.0]
        };
        extent = around(corners(extent).into_iter().chain([[0.0; 2], far])).unwrap_or(extent);
    }
    if let Some([width, height]) = args.layout.fitting.fit {
        extent = extent.union(Rect::new(0.0, 0.0, width, height));
    }
    let (item, extent) = args.drawing.item(args.motion.item(layout, arc, extent));

    let (scale, magnify) = (paragraphs.scale, args.drawing.magnify as f32);
    let margin = f32::from(args.margin) * scale;
    let [left, top] = [extent.x, extent.y].map(|edge| (edge * scale - margin).floor());
    let [right, bottom] =
        [extent.right(), extent.bottom()].map(|edge| (edge * scale + margin).ceil());
    // A length that overflowed on the way here is NaN, and too large like any other.
    let size = [right - left, bottom - top].map(|side| match side.is_nan() {
        true => f32::INFINITY,
        false => side.max(1.0),
    });
    let [width, height] = size.map(|side| side * magnify);
    if width.max(height) > MAX_SIDE || width * height > MAX_PIXELS {
        return Err(format!(
            "the picture would be {width} by {height} pixels, and the most is {MAX_SIDE} a side and \
             {} in all: use a smaller --size, another --width or --fit, or less text", MAX_PIXELS as u64
        )
        .into());
    }
    Ok((
        item.at(-left / scale, -top / scale),
        size.map(|side| side as u32),
    ))
}
