//! The design space of a variable font.

use read_fonts::{model::variation::Axis, types::Tag};

use super::{Font, names::best_name};
use crate::error::{Error, Result};

/// The most axes and named instances that are listed. Fonts have up to a few hundred.
const MAX_LISTED: usize = 1024;
/// The most characters of an axis's or an instance's name.
const MAX_NAME_LEN: usize = 256;

/// One dimension in which a font varies, in the units that the axis is registered with.
///
/// ```
/// # let font = gridfit::Font::from_bytes(font_test_data::VAZIRMATN_VAR)?;
/// let axis = &font.axes()[0];
/// assert_eq!((axis.tag.as_str(), axis.min, axis.max), ("wght", 100.0, 900.0));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VariationAxis {
    /// Four characters, such as `wght`.
    pub tag: String,
    /// The name to show, such as "Weight".
    pub name: String,
    /// The lowest value.
    pub min: f32,
    /// The value when none is set.
    pub default: f32,
    /// The highest value.
    pub max: f32,
    /// The value in this font.
    pub value: f32,
    /// The maker asks that user interfaces leave the axis out.
    pub hidden: bool,
}

/// A point of the design space that the maker has named.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedInstance {
    /// A style name, such as "Condensed Bold".
    pub name: String,
    /// A value for each of [`Font::axes`].
    pub values: Vec<f32>,
}

impl Font {
    /// The axes on which the font varies; none for a static font.
    pub fn axes(&self) -> Vec<VariationAxis> {
        let axes = self.model().axes();
        if axes.is_empty() {
            return Vec::new();
        }
        let name = self.short_names();
        let describe = |axis: Axis| VariationAxis {
            tag: axis.tag().to_string(),
            name: name(axis.name().to_u16()).unwrap_or_else(|| axis.tag().to_string()),
            min: axis.min_value(),
            default: axis.default_value(),
            max: axis.max_value(),
            value: self.value_on(axis),
            hidden: axis.is_hidden(),
        };
        axes.iter().take(MAX_LISTED).map(describe).collect()
    }

    /// The styles that the maker has named; none for a static font.
    pub fn named_instances(&self) -> Vec<NamedInstance> {
        let name = self.short_names();
        let instances = self.model().named_instances().iter().take(MAX_LISTED);
        let named = instances.filter_map(|instance| {
            Some(NamedInstance {
                name: name(instance.subfamily_name().to_u16())?,
                values: instance.user_coords().take(MAX_LISTED).collect(),
            })
        });
        named.collect()
    }

    fn short_names(&self) -> impl Fn(u16) -> Option<String> {
        let names = self.names();
        move |id| Some(best_name(&names, id)?.chars().take(MAX_NAME_LEN).collect())
    }

    /// The same face with some axes set. The others keep their values, and a value beyond an
    /// axis's range is taken as its nearer end. Layout sets `opsz` from the size until it is set here.
    ///
    /// ```
    /// # let font = gridfit::Font::from_bytes(font_test_data::VAZIRMATN_VAR)?;
    /// let semibold = font.with_variations(&[("wght", 650.0)])?;
    /// assert_eq!(semibold.weight(), 650.0);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the font has no such axis, or a value is not finite.
    pub fn with_variations(&self, settings: &[(&str, f32)]) -> Result<Self> {
        if settings.is_empty() {
            return Ok(self.clone());
        }
        let axes = self.model().axes();
        let mut values: Vec<f32> = axes.iter().map(|axis| self.value_on(axis)).collect();
        for &(name, value) in settings {
            let tag = Tag::new_checked(name.as_bytes()).ok();
            let mut matching = axes
                .iter()
                .filter(|axis| Some(axis.tag()) == tag)
                .peekable();
            if matching.peek().is_none() {
                let known = self.axes().into_iter().map(|axis| axis.tag);
                return Err(self.lacks("axis", name, known));
            }
            if !value.is_finite() {
                let message = format!("axis {name:?} cannot be set to {value}");
                return Err(Error::invalid_argument(message));
            }
            matching.for_each(|axis| values[axis.index() as usize] = value);
        }
        let mut font = self.at(values);
        font.has_optical_size |= settings.iter().any(|&(name, _)| name == "opsz");
        Ok(font)
    }

    /// The same face at one of its [named instances](Self::named_instances), whatever the case.
    ///
    /// # Errors
    ///
    /// If the font has no such instance.
    pub fn with_named_instance(&self, name: &str) -> Result<Self> {
        let instances = self.named_instances();
        let wanted = name.to_lowercase();
        match (instances.iter()).find(|instance| instance.name.to_lowercase() == wanted) {
            Some(instance) => Ok(self.at(instance.values.clone())),
            None => {
                let known = instances.into_iter().map(|instance| instance.name);
                Err(self.lacks("named instance", name, known))
            }
        }
    }

    /// The same face with every axis at its default.
    pub(crate) fn default_instance(&self) -> Self {
        match self.axis_values() {
            [] => self.clone(),
            _ => self.at(self
                .model()
                .axes()
                .iter()
                .map(|axis| axis.default_value())
                .collect()),
        }
    }

    fn lacks(&self, what: &str, name: &str, known: impl Iterator<Item = String>) -> Error {
        let known: Vec<_> = known.map(|name| name.escape_debug().to_string()).collect();
        let known = match known.is_empty() {
            true => "none".into(),
            false => known.join(", "),
        };
        let family = self.family_name();
        Error::invalid_argument(format!("{family:?} has no {what} {name:?}: it has {known}"))
    }

    fn at(&self, mut values: Vec<f32>) -> Self {
        let axes = self.model().axes();
        for (value, axis) in values.iter_mut().zip(axes.iter()) {
            *value = value.min(axis.max_value()).max(axis.min_value());
        }
        let settings = axes.iter().zip(&values).take(MAX_LISTED);
        let settings = settings.map(|(axis, &value)| (axis.tag(), value));
        let model = self.model().instance_builder().variations(settings).build();
        let is_default =
            (axes.iter().zip(&values)).all(|(axis, &value)| value == axis.default_value());
        self.instance(model, (!is_default).then(|| values.into()))
    }

    pub(super) fn axis_value(&self, tag: &[u8; 4]) -> Option<f32> {
        Some(self.value_on(self.model().axes().get_by_tag(Tag::new(tag))?))
    }

    fn value_on(&self, axis: Axis) -> f32 {
        let set = self.axis_values().get(axis.index() as usize);
        set.copied().unwrap_or(axis.default_value())
    }
}
