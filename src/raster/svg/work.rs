//! Finds where an SVG glyph has ink, and refuses one that would take too long to draw.

use resvg::{
    tiny_skia::{PathStroker, Rect, Transform},
    usvg::{ClipPath, Group, Mask, Node, Paint, Path, filtra_types::Primitive},
};

use super::{errors::over_limit, strokes};
use crate::{
    error::Result,
    raster::limits::{CURVE_WORK, MAX_LAYER_BYTES, MAX_PICTURE_SIDE, allowed_work},
};

/// What one pixel of one step of a filter counts as.
const FILTER_WORK: f64 = 8.0;
/// resvg lets a filter's layer reach this many canvases past each edge of its own.
const FILTER_REACH: f32 = 2.0;

/// A box around the ink of a group, under the transform of its parent.
pub(super) fn bounds(group: &Group, outer: Transform) -> Option<Rect> {
    let transform = outer.pre_concat(group.transform());
    let of_child = |child: &Node| match child {
        Node::Group(inner) => bounds(inner, transform),
        _ => child.stroke_bounding_box()?.transform(transform),
    };
    let mut ink = match group.filters_bounding_box() {
        Some(region) => region.to_rect().transform(transform)?,
        None => (group.children().iter().filter_map(of_child))
            .reduce(|all, one| all.join(&one).unwrap_or(all))?,
    };
    if let Some(clip) = group.clip_path() {
        ink = ink.intersect(&bounds(
            clip.root(),
            transform.pre_concat(clip.transform()),
        )?)?;
    }
    match group.mask() {
        Some(mask) => ink.intersect(&mask.rect().to_rect().transform(transform)?),
        None => Some(ink),
    }
}

/// Counts the pixels that drawing into an image of this size would touch and hold.
pub(super) fn check(root: &Group, transform: Transform, [width, height]: [u32; 2]) -> Result<()> {
    let Some(rect) = Rect::from_xywh(0.0, 0.0, width as f32, height as f32) else {
        return Ok(());
    };
    let target = Target {
        transform,
        rect,
        held: area(rect),
    };
    Budget(allowed_work(width as usize * height as usize) as f64).group(root, target)
}

fn area(rect: Rect) -> f64 {
    (f64::from(rect.width()) + 1.0) * (f64::from(rect.height()) + 1.0)
}

/// The layer that is being drawn on.
#[derive(Clone, Copy)]
struct Target {
    transform: Transform,
    rect: Rect,
    /// The pixels of it and of all the layers below.
    held: f64,
}

impl Target {
    fn within(self, transform: Transform) -> Self {
        let transform = self.transform.pre_concat(transform);
        Self { transform, ..self }
    }

    /// The part of the layer that a box covers.
    fn part(self, rect: Option<Rect>) -> Option<Rect> {
        match rect?.transform(self.transform) {
            Some(placed) => placed.outset(2.0, 2.0)?.intersect(&self.rect),
            None => Some(self.rect),
        }
    }
}

/// The work that is left, in pixels touched.
struct Budget(f64);

impl Budget {
    fn spend(&mut self, work: f64) -> Result<()> {
        self.0 -= work;
        let is_within = self.0 >= 0.0;
        (is_within.then_some(())).ok_or_else(|| over_limit("too many layers or curves to paint"))
    }

    /// Pays for some more layers over `rect`, and gives the topmost.
    fn layers(&mut self, count: usize, rect: Rect, below: Target) -> Result<Target> {
        let pixels = count as f64 * area(rect);
        let held = below.held + pixels;
        let is_held = 4.0 * held <= MAX_LAYER_BYTES as f64;
        self.spend(if is_held { 2.0 * pixels } else { f64::INFINITY })?;
        Ok(Target {
            rect,
            held,
            ..below
        })
    }

