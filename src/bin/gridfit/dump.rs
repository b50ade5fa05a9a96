//! `gridfit dump`: outlines, advances and images as JSON lines, or a hash of them.

use std::{
    io::{self, BufWriter, Write},
    ops::RangeInclusive,
    path::PathBuf,
};

use gridfit::{Font, GlyphId, GlyphImage, Outline, Rasterizer, ScaledFont, Style};

use crate::{
    Outcome,
    args::{FaceArgs, GlyphArgs, size},
    device::{Gpu, quieten_wayland},
    input::open_face,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Coverage {
    /// The scan converters
    Cpu,
    /// The compute shader
    Gpu,
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A font file or a family name
    font: PathBuf,
    /// Sizes in pixels per em, as in 9,12.5
    #[arg(long, required = true, value_delimiter = ',', value_parser = size)]
    sizes: Vec<f32>,
    /// Glyph ids, as in 3,7,20-40 [default: every glyph]
    #[arg(long, value_delimiter = ',', value_parser = id_range, conflicts_with = "text")]
    glyphs: Vec<RangeInclusive<u32>>,
    /// The glyphs of these characters
    #[arg(long)]
    text: Option<String>,
    /// Add each glyph's image
    #[arg(long)]
    bitmap: bool,
    /// Let embedded bitmaps replace outlines
    #[arg(long)]
    strikes: bool,
    /// Where images come from
    #[arg(long, value_enum, default_value_t = Coverage::Cpu)]
    coverage: Coverage,
    /// Print only a hash of all of it
    #[arg(long)]
    digest: bool,
    #[command(flatten)]
    face: FaceArgs,
    #[command(flatten)]
    look: GlyphArgs,
}

fn id_range(text: &str) -> Result<RangeInclusive<u32>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("write a glyph id or a rising range of them, as in 7 or 20-40".to_owned()),
    }
}

impl Args {
    fn glyph_ranges(&self, font: &Font) -> Result<Vec<RangeInclusive<u32>>, String> {
        let count = font.glyph_count();
        if let Some(range) = self.glyphs.iter().find(|range| *range.end() >= count) {
            return Err(format!(
                "there is no glyph {}: the font has {count}",
                range.end()
            ));
        }
        let id = |character| font.glyph(character).unwrap_or_default().0;
        Ok(match &self.text {
            Some(text) => text.chars().map(id).map(|id| id..=id).collect(),
            None if self.glyphs.is_empty() => vec![0..=count - 1],
            None => self.glyphs.clone(),
        })
    }
}

/// Where records go. Each is a `begin`, perhaps an `image`, and an `end`.
trait Sink {
    fn begin(&mut self, glyph: GlyphId, size: f32, advance: f32, outline: &Outline);
    fn image(&mut self, image: &GlyphImage);
    fn end(&mut self) -> io::Result<()>;
    fn finish(&mut self) -> io::Result<()>;
}

pub fn run(args: Args) -> Outcome {
    if args.coverage == Coverage::Gpu {
        quieten_wayland();
    }
    match args.digest {
        true => dump(&args, Digest::default()),
        false => dump(
            &args,
            Json {
                out: BufWriter::new(io::stdout().lock()),
                line: String::new(),
            },
        ),
    }
}

/// A damaged glyph is reported at the end, so that it does not hide the others.
fn dump(args: &Args, mut sink: impl Sink) -> Outcome {
    let font = open_face(&args.font, &args.face, &Style::new())?;
    let glyphs = args.glyph_ranges(&font)?;
    let options = args
        .look
        .options()
        .with_strikes(args.strikes)
        .with_color_glyphs(false);
    let mut rasterizer = Rasterizer::new();
    let mut renderer = match args.coverage {
        Coverage::Cpu => None,
        Coverage::Gpu => Some(Gpu::new()?.renderer()),
    };
    let (mut first_failure, mut failures) = (None, 0);
    for &size in &args.sizes {
        let scaled = ScaledFont::new(&font, size, options)?;
        if let Some(error) = scaled.hint_error() {
            crate::warn(&format!("size {size} is unhinted: {error}"));
        }
        for glyph in glyphs.iter().cloned().flatten().map(GlyphId) {
            let mut record = || -> gridfit::Result<()> {
                let is_picture = scaled.is_picture(glyph);
                if is_picture {
                    sink.begin(
                        glyph,
                        size,
                        rasterizer.advance(&scaled, glyph)?,
                        &Outline::default(),
                    );
                } else {
                    let outline = rasterizer.outline(&scaled, glyph)?;
                    sink.begin(glyph, size, outline.advance(), outline);
                }
                match renderer.as_mut().filter(|_| !is_picture) {
                    _ if !args.bitmap => {}
                    Some(renderer) => sink.image(&renderer.coverage(&scaled, glyph)?),
                    None => sink.image(rasterizer.image(&scaled, glyph)?),
                }
                Ok(())
            };
            match record() {
                Ok(()) => sink.end()?,
                Err(error) => {
                    first_failure.get_or_insert(format!("size {size}: {error}"));
                    failures += 1;
                }
            }
        }
    }
    sink.finish()?;
    match (first_failure, failures) {
        (None, _) => Ok(()),
        (Some(failure), 1) => Err(failure.into()),
        (Some(failure), _) => Err(format!("{failure} (and {} more)", failures - 1).into()),
    }
}

