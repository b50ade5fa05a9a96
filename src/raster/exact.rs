//! Floating-point numbers as parts of a cache's key.

use std::{
    fmt,
    hash::{Hash, Hasher},
};

/// A number that compares and hashes by its bits. The constructors' sums turn -0 into 0.
#[derive(Clone, Copy)]
pub(crate) struct Exact<T = f64>(T);

impl Exact {
    pub const ZERO: Self = Self(0.0);

    pub fn new(value: impl Into<f64>) -> Self {
        Self(value.into() + 0.0)
    }
}

impl Exact<f32> {
    pub const fn single(value: f32) -> Self {
        Self(value + 0.0)
    }
}

impl<T: Copy + Into<f64>> Exact<T> {
    pub const fn get(self) -> T {
        self.0
    }

    fn bits(self) -> u64 {
        self.0.into().to_bits()
    }
}

impl<T: Copy + Into<f64>> PartialEq for Exact<T> {
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl<T: Copy + Into<f64>> Eq for Exact<T> {}

impl<T: Copy + Into<f64>> Hash for Exact<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits().hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Exact<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
