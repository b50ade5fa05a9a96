//! `gridfit render`: text into a PNG, through the atlas and the shaders.

mod extent;
mod motion;
mod save;
mod specimen;

use std::{
    error::Error,
    io::{self, Write},
    iter::repeat_n,
    path::PathBuf,
};

use gridfit::{Canvas, Color, Compositor, Item, Layout, Rect, RenderOptions, TextPath};

use crate::{
    Outcome,
    device::{self, Gpu},
    input::{LayoutArgs, positive},
};
use extent::{around, corners, extent};
use motion::MotionArgs;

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

#[derive(clap::Args)]
#[command(next_help_heading = "Drawing")]
struct DrawingArgs {
    /// Turn the text clockwise
    #[arg(long, value_name = "DEGREES", default_value = "0", value_parser = numbers::<1>, allow_hyphen_values = true)]
    rotate: [f32; 1],
    /// Take (x, y) to (Ax + Cy, Bx + Dy), with y down, before --rotate
    #[arg(long, value_name = "A,B,C,D", default_value = "1,0,0,1", value_parser = matrix, allow_hyphen_values = true)]
    transform: [f32; 4],
    /// Draw each pixel as a square of N by N
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..=256))]
    magnify: u32,
    /// Draw a border of this width around the glyphs
    #[arg(long, value_name = "PX", value_parser = positive, allow_hyphen_values = true)]
    outline: Option<f32>,
    /// The colour of the border
    #[arg(
        long,
        value_name = "COLOR",
        default_value = "#000",
        requires = "outline"
    )]
    outline_color: Color,
    /// Draw a shadow, moved by X and Y and blurred
    #[arg(long, value_name = "X,Y,BLUR", value_parser = shadow, allow_hyphen_values = true)]
    shadow: Option<[f32; 3]>,
    /// The colour of the shadow
    #[arg(
        long,
        value_name = "COLOR",
        default_value = "#0008",
        requires = "shadow"
    )]
    shadow_color: Color,
    /// The gamma in which edges seem to be blended, from 1 to 3
    #[arg(long, value_parser = within::<1, 3>, default_value_t = RenderOptions::new().gamma())]
    gamma: f32,
    /// How much partly covered pixels are strengthened, from 0 to 1
    #[arg(long, value_parser = within::<0, 1>, default_value_t = RenderOptions::new().contrast())]
    contrast: f32,
    /// Blend plain coverage, with no gamma or contrast
    #[arg(long, conflicts_with_all = ["gamma", "contrast"])]
    no_gamma: bool,
}

fn numbers<const N: usize>(text: &str) -> Result<[f32; N], String> {
    let number = |part: &str| {
        part.trim()
            .parse()
            .ok()
            .filter(|number: &f32| number.is_finite())
    };
    let numbers: Option<Vec<f32>> = text.split(',').map(number).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or(match N {
            1 => "give a number".into(),
            _ => format!("give {N} numbers with commas between them"),
        })
}

fn within<const LOW: u8, const HIGH: u8>(text: &str) -> Result<f32, String> {
    let number = text
        .parse()
        .ok()
        .filter(|number| (f32::from(LOW)..=f32::from(HIGH)).contains(number));
    number.ok_or(format!("give a number from {LOW} to {HIGH}"))
}

fn matrix(text: &str) -> Result<[f32; 4], String> {
    let [a, b, c, d] = numbers(text)?;
    (a * d - b * c)
        .is_normal()
        .then_some([a, b, c, d])
        .ok_or("it flattens the text to nothing".into())
}

fn shadow(text: &str) -> Result<[f32; 3], String> {
    let [x, y, blur] = numbers(text)?;
    (blur >= 0.0)
        .then_some([x, y, blur])
        .ok_or("the blur cannot be negative".into())
}

impl DrawingArgs {
    fn options(&self) -> RenderOptions {
        let options = RenderOptions::new()
            .with_gamma(self.gamma)
            .with_contrast(self.contrast);
        options.with_correction(!self.no_gamma)
    }

    /// The transform and the rotation as one.
    fn matrix(&self) -> [f32; 4] {
        // Rounding makes quarter turns exact, which keeps them hinted.
        let (sin, cos) = libm::sincos(f64::from(self.rotate[0]).to_radians());
        let [sin, cos] = [sin, cos].map(|value| ((value * 1e12).round() / 1e12) as f32);
        let [a, b, c, d] = self.transform;
        [
            a * cos - b * sin,
            a * sin + b * cos,
            c * cos - d * sin,
            c * sin + d * cos,
        ]
    }

    /// The item with its effects and transform, and the logical pixels that it then covers.
    fn item<'a>(&self, (item, mut extent): (Item<'a>, Rect)) -> (Item<'a>, Rect) {
        let [a, b, c, d] = self.matrix();
        let mut item = item.with_transform([a, b, c, d, 0.0, 0.0]);
        if let Some(width) = self.outline {
            item = item.with_outline(width, self.outline_color);
            extent = extent.inflate(width);
        }
        if let Some([x, y, blur]) = self.shadow {
            item = item.with_shadow([x, y], blur, self.shadow_color);
            let moved = Rect {
                x: extent.x + x,
                y: extent.y + y,
                ..extent
            };
            extent = extent.union(moved.inflate(1.5 * blur));
        }
        let turned = corners(extent).map(|[x, y]| [a * x + c * y, b * x + d * y]);
        (item, around(turned).unwrap_or_default())
    }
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

fn magnified(pixels: Vec<u8>, width: usize, factor: usize) -> Vec<u8> {
    if factor == 1 {
        return pixels;
    }
    let widened = |row: &[[u8; 4]]| {
        row.iter()
            .flat_map(|&pixel| repeat_n(pixel, factor))
            .collect::<Vec<_>>()
    };
    let rows = pixels
        .as_chunks()
        .0
        .chunks(width)
        .flat_map(|row| widened(row).repeat(factor));
    rows.collect::<Vec<_>>().into_flattened()
}

fn encode(mut pixels: Vec<u8>, width: u32, height: u32) -> Result<Vec<u8>, png::EncodingError> {
    // PNG's alpha is straight.
    for pixel in pixels
        .chunks_exact_mut(4)
        .filter(|pixel| matches!(pixel[3], 1..=254))
    {
        let alpha = u32::from(pixel[3]);
        for value in &mut pixel[..3] {
            *value = ((u32::from(*value) * 255 + alpha / 2) / alpha).min(255) as u8;
        }
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(file)
}
