//! Lays rich text out, when something that it depends on has changed.

use std::{
    fmt::Display,
    ops::Range,
    sync::{Arc, Mutex},
};

use bevy::{
    camera::visibility::RenderLayers,
    prelude::*,
    text::{LineHeight, RemSize},
    ui::{ContentSize, NodeMeasure},
};
use gridfit::{Align, Fit, Layout, Markup, Style, VerticalAlign};

use crate::{
    components::{LinkHoverColor, TextFit, TextValues},
    drawing::{Brightness, Drawing},
    fonts::{Gridfit, lock},
    inputs::{Inputs, InputsItem, Settings},
    node::NodeText,
};

/// A component that holds markup.
pub(crate) trait Source: Component {
    fn markup(&self) -> &str;
}

/// The layout of a rich text, which is up to date after [`GridfitSystems`](crate::GridfitSystems).
#[derive(Component, Default)]
#[require(Drawing)]
pub struct RichTextLayout {
    layout: Option<Layout>,
    /// What it was made from. Setting a component to the value that it had makes no layout.
    markup: String,
    values: Option<TextValues>,
    font: Option<(TextFont, Option<Style>)>,
    settings: Option<Settings>,
    node: Option<Box<InNode>>,
    /// The bytes of the link under a pointer.
    pub(crate) hovered: Option<Range<usize>>,
    pub(crate) is_revealed: bool,
    /// Whether the markup has been replaced since it was last typed out.
    pub(crate) is_new_page: bool,
}

impl RichTextLayout {
    /// Its size, lines and tags, in logical pixels with y down. There is none while the font loads,
    /// nor for a node that has not been displayed.
    pub fn get(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }

    /// Whether its [`TextReveal`](crate::TextReveal) has reached the end.
    pub fn is_revealed(&self) -> bool {
        self.is_revealed
    }
}

/// Text that waits for its node's size.
struct InNode {
    text: gridfit::Text,
    measure: NodeText,
    /// The content box that the layout is for.
    room: Option<Vec2>,
}

impl RichTextLayout {
    /// Takes note of the inputs, and says whether any is new.
    fn note(
        &mut self,
        markup: Option<&str>,
        inputs: &InputsItem,
        settings: Settings,
        gridfit: &mut Gridfit,
    ) -> bool {
        let old = self.settings.replace(settings);
        let mut is_new = old != Some(settings) || inputs.setup.is_some_and(|it| it.is_changed());
        if let Some(markup) = markup.filter(|&markup| markup != self.markup) {
            self.is_new_page |= !markup.starts_with(&self.markup);
            markup.clone_into(&mut self.markup);
            is_new = true;
        }
        let may_differ = old.is_none() || inputs.values.is_none_or(|values| values.is_changed());
        if may_differ && inputs.values.as_deref() != self.values.as_ref() {
            self.values = inputs.values.as_deref().cloned();
            is_new = true;
        }
        let font = &*inputs.font;
        if old.is_none_or(|old| old.generation != settings.generation)
            || inputs.font.is_changed() && self.font.as_ref().is_none_or(|(old, _)| old != font)
        {
            self.font = Some((font.clone(), gridfit.style(font)));
            is_new = true;
        }
        is_new
    }

