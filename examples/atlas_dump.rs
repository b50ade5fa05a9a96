//! The regression check: packs fixed text in each mode, writes the pages, and compares them and
//! their metrics with the references in `examples/references/`.
//!
//! ```text
//! cargo run --example atlas_dump                  compare; the pages go to target/atlas_dump/
//! cargo run --example atlas_dump -- --output DIR  the same, into another folder
//! cargo run --example atlas_dump -- --rewrite     make the references from this build
//! ```
//!
//! For a page that differs it writes `NAME-diff.png`: the reference, the new page and the pixels
//! that changed, side by side and magnified.

use std::{
    env, fs,
    io::{BufWriter, Cursor},
    path::{Path, PathBuf},
    process::ExitCode,
};

use gridfit::{AtlasExport, Font, GlyphOptions, Hinting, Target, Widths};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const TEXT: &str = "Hamburgefonstiv AVWXQ jky 0123489 &@%?,. éÅßç Жд Ω ½→";
const SIZES: [f32; 2] = [11.0, 18.0];
/// Processors that fuse multiplication and addition may round a pixel's area the other way.
const TOLERANCE: u8 = 1;

fn modes() -> [(&'static str, GlyphOptions); 11] {
    let mode = |hinting, target| {
        GlyphOptions::new()
            .with_hinting(hinting)
            .with_target(target)
    };
    let cleartype = |widths| mode(Hinting::ClearType, Target::Lcd).with_widths(widths);
    let synthetic = GlyphOptions::new()
        .with_synthetic_bold(true)
        .with_synthetic_oblique(true);
    [
        ("auto", GlyphOptions::new()),
        ("auto-bold-oblique", synthetic),
        ("none", mode(Hinting::None, Target::Gray)),
        ("none-mono", mode(Hinting::None, Target::Mono)),
        ("full", mode(Hinting::Full, Target::Gray)),
        ("full-mono", mode(Hinting::Full, Target::Mono)),
        ("vertical-lcd", mode(Hinting::Vertical, Target::Lcd)),
        ("cleartype-compatible", cleartype(Widths::Compatible)),
        ("cleartype-natural", cleartype(Widths::Natural)),
        ("cleartype-subpixel", cleartype(Widths::Subpixel)),
        (
            "cleartype-vertical-bgr",
            mode(Hinting::ClearType, Target::LcdVerticalBgr),
        ),
    ]
}

fn main() -> ExitCode {
    match run() {
        Ok(0) => return ExitCode::SUCCESS,
        Ok(count) => eprintln!("{count} files differ; if that is intended, run with --rewrite"),
        Err(error) => eprintln!("atlas_dump: {error}"),
    }
    ExitCode::FAILURE
}

/// The number of files that differ from their references.
fn run() -> Result<usize> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let references = root.join("examples").join("references");
    let arguments = Vec::from_iter(env::args().skip(1));
    let (output, rewrites) = match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        [] => (root.join("target").join("atlas_dump"), false),
        ["--output", folder] => (PathBuf::from(folder), false),
        ["--rewrite"] => (references.clone(), true),
        _ => return Err("usage: atlas_dump [--output DIR | --rewrite]".into()),
    };
    fs::create_dir_all(&output)?;

    let (mut total, mut failures) = (0, 0);
    for (mode, options) in modes() {
        let export = AtlasExport::new(&Font::embedded(), &SIZES).with_text(TEXT);
        let files = export.with_options(options).with_kerning(false).build()?;
        // The pages, and the index because it holds every metric unrounded.
        for (name, bytes) in files.iter().filter(|(name, _)| !name.ends_with(".fnt")) {
            let name = name.replacen("atlas", mode, 1);
            let path = output.join(&name);
            fs::write(&path, bytes)?;
            total += 1;
            if !rewrites && let Err(problem) = compare(bytes, &references.join(&name), &path) {
                eprintln!("{name}: {problem}");
                failures += 1;
            }
        }
    }
    println!(
        "wrote {total} files to {}; {failures} differ",
        output.display()
    );
    Ok(failures)
}

