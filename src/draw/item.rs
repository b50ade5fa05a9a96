//! A layout, and where and how to draw it.

use lyon::geom::{Transform, euclid::default::Vector3D};

use super::{
    effects::Effects,
    letters::{
        motion::{Grapheme, Motion},
        path::TextPath,
        script::Script,
    },
};
use crate::{
    color::Color,
    raster::Exact,
    text::{Layout, Rect},
};

/// A [`Layout`] with its place, colour and effects for one frame. Lengths are logical pixels.
/// They become physical by the target's scale factor if it has one, and otherwise by the layout's.
///
/// Changing the position, clip, tint or depth from frame to frame costs nothing for each glyph.
/// An item draws nothing if one of its values is out of range or not finite (a clip may be
/// infinite), if its transform flattens it, or if its position or its effects reach past 2²⁹ pixels.
///
/// ```
/// use gridfit::{Color, Item, Rect, Text};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&Text::new("+250").with_color(Color::WHITE))?;
/// let item = Item::new(&layout)
///     .at(40.0, 60.0)
///     .with_outline(2.0, Color::BLACK)
///     .with_clip(Rect::new(0.0, 0.0, 320.0, 200.0));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Item<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) position: [f32; 2],
    pub(crate) transform: Transform<f64>,
    pub(crate) space: Space,
    pub(crate) is_smooth: bool,
    pub(crate) magnification: u32,
    pub(crate) clip: Option<Rect>,
    pub(crate) tint: Color,
    pub(crate) depth: Option<f32>,
    pub(crate) depth_bias: f32,
    pub(crate) effects: Effects,
    pub(crate) script: Script<'a>,
    /// Whether it leaves out the letters that no animated tag moves.
    pub(crate) is_for_moving_letters: bool,
}