    fn text(
        &self,
        settings: &Settings,
        gridfit: &mut Gridfit,
    ) -> gridfit::Result<Option<gridfit::Text>> {
        // A size that is animated may pass through nothing.
        let (Some((_, Some(style))), true) = (&self.font, settings.size >= 1.0 / 64.0) else {
            return Ok(None);
        };
        let read = |markup: &Markup| match &self.values {
            Some(TextValues(values)) => {
                let values = (values.iter()).map(|(name, value)| (&**name, value as &dyn Display));
                markup.fill(&self.markup, &Vec::from_iter(values))
            }
            None => markup.parse(&self.markup),
        };
        let text = read(&gridfit.strict_markup).or_else(|mistake| {
            let text = read(&gridfit.markup)?;
            gridfit.warn(format_args!("bad markup is shown as text: {mistake}"));
            gridfit::Result::Ok(text)
        })?;
        let style = (style.clone().with_size(settings.size))
            .with_color(Brightness::of(settings.color).color(settings.color))
            .with_letter_spacing(settings.letter_spacing);
        let text = (text.with_style(style).with_scale_factor(settings.scale)).with_align(
            match settings.justify {
                Justify::Left => Align::Left,
                Justify::Center => Align::Center,
                Justify::Right => Align::Right,
                Justify::Justified => Align::Justify,
                Justify::Start => Align::Start,
                Justify::End => Align::End,
            },
        );
        Ok(Some(match settings.line_height {
            Some(LineHeight::Px(pixels)) => text.with_line_height(pixels / settings.size),
            Some(LineHeight::RelativeToFont(multiple)) => text.with_line_height(multiple),
            None => text,
        }))
    }
}

fn fitted(
    text: &gridfit::Text,
    room: Vec2,
    fit: TextFit,
    wraps: bool,
    gridfit: &Gridfit,
) -> gridfit::Result<Layout> {
    let align = match fit.is_centered {
        true => VerticalAlign::Middle,
        false => VerticalAlign::Top,
    };
    let fit = Fit::new(room.x.max(1.0), room.y.max(1.0))
        .with_min_size(fit.min_size)
        .with_vertical_align(align);
    let mut typesetter = lock(&gridfit.typesetter);
    typesetter.layouts += 1;
    let fitted = match wraps {
        true => typesetter.fonts.fit(text, fit),
        false => {
            let lines = text.as_str().split('\n').count();
            (typesetter.fonts).fit(&text.clone().with_max_lines(lines), fit)
        }
    };
    Ok(fitted?.layout)
}

/// The layout of text in 2D or 3D, and the box that its anchor refers to.
fn in_world(
    text: gridfit::Text,
    settings: &Settings,
    gridfit: &Gridfit,
) -> gridfit::Result<(Layout, Vec2)> {
    let [width, height] = settings.bounds;
    let plain = |text: &gridfit::Text| {
        let mut typesetter = lock(&gridfit.typesetter);
        typesetter.layouts += 1;
        typesetter.fonts.layout(text)
    };
    let text = match width.filter(|_| settings.wraps) {
        Some(width) => text.with_width(width.max(1.0)),
        None => text,
    };
    let size = |layout: &Layout| {
        let bounds = layout.bounds();
        Vec2::new(
            width.unwrap_or(bounds.right()),
            height.unwrap_or(bounds.bottom()),
        )
    };
    let Some(fit) = settings.fit else {
        return plain(&text).map(|layout| (layout.clone(), size(&layout)));
    };
    let room = match width.zip(height) {
        Some(room) => room.into(),
        None => size(&plain(&text)?).ceil(),
    };
    Ok((fitted(&text, room, fit, settings.wraps, gridfit)?, room))
}

type Cameras<'w, 's> = Query<
    'w,
    's,
    (
        &'static Camera,
        Option<&'static RenderLayers>,
        Has<Camera3d>,
    ),
>;