fn compare(actual: &[u8], reference: &Path, written: &Path) -> Result<()> {
    let expected = fs::read(reference).map_err(|error| format!("no reference: {error}"))?;
    if reference
        .extension()
        .is_some_and(|extension| extension == "json")
    {
        let (actual, expected) = (
            serde_json::from_slice(actual)?,
            serde_json::from_slice(&expected)?,
        );
        return first_difference(&actual, &expected).map_or(Ok(()), |place| Err(place.into()));
    }
    let (actual, expected) = (Page::decode(actual)?, Page::decode(&expected)?);
    let (width, height) = (
        actual.width.max(expected.width),
        actual.height.max(expected.height),
    );
    let differs = |x, y| match (actual.get(x, y), expected.get(x, y)) {
        (Some(one), Some(other)) => one
            .iter()
            .zip(other)
            .any(|(a, b)| a.abs_diff(b) > TOLERANCE),
        _ => true,
    };
    let count = (0..width * height)
        .filter(|index| differs(index % width, index / width))
        .count();
    let stem = written.file_stem().unwrap_or_default().to_string_lossy();
    let diff = written.with_file_name(format!("{stem}-diff.png"));
    if count == 0 {
        if diff.exists() {
            fs::remove_file(diff)?;
        }
        return Ok(());
    }
    write_magnified(&diff, 3 * width, height, |x, y| {
        match (x / width, x % width) {
            (0, x) => expected.on_black(x, y),
            (1, x) => actual.on_black(x, y),
            (_, x) if differs(x, y) => [255, 0, 0],
            (_, x) => actual.on_black(x, y).map(|level| level / 3),
        }
    })?;
    Err(format!("{count} pixels differ: see {}", diff.display()).into())
}

/// The path to the first value that differs, with both values.
fn first_difference(actual: &serde_json::Value, expected: &serde_json::Value) -> Option<String> {
    use serde_json::Value::{Array, Object};
    match (actual, expected) {
        _ if actual == expected => None,
        (Object(fields), Object(others)) if fields.len() == others.len() => {
            fields.iter().find_map(|(key, value)| {
                Some(format!(
                    "/{key}{}",
                    first_difference(value, &expected[key])?
                ))
            })
        }
        (Array(items), Array(others)) if items.len() == others.len() => {
            (0..items.len()).find_map(|at| {
                Some(format!(
                    "/{at}{}",
                    first_difference(&items[at], &others[at])?
                ))
            })
        }
        (Object(_) | Array(_), _) => Some(" has other entries".into()),
        _ => Some(format!(" is {actual} and was {expected}")),
    }
}

struct Page {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 4]>,
}

impl Page {
    fn decode(png: &[u8]) -> Result<Self> {
        let mut reader = png::Decoder::new(Cursor::new(png)).read_info()?;
        let mut bytes = vec![0; reader.output_buffer_size().ok_or("the page is too large")?];
        let png::OutputInfo { width, height, .. } = reader.next_frame(&mut bytes)?;
        let pixels = bytes.as_chunks().0.to_vec();
        Ok(Self {
            width,
            height,
            pixels,
        })
    }

    fn get(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let pixel = self.pixels.get((y * self.width + x) as usize);
        pixel.copied().filter(|_| x < self.width)
    }

    fn on_black(&self, x: u32, y: u32) -> [u8; 3] {
        let [r, g, b, alpha] = self.get(x, y).unwrap_or_default();
        [r, g, b].map(|level| level.min(alpha))
    }
}

fn write_magnified(
    path: &Path,
    width: u32,
    height: u32,
    pixel: impl Fn(u32, u32) -> [u8; 3],
) -> Result<()> {
    const ZOOM: u32 = 4;
    let (width, height) = (ZOOM * width, ZOOM * height);
    let pixels = (0..width * height).flat_map(|at| pixel(at % width / ZOOM, at / width / ZOOM));
    let mut encoder = png::Encoder::new(BufWriter::new(fs::File::create(path)?), width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&Vec::from_iter(pixels))?;
    Ok(writer.finish()?)
}
