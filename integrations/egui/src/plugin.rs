//! What all of a context's widgets share: fonts, layouts and textures.

use std::{
    collections::HashMap,
    fmt,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use egui::{Context, FontFamily, FullOutput, Id, RawInput, TextureHandle};
use gridfit::{Fonts, Layout, Markup, RenderOptions, Stats, Text, Triangulator};

use crate::{
    memory::{FieldState, Selected},
    pointer::Clicks,
};

/// The frames that an unused layout is kept, and the state of a field that is not shown.
const LAYOUT_FRAMES: u64 = 4;
const FIELD_FRAMES: u64 = 1 << 14;

/// gridfit's fonts, markup and caches for one [`Context`].
///
/// The first widget adds a default one. For other settings, add your own before that.
///
/// ```
/// use egui_gridfit::{GridfitPlugin, gridfit::{Markup, Style}};
///
/// let markup = Markup::new().with_lenient(true).with_style("key", Style::new().with_weight(700.0));
/// egui::Context::default().add_plugin(GridfitPlugin::default().with_markup(markup));
/// ```
#[derive(Clone)]
pub struct GridfitPlugin(Arc<Mutex<Shared>>);

pub(crate) struct Shared {
    pub fonts: Fonts,
    pub markup: Markup,
    /// The families that the program has named, and whether the fonts have those that were used.
    pub families: HashMap<FontFamily, String>,
    pub is_installed: HashMap<String, bool>,
    pub triangulator: Triangulator,
    pub textures: HashMap<usize, TextureHandle>,
    pub frame: u64,
    /// Whether this frame has made triangles.
    pub has_painted: bool,
    pub fields: HashMap<Id, FieldState>,
    pub selected: Option<Selected>,
    pub clicks: Clicks,
    layouts: HashMap<String, Vec<Cached>>,
    /// The passes that have begun and not ended. An immediate viewport's lies inside its parent's.
    passes: u32,
}

struct Cached {
    text: Text,
    layout: gridfit::Result<Layout>,
    last_frame: u64,
}

/// With DejaVu Sans, the installed fonts, and markup that shows a bad tag as text.
impl Default for GridfitPlugin {
    fn default() -> Self {
        Self::new(Fonts::new())
    }
}

impl GridfitPlugin {
    /// With your own fonts, of which the first is the default.
    pub fn new(fonts: Fonts) -> Self {
        Self(Arc::new(Mutex::new(Shared {
            fonts,
            markup: Markup::new().with_lenient(true),
            families: HashMap::new(),
            is_installed: HashMap::new(),
            triangulator: triangulator(RenderOptions::new()),
            textures: HashMap::new(),
            frame: 0,
            has_painted: false,
            fields: HashMap::new(),
            selected: None,
            clicks: Clicks::default(),
            layouts: HashMap::new(),
            passes: 0,
        })))
    }

    /// A handle to the context's plugin, which is added if there is none.
    pub fn of(ctx: &Context) -> Self {
        ctx.plugin_or_default::<Self>().lock().clone()
    }

    /// Sets the named styles, icons and tags that labels can use.
    #[must_use]
    pub fn with_markup(self, markup: Markup) -> Self {
        self.lock().markup = markup;
        self
    }

    /// Sets the family that stands for one of egui's. By default, proportional text is in the
    /// default font, monospace text in `monospace`, and a named family in the one of that name.
    #[must_use]
    pub fn with_family(self, family: FontFamily, name: &str) -> Self {
        self.lock().families.insert(family, name.into());
        self
    }

    /// Sets the budget, gamma and other options of drawing.
    #[must_use]
    pub fn with_options(self, options: RenderOptions) -> Self {
        self.lock().triangulator = triangulator(options);
        self
    }

    /// Changes the fonts, after which all text is laid out again. `change` must not show widgets.
    pub fn change_fonts<R>(&self, change: impl FnOnce(&mut Fonts) -> R) -> R {
        let mut shared = self.lock();
        shared.layouts.clear();
        shared.is_installed.clear();
        change(&mut shared.fonts)
    }

    /// What drawing holds, and what it has done.
    pub fn stats(&self) -> Stats {
        self.lock().triangulator.stats()
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn triangulator(options: RenderOptions) -> Triangulator {
    Triangulator::with_options(options).with_premultiplied_alpha(true)
}

impl Shared {
    /// The same layout for as long as the same text is asked for.
    pub fn layout(&mut self, text: &Text) -> gridfit::Result<Layout> {
        let mut known = self.layouts.get_mut(text.as_str()).into_iter().flatten();
        if let Some(cached) = known.find(|cached| cached.text == *text) {
            cached.last_frame = self.frame;
            return cached.layout.clone();
        }
        let layout = self.fonts.layout(text);
        self.layouts
            .entry(text.as_str().into())
            .or_default()
            .push(Cached {
                text: text.clone(),
                layout: layout.clone(),
                last_frame: self.frame,
            });
        layout
    }

    fn begin_frame(&mut self) {
        self.frame += 1;
        self.has_painted = false;
        let frame = self.frame;
        self.layouts.retain(|_, variants| {
            variants.retain(|cached| cached.last_frame + LAYOUT_FRAMES >= frame);
            !variants.is_empty()
        });
        self.fields
            .retain(|_, field| field.last_frame + FIELD_FRAMES >= frame);
    }
}

impl egui::Plugin for GridfitPlugin {
    fn debug_name(&self) -> &'static str {
        "egui_gridfit"
    }

    fn input_hook(&mut self, _: &Context, _: &mut RawInput) {
        let mut shared = self.lock();
        if shared.passes == 0 {
            shared.begin_frame();
        }
        shared.passes += 1;
    }

    fn output_hook(&mut self, _: &Context, _: &mut FullOutput) {
        let mut shared = self.lock();
        shared.passes = shared.passes.saturating_sub(1);
    }
}

impl fmt::Debug for GridfitPlugin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridfitPlugin").finish_non_exhaustive()
    }
}