impl<'a> Item<'a> {
    /// The layout as it is, at the target's top left corner.
    #[inline]
    pub fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            position: [0.0; 2],
            transform: Transform::identity(),
            space: Space::Screen,
            is_smooth: false,
            magnification: 1,
            clip: None,
            tint: Color::WHITE,
            depth: None,
            depth_bias: 0.0,
            effects: Effects {
                span_reach: Exact::single(layout.span_reach()),
                ..Effects::NONE
            },
            script: Script::default(),
            is_for_moving_letters: false,
        }
    }

    /// Sets where the layout's origin goes, after any transform. Unless the item is
    /// [smooth](Self::with_smooth), the position is rounded to a physical pixel.
    #[inline]
    pub fn at(mut self, x: f32, y: f32) -> Self {
        self.position = [x, y];
        self
    }

    /// Scales about the origin, after the transforms so far. Unless the item is
    /// [smooth](Self::with_smooth), glyphs are hinted and rasterized at the new size.
    #[inline]
    pub fn with_zoom(self, factor: f32) -> Self {
        self.with_transform([factor, 0.0, 0.0, factor, 0.0, 0.0])
    }

    /// Turns clockwise about the origin, after the transforms so far. Quarter turns stay hinted.
    #[inline]
    pub fn with_rotation(mut self, radians: f32) -> Self {
        let (sin, cos) = libm::sincos(radians.into());
        self.transform = (self.transform).then(&Transform::new(cos, sin, -sin, cos, 0.0, 0.0));
        self
    }

    /// Takes (x, y) to (ax + cy + e, bx + dy + f), with y down, after the transforms so far.
    /// Unless the item is [smooth](Self::with_smooth), glyphs are rasterized under the transform.
    #[inline]
    pub fn with_transform(mut self, [a, b, c, d, e, f]: [f32; 6]) -> Self {
        self.transform = self
            .transform
            .then(&Transform::new(a, b, c, d, e, f).cast());
        self
    }

    /// Makes the text continuous in place, size and angle, for as long as it moves.
    ///
    /// Smooth text is unhinted and gray, and its position is not rounded. It is drawn through an
    /// exact filter from finer images, so moving, turning and zooming it costs nothing for each
    /// glyph. One set of images serves from half the layout's size to twice it, and beyond that
    /// each serves until the size doubles or halves.
    ///
    /// ```
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// # let (layout, age) = (fonts.layout(&gridfit::Text::new("+250"))?, 0.3_f32);
    /// let popping = gridfit::Item::new(&layout)
    ///     .with_smooth(true)
    ///     .with_zoom(1.0 + 0.5 * age)
    ///     .at(40.0, 60.0 - 25.0 * age);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    #[inline]
    pub fn with_smooth(mut self, smooth: bool) -> Self {
        self.is_smooth = smooth;
        self
    }

    /// Puts the text in a 3D scene. The matrix, given as columns, takes (x, y, 0, 1) to clip
    /// space, where x and y are logical pixels after the transform and the position.
    ///
    /// Such text is unhinted and filtered as [smooth](Self::with_smooth) text is, and takes its depth from the matrix. It
    /// wins the depth test against a surface that it lies on.
    #[inline]
    pub fn with_matrix(mut self, columns: [[f32; 4]; 4]) -> Self {
        self.space = Space::Scene(columns);
        self
    }

    /// Puts the origin at a `point` of the world, with the text upright and facing the camera.
    /// This replaces any [matrix](Self::with_matrix). The text takes its depth from the point, and
    /// [`at`](Self::at) moves it from there in its own logical pixels.
    ///
    /// ```
    /// use gridfit::{BillboardSize, Item, Layout};
    ///
    /// fn name_tag(name: &Layout, view_projection: [[f32; 4]; 4], head: [f32; 3]) -> Item<'_> {
    ///     Item::new(name)
    ///         .at(-name.width() / 2.0, -name.height())
    ///         .with_billboard(view_projection, head, BillboardSize::World(0.01))
    /// }
    /// ```
    #[inline]
    pub fn with_billboard(
        mut self,
        view_projection: [[f32; 4]; 4],
        point: [f32; 3],
        size: BillboardSize,
    ) -> Self {
        let row = |row: usize| Vector3D::from([0, 1, 2].map(|column| view_projection[column][row]));
        let height = match size {
            BillboardSize::Screen => None,
            BillboardSize::World(units) => {
                // A camera that looks off centre mixes some of its distance into y.
                let (up, away) = (row(1), row(3).try_normalize().unwrap_or_default());
                Some(units * (up - away * up.dot(away)).length())
            }
        };
        let point =
            [0, 1, 2, 3].map(|index| row(index).dot(point.into()) + view_projection[3][index]);
        self.space = Space::Billboard { point, height };
        self
    }

    /// Draws each physical pixel as a square of `factor` by `factor`, from 1 to 256, for pixel
    /// art. The position and the clip are not scaled. Text in a 3D scene is not magnified.
    #[inline]
    pub fn with_magnification(mut self, factor: u32) -> Self {
        self.magnification = factor;
        self
    }

    /// Draws only inside a rectangle of the target, whose edges are rounded to physical pixels.
    #[inline]
    pub fn with_clip(mut self, clip: Rect) -> Self {
        self.clip = Some(clip);
        self
    }

    /// Multiplies every colour of the item. Colour glyphs and pictures take only the alpha, which
    /// fades the item as one picture.
    #[inline]
    pub fn with_tint(mut self, tint: Color) -> Self {
        self.tint = tint;
        self
    }

    /// Sets the depth, from 0 to 1, that is tested against the target's depth buffer. The default
    /// is the nearest: 1 if the test is `Greater` or `GreaterEqual`, and otherwise 0.
    #[inline]
    pub fn with_depth(mut self, depth: f32) -> Self {
        self.depth = Some(depth);
        self
    }

    /// Brings the text nearer by so much of the range of depths, without moving it on the screen.
    /// A positive bias is nearer in ordinary and in reversed depth.
    #[inline]
    pub fn with_depth_bias(mut self, bias: f32) -> Self {
        self.depth_bias = bias;
        self
    }

    /// Draws a border that reaches `width` beyond the glyphs' edges, with round corners. All of an
    /// item's outlines lie under all of its glyphs, and never show through them: transparent
    /// text is hollow.
    #[inline]
    pub fn with_outline(mut self, width: f32, color: Color) -> Self {
        (self.effects.outline_width, self.effects.outline_color) = (Exact::single(width), color);
        self
    }

    /// Draws a shadow of the glyphs and their outline. As in CSS, `blur` is twice the standard
    /// deviation of a Gaussian blur.
    #[inline]
    pub fn with_shadow(mut self, offset: [f32; 2], blur: f32, color: Color) -> Self {
        self.effects.shadow_offset = offset.map(Exact::single);
        (self.effects.shadow_blur, self.effects.shadow_color) = (Exact::single(blur), color);
        self
    }

    /// Shows only the first `graphemes` in reading order, for text that types itself out. A
    /// fraction fades the next one in. Nothing moves, and letters keep their joined forms. A
    /// ligature appears whole, with its first grapheme.
    ///
    /// [`Layout::grapheme_count`] says when all is shown.
    #[inline]
    pub fn with_reveal(mut self, graphemes: f32) -> Self {
        self.script.reveal = Some(graphemes);
        self
    }

    /// Animates the markup's `<wave>`, `<shake>`, `<pulse>` and `<rainbow>`, as they are at a time in
    /// seconds. Without it, they rest.
    #[inline]
    pub fn with_time(mut self, seconds: f32) -> Self {
        self.script.time = Some(seconds);
        self
    }

    /// Moves and colours each grapheme that is in or near view, as a function says. It is called
    /// while the item is prepared or drawn, and adds to what animated tags do.
    ///
    /// Marks, underlines and effects go with their letter. Letters that join, as in Arabic and
    /// Devanagari, move as one, by the first of them that is given any motion.
    ///
    /// ```
    /// use gridfit::{Grapheme, Item, Motion};
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// # let (layout, seconds) = (fonts.layout(&gridfit::Text::new("Dizzy"))?, 0.3_f32);
    /// let rocking = |grapheme: &Grapheme| {
    ///     Motion::new().with_rotation(0.3 * (5.0 * seconds + grapheme.index as f32).sin())
    /// };
    /// let item = Item::new(&layout).with_animation(&rocking);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    #[inline]
    pub fn with_animation(mut self, animation: &'a (dyn Fn(&Grapheme) -> Motion + Sync)) -> Self {
        self.script.animation = Some(animation);
        self
    }

    /// Lays the first line's baseline along a path, from `start` logical pixels along it. Other
    /// lines keep their distance. The path is in the layout's place, so the transform and the
    /// position move it too. Such text is always [smooth](Self::with_smooth).
    #[inline]
    pub fn with_path(mut self, path: &'a TextPath, start: f32) -> Self {
        self.script.path = Some((path, start));
        self
    }

    /// The smooth twin that moving letters are taken from. A function or a path may move any.
    pub(crate) fn for_moving_letters(mut self) -> Self {
        self.is_for_moving_letters = self.script.animation.is_none() && self.script.path.is_none();
        self.with_smooth(true)
    }

    /// The layout that is drawn.
    pub fn layout(&self) -> &'a Layout {
        self.layout
    }
}

impl<'a> From<&'a Layout> for Item<'a> {
    #[inline]
    fn from(layout: &'a Layout) -> Self {
        Self::new(layout)
    }
}

impl<'a> From<&Item<'a>> for Item<'a> {
    #[inline]
    fn from(item: &Self) -> Self {
        *item
    }
}

/// What the layout's plane is placed in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Space {
    Screen,
    Scene([[f32; 4]; 4]),
    /// Both are in clip space. `height` is that of a logical pixel, if it has a size in the world.
    Billboard {
        point: [f32; 4],
        height: Option<f32>,
    },
}

/// How large a [billboard](Item::with_billboard) is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum BillboardSize {
    /// The layout's own size on the screen, however far away it is.
    Screen,
    /// So many units of the world to each logical pixel. Such text is always
    /// [smooth](Item::with_smooth).
    World(f32),
}