struct Json<W> {
    out: W,
    line: String,
}

impl<W: Write> Json<W> {
    fn add(&mut self, text: std::fmt::Arguments) {
        _ = std::fmt::Write::write_fmt(&mut self.line, text);
    }
}

impl<W: Write> Sink for Json<W> {
    fn begin(&mut self, glyph: GlyphId, size: f32, advance: f32, outline: &Outline) {
        let fine = |pixels: f32| pixels * 64.0 + 0.0; // the sum turns -0 into 0
        let comma = |index| if index == 0 { "" } else { "," };
        self.line.clear();
        self.add(format_args!(
            r#"{{"glyph":{},"size":{size},"advance":{},"points":["#,
            glyph.0,
            fine(advance)
        ));
        for (index, point) in outline.points().iter().enumerate() {
            self.add(format_args!(
                "{}[{},{},{}]",
                comma(index),
                fine(point.x),
                fine(point.y),
                point.kind as u8
            ));
        }
        self.line += r#"],"contours":["#;
        for (index, last) in outline.contours().iter().enumerate() {
            self.add(format_args!("{}{last}", comma(index)));
        }
        self.line.push(']');
    }

    fn image(&mut self, image: &GlyphImage) {
        let (left, top, width, height) = (image.left(), image.top(), image.width(), image.height());
        self.add(format_args!(
            r#","bitmap":{{"left":{left},"top":{top},"width":{width},"height":{height},"pixels":""#
        ));
        let digits = image
            .pixels()
            .iter()
            .flat_map(|byte| [byte >> 4, byte & 15]);
        self.line
            .extend(digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
        self.line += "\"}";
    }

    fn end(&mut self) -> io::Result<()> {
        writeln!(self.out, "{}}}", self.line)
    }

    fn finish(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

const SCRAMBLERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93];

/// A multiply-and-fold hash that takes sixteen bytes a step. It is not cryptographic.
#[derive(Default)]
struct Digest(u64);

impl Digest {
    #[inline]
    fn add(&mut self, a: u64, b: u64) {
        // The multiply does not wait for the state, so steps overlap.
        let product = u128::from(a ^ SCRAMBLERS[0]) * u128::from(b ^ SCRAMBLERS[1]);
        self.0 = (self.0.rotate_left(23) ^ product as u64).wrapping_add((product >> 64) as u64);
    }
}

fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

impl Sink for Digest {
    fn begin(&mut self, glyph: GlyphId, size: f32, advance: f32, outline: &Outline) {
        self.add(pair(glyph.0, size.to_bits()), advance.to_bits().into());
        for point in outline.points() {
            let position = pair(point.y.to_bits(), point.x.to_bits());
            let product = (position ^ SCRAMBLERS[1]).wrapping_mul(SCRAMBLERS[0]);
            self.0 = self
                .0
                .rotate_left(23)
                .wrapping_add(product ^ point.kind as u64);
        }
        for &last in outline.contours() {
            self.add(last.into(), 0);
        }
    }

    fn image(&mut self, image: &GlyphImage) {
        self.add(
            pair(image.left() as u32, image.top() as u32),
            pair(image.width(), image.height()),
        );
        let (blocks, rest) = image.pixels().as_chunks();
        let mut add = |block: [u8; 16]| {
            let block = u128::from_le_bytes(block);
            self.add(block as u64, (block >> 64) as u64);
        };
        blocks.iter().for_each(|&block| add(block));
        add(match image.pixels().last_chunk() {
            Some(&last) => last,
            None => std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)),
        });
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        writeln!(io::stdout(), "{:016x}", self.0)
    }
}
