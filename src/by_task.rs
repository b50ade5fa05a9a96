//! The public types, in one module for each task. The root exports all of them too.

pub mod fonts {
    //! Opening font files, and reading their names, metrics and variation axes.
    //!
    //! Start with [`Font`]. [`Fonts`] is the collection that text chooses from.

    pub use crate::{
        font::{
            Classification, DecorationMetrics, Embedding, EmbeddingRights, Font, FontMetrics,
            FontName, FontReport, GlyphId, LineSpacing, NamedInstance, ScriptMetrics, Slant,
            VariationAxis,
        },
        text::Fonts,
    };
}

pub mod styling {
    //! Saying what text looks like: styles, markup, icons and paragraph settings.
    //!
    //! Start with [`Text`], or with [`Markup`] for text that has tags.

    pub use crate::{
        raster::Icon,
        text::{
            Align, Baseline, Direction, Gradient, GradientScope, InlineBox, Markup, Style, Tag,
            Text,
        },
    };
}

pub mod layout {
    //! Text in lines: its size, carets, selections and links, and shrinking it to fit.
    //!
    //! Start with [`Layout`], which [`Fonts::layout`](crate::Fonts::layout) makes.
    //!
    //! If something else shapes and places your text, give its glyphs as [`GlyphRun`]s. The layout is
    //! drawn like any other.
    //!
    //! ```
    //! use gridfit::{Glyph, GlyphId, GlyphRun, Layout};
    //!
    //! # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
    //! let glyphs = vec![Glyph::new(GlyphId(43), 0.0, 15.0), Glyph::new(GlyphId(76), 12.0, 15.0)];
    //! let layout = Layout::from_runs([GlyphRun::new(&font, 16.0, glyphs)], 1.0)?;
    //! assert_eq!(layout.lines()[0].baseline(), 15.0);
    //! # Ok::<(), gridfit::Error>(())
    //! ```

    pub use crate::text::{
        Cursor, Fit, FittedText, Glyph, GlyphRun, Layout, Line, ShapedText, VerticalAlign,
    };
}

pub mod drawing {
    //! Placing, animating and drawing layouts, with wgpu or on the CPU.
    //!
    //! Start with [`Item`], which says where and how to draw a layout. With the `gpu` feature, a
    //! `Renderer` draws items in your render pass. A [`Compositor`] draws them into memory.

    #[cfg(feature = "_wgpu")]
    pub use crate::draw::ColorSpace;
    #[cfg(feature = "gpu")]
    pub use crate::gpu::wgpu31::{Batch, Renderer, Viewport};
    pub use crate::{
        atlas::{RenderOptions, Stats},
        cpu::{Canvas, Compositor},
        draw::{BillboardSize, Grapheme, Item, Motion, TextPath},
    };
}

pub mod triangulating {
    //! Drawing in any engine that takes textured triangles.
    //!
    //! Start with [`Triangulator`], which takes the same [items](crate::Item) as a renderer.

    pub use crate::triangles::{
        PageChange, TexturedVertex, TriangleRange, TriangleViewport, Triangles, Triangulator,
    };
}

pub mod editing {
    //! Text fields and documents: commands, undo, input methods and screen readers.
    //!
    //! Start with [`Editor`]. Give it [`EditCommand`]s, and draw its [`EditorView`].

    pub use crate::edit::{
        AccessibleCharacter, AccessibleRun, AccessibleText, EditCommand, EditOutcome, Editor,
        EditorOptions, EditorView, Movement, Selection, TextChange, VisibleParagraph,
    };
}

pub mod glyphs {
    //! Single glyphs: hinting modes, outlines and images.
    //!
    //! A [`ScaledFont`] is a font at one size with [`GlyphOptions`]. A [`Rasterizer`] makes its
    //! [`Outline`]s and [`GlyphImage`]s, and [`AtlasExport`](crate::AtlasExport) packs many into files for other engines.
    //!
    //! ```
    //! use gridfit::{GlyphOptions, Rasterizer, ScaledFont, Target};
    //!
    //! # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
    //! let scaled = ScaledFont::new(&font, 9.0, GlyphOptions::new().with_target(Target::Mono))?;
    //! let mut rasterizer = Rasterizer::new();
    //! let image = rasterizer.image(&scaled, font.glyph('T').unwrap())?;
    //! let ink = |&coverage: &u8| if coverage > 0 { '#' } else { '.' };
    //! let rows: Vec<String> = image.rows().map(|row| row.iter().map(ink).collect()).collect();
    //! assert_eq!(rows[..3], ["#####", "..#..", "..#.."]);
    //! # Ok::<(), gridfit::Error>(())
    //! ```

    pub use crate::{
        hint::{HintError, HintFault, HintProgram},
        outline::{Outline, OutlinePoint, PointKind},
        raster::{
            GlyphImage, GlyphOptions, Hinting, PixelFormat, Rasterizer, ScaledFont, Target, Widths,
        },
    };
}

pub mod shapes {
    //! Text as geometry, for extruding, cutting or your own vector renderer.
    //!
    //! [`Layout::to_path`](crate::Layout::to_path) gives a path, and [`TriangleMesh`] fills or
    //! strokes it.

    pub use crate::vector::{TriangleMesh, merge_overlaps};
}

pub mod exporting {
    //! Atlas files for other engines: PNG pages, with JSON and BMFont.
    //!
    //! Start with [`AtlasExport`].

    pub use crate::export::{AtlasExport, AtlasFiles, BmFontFormat};
}