    fn group(&mut self, group: &Group, outer: Target) -> Result<()> {
        let mut target = outer.within(group.transform());
        if !group.filters().is_empty() {
            let [x, y] =
                [target.rect.width(), target.rect.height()].map(|side| side * FILTER_REACH);
            target.rect = target.rect.outset(x, y).unwrap_or(target.rect);
        }
        if group.should_isolate() {
            let extent = group.layer_bounding_box().map(|extent| extent.to_rect());
            let rect = target.part(extent).or(Rect::from_xywh(0.0, 0.0, 1.0, 1.0));
            target = self.layers(1, rect.unwrap_or(target.rect), target)?;
        }
        for filter in group.filters() {
            self.layers(filter.nodes().len(), target.rect, target)?;
            for step in filter.nodes() {
                let passes = match &step.primitive {
                    Primitive::ConvolveMatrix(matrix) => matrix.kernel.len(),
                    Primitive::Turbulence(_) => 8,
                    _ => step.inputs.len(),
                };
                self.spend(FILTER_WORK * passes as f64 * area(target.rect))?;
            }
        }
        self.clip(group.clip_path(), target)?;
        self.mask(group.mask(), target)?;
        group.children().iter().try_for_each(|child| match child {
            Node::Group(inner) => self.group(inner, target),
            Node::Path(path) => self.path(path, target),
            Node::Image(image) => {
                let [width, height] = [image.size().width(), image.size().height()];
                if width.max(height) > MAX_PICTURE_SIDE as f32 {
                    return Err(over_limit(format_args!(
                        "a picture of over {MAX_PICTURE_SIDE} pixels a side"
                    )));
                }
                self.spend(f64::from(width * height) + area(target.rect))
            }
            Node::Text(_) => Ok(()),
        })
    }

    fn clip(&mut self, clip: Option<&ClipPath>, below: Target) -> Result<()> {
        let Some(clip) = clip else { return Ok(()) };
        let target = self.layers(1, below.rect, below)?;
        self.group(clip.root(), target.within(clip.transform()))?;
        self.clip(clip.clip_path(), target)
    }

    fn mask(&mut self, mask: Option<&Mask>, below: Target) -> Result<()> {
        let Some(mask) = mask else { return Ok(()) };
        let target = self.layers(1, below.rect, below)?;
        self.group(mask.root(), target)?;
        self.mask(mask.mask(), target)
    }

    fn path(&mut self, path: &Path, target: Target) -> Result<()> {
        let mut curves = path.data().len() as f64;
        if let Some(stroke) = path.stroke() {
            if let Some(dashes) = stroke.dasharray() {
                let legs = path.data().points().windows(2);
                let length: f32 = legs.map(|leg| leg[0].distance(leg[1])).sum();
                curves +=
                    f64::from(2.0 * length / dashes.iter().sum::<f32>()) * dashes.len() as f64;
            }
            curves *= 2.0;
        }
        let scale = PathStroker::compute_resolution_scale(&target.transform);
        self.spend(CURVE_WORK as f64 * strokes::pieces(path, scale)?)?;
        // Edges are kept in order by insertion, and each may cross all the others.
        self.spend(curves * (CURVE_WORK as f64 + curves / 32.0))?;
        let pixels = target.part(path.stroke_bounding_box()).map_or(0.0, area);
        let paints = [
            path.fill().map(|fill| fill.paint()),
            path.stroke().map(|stroke| stroke.paint()),
        ];
        for paint in paints.into_iter().flatten() {
            let stops = match paint {
                Paint::Color(_) => 0,
                Paint::LinearGradient(gradient) => gradient.stops().len(),
                Paint::RadialGradient(gradient) => gradient.stops().len(),
                Paint::Pattern(pattern) => {
                    let (x, y) = target.within(pattern.transform()).transform.get_scale();
                    let (width, height) = (pattern.rect().width() * x, pattern.rect().height() * y);
                    let Some(rect) = Rect::from_xywh(0.0, 0.0, width, height) else {
                        return self.spend(f64::INFINITY);
                    };
                    let transform = Transform::from_scale(x, y);
                    let tile = self.layers(
                        1,
                        rect,
                        Target {
                            transform,
                            ..target
                        },
                    )?;
                    self.group(pattern.root(), tile)?;
                    0
                }
            };
            self.spend(pixels * (1 + stops / 16) as f64)?;
        }
        Ok(())
    }
}
