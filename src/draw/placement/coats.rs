//! What a layer draws for a piece of text: how far it spreads, where it lies and in which colour.

use lyon::geom::Vector;

use crate::{
    color::Color,
    draw::{effects::Effects, layer::Layer},
    text::look::{Look, MAX_OUTLINES},
};

#[derive(Clone, Copy)]
pub(super) struct Coat {
    /// The spread, and the blur's standard deviation.
    pub effect: Option<[f64; 2]>,
    pub offset: Vector<f64>,
    pub color: Color,
}

/// The effects of an item and of a span together.
pub(super) struct Coats {
    /// The narrowest first.
    outlines: [Option<(f32, Color)>; MAX_OUTLINES + 1],
    shadow: Option<([f32; 2], f32, Color)>,
    glow: Option<(f32, Color)>,
    /// Whether what is transparent now is wanted all the same.
    is_warming: bool,
}

impl Coats {
    #[inline]
    pub fn new(item: &Effects, span: Option<&Look>, is_warming: bool) -> Self {
        let is_drawn = |&(width, color): &(f32, Color)| width > 0.0 && (color.a > 0 || is_warming);
        let (offset, blur) = (
            item.shadow_offset.map(|by| by.get()),
            item.shadow_blur.get(),
        );
        let has_shadow = item.shadow_color.a > 0 || is_warming && (offset, blur) != ([0.0; 2], 0.0);
        let mut coats = Self {
            outlines: [None; MAX_OUTLINES + 1],
            shadow: has_shadow.then_some((offset, blur, item.shadow_color)),
            glow: None,
            is_warming,
        };
        coats.outlines[0] = Some((item.outline_width.get(), item.outline_color)).filter(is_drawn);
        if let Some(span) = span {
            coats.outlines[1..]
                .copy_from_slice(&span.outlines.map(|outline| outline.filter(is_drawn)));
            // Of two that are equally wide, the innermost span's is on top.
            coats.outlines.rotate_left(1);
            let width =
                |outline: &Option<(f32, Color)>| outline.map_or(f32::INFINITY, |outline| outline.0);
            coats.outlines.sort_by(|a, b| width(a).total_cmp(&width(b)));
            (coats.shadow, coats.glow) = (span.shadow.or(coats.shadow), span.glow.filter(is_drawn));
        }
        coats
    }

    /// For text of a colour, unless the layer would change no pixel.
    #[inline]
    pub fn of(&self, layer: Layer, text: Color) -> Option<Coat> {
        let outlines = || self.outlines.iter().flatten();
        let widest = || outlines().last().map_or(0.0, |outline| outline.0);
        // A shadow is as dark as the most opaque thing that casts it.
        let cast = |color: Color| {
            let casting = outlines().fold(text.a, |most, outline| most.max(outline.1.a));
            let a = (u16::from(color.a) * u16::from(casting)).div_ceil(255) as u8;
            Color { a, ..color }
        };
        let (effect, offset, color) = match layer {
            Layer::Backgrounds | Layer::Glyphs | Layer::Decorations => (None, [0.0; 2], text),
            Layer::Shadows => {
                let (offset, blur, color) = self.shadow?;
                (Some([widest(), blur / 2.0]), offset, cast(color))
            }
            Layer::Glows => {
                let (radius, color) = self.glow?;
                (
                    Some([widest() + radius / 4.0, radius / 3.0]),
                    [0.0; 2],
                    cast(color),
                )
            }
            _ => {
                let (width, color) = self.outlines[Layer::Outlines as usize - layer as usize]?;
                (Some([width, 0.0]), [0.0; 2], color)
            }
        };
        // A transparent fill still cuts its shape out of an outline.
        let cuts = layer >= Layer::Glyphs && self.outlines[0].is_some();
        (color.a > 0 || cuts || self.is_warming).then(|| Coat {
            effect: effect.map(|lengths| lengths.map(f64::from)),
            offset: offset.map(f64::from).into(),
            color,
        })
    }
}