/// Lays out text in 2D and 3D, and gives nodes their measures.
pub(crate) fn lay_out<S: Source>(
    mut texts: Query<(
        Ref<S>,
        Inputs,
        &mut RichTextLayout,
        &mut Drawing,
        Option<&mut ContentSize>,
    )>,
    cameras: Cameras,
    rem: Res<RemSize>,
    mut gridfit: ResMut<Gridfit>,
) {
    let active = cameras.iter().filter(|(camera, ..)| camera.is_active);
    let mut cameras = Vec::from_iter(active.filter_map(|(camera, layers, is_3d)| {
        let (scale, size) = (
            camera.target_scaling_factor()?,
            camera.logical_viewport_size()?,
        );
        Some((scale, size, layers.unwrap_or_default(), is_3d))
    }));
    cameras.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (source, inputs, mut state, mut drawing, content_size) in &mut texts {
        drawing.transparency = (255.0 * (1.0 - inputs.color.0.alpha())).round() as u8;
        let settings = inputs.settings(inputs.target(&cameras), *rem, gridfit.generation);
        let markup = (source.is_changed() || state.settings.is_none()).then(|| source.markup());
        if !(state.bypass_change_detection()).note(markup, &inputs, settings, &mut gridfit) {
            continue;
        }
        (state.layout, state.node) = (None, None);
        drawing.brightness = Brightness::of(settings.color);
        drawing.color = settings.color.into();
        drawing.is_mono = inputs.font.font_smoothing == FontSmoothing::None;
        let outcome = state.text(&settings, &mut gridfit).and_then(|text| {
            let Some(mut text) = text else {
                return Ok(());
            };
            if let Some(setup) = &inputs.setup {
                text = setup.0(text);
            }
            if content_size.is_none() {
                let (layout, size) = in_world(text, &settings, &gridfit)?;
                (state.layout, drawing.size) = (Some(layout), size);
                return Ok(());
            }
            let shaped = lock(&gridfit.typesetter).fonts.shape(&text)?;
            let measure = NodeText {
                shaped: Arc::new(Mutex::new(shaped)),
                typesetter: gridfit.typesetter.clone(),
                scale: settings.scale,
                wraps: settings.wraps,
                shrinks: settings.fit.is_some(),
            };
            let room = None;
            state.node = Some(Box::new(InNode {
                text,
                measure,
                room,
            }));
            Ok(())
        });
        if let Err(error) = outcome {
            gridfit.warn(format_args!("cannot lay out rich text: {error}"));
        }
        match (content_size, &state.node) {
            (Some(mut size), Some(node)) => {
                size.set(NodeMeasure::Custom(Box::new(node.measure.clone())))
            }
            (Some(mut size), None) => size.clear(),
            (None, _) => {}
        }
    }
}

/// Lays out each node's text for the room that it was given.
pub(crate) fn fill_nodes(
    mut texts: Query<(&ComputedNode, &mut RichTextLayout)>,
    mut gridfit: ResMut<Gridfit>,
) {
    for (computed, mut state) in &mut texts {
        let room = computed.content_box().size();
        if computed.is_empty()
            || state
                .node
                .as_ref()
                .is_none_or(|node| node.room == Some(room))
        {
            continue;
        }
        let state = &mut *state;
        let (Some(node), Some(settings)) = (&mut state.node, state.settings) else {
            continue;
        };
        node.room = Some(room);
        let layout = match settings.fit {
            Some(fit) => fitted(
                &node.text,
                room / settings.scale,
                fit,
                settings.wraps,
                &gridfit,
            ),
            None => node.measure.fill(room),
        };
        state.layout = layout
            .inspect_err(|error| gridfit.warn(format_args!("cannot lay out rich text: {error}")))
            .ok();
    }
}

/// Hands new layouts on to be drawn, with the hovered link in its colour.
pub(crate) fn publish(
    mut texts: Query<
        (&RichTextLayout, Option<&LinkHoverColor>, &mut Drawing),
        Or<(Changed<RichTextLayout>, Changed<LinkHoverColor>)>,
    >,
) {
    for (state, color, mut drawing) in &mut texts {
        let highlighted = || {
            let style = Style::new().with_color(drawing.brightness.color(color?.0));
            let (layout, bytes) = (state.get()?, state.hovered.clone()?);
            // The text may have changed under the pointer.
            let link = layout.tags().iter().find(|tag| tag.range() == bytes)?;
            layout.restyled(link.range(), &style).ok()
        };
        drawing.text = highlighted().or_else(|| state.layout.clone());
    }
}
