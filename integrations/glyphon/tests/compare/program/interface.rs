//! Names, traits and plain values that no scene uses.

use std::{
    error::Error,
    fmt::Debug,
    panic::{RefUnwindSafe, UnwindSafe},
};

use super::glyphon::*;
#[allow(unused_imports, reason = "they only have to exist")]
use super::glyphon::{
    Action, Affinity, Attrs, AttrsList, AttrsOwned, Buffer, BufferLine, CacheKey, Color, Command,
    Cursor, Edit, Editor, Family, FamilyOwned, Font, FontSystem, LayoutCursor, LayoutGlyph,
    LayoutLine, LayoutRun, LayoutRunIter, Metrics, ShapeGlyph, ShapeLine, ShapeSpan, ShapeWord,
    Shaping, Stretch, Style, SubpixelBin, SwashCache, SwashContent, SwashImage, Weight, Wrap,
    cosmic_text, fontdb,
};
use crate::gpu::GPU;

fn shared<T: Send + Sync + Unpin>() {}
fn cloned<T: Clone + Debug + Send + Sync + Unpin>() {}
fn value<T: Copy + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
fn exact<T: Eq>() {}
fn error<T: Error>() {}

pub fn interface() -> String {
    _ = [
        shared::<TextAtlas>,
        shared::<TextRenderer>,
        shared::<Viewport>,
        shared::<TextArea>,
    ];
    _ = [cloned::<Cache>, cloned::<RasterizedCustomGlyph>];
    _ = [
        value::<CustomGlyph>,
        value::<RasterizeCustomGlyphRequest>,
        value::<ContentType>,
        value::<ColorMode>,
    ];
    _ = [
        value::<Resolution>,
        value::<TextBounds>,
        value::<PrepareError>,
        value::<RenderError>,
    ];
    _ = [
        exact::<ContentType>,
        exact::<ColorMode>,
        exact::<Resolution>,
        exact::<TextBounds>,
    ];
    _ = [
        exact::<PrepareError>,
        exact::<RenderError>,
        error::<PrepareError>,
        error::<RenderError>,
    ];
    _ = TextAtlas::new;
    let viewport = Viewport::new(&GPU.0, &Cache::new(&GPU.0));
    let _: &dyn Debug = &viewport;
    let values = (
        viewport.resolution(),
        TextBounds::default(),
        CustomGlyph::default(),
        [ContentType::Color, ContentType::Mask].map(|kind| (kind as u8, kind.bytes_per_pixel())),
        [
            RenderError::RemovedFromAtlas,
            RenderError::ScreenResolutionChanged,
        ],
        PrepareError::AtlasFull,
    );
    format!("{values:?}")
}
