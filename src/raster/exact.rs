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

impl<T: Copy> Exact<T> {
    pub const fn get(self) -> T {
        self.0
    }
}

macro_rules! by_bits {
    ($float:ty) => {
        impl PartialEq for Exact<$float> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.0.to_bits() == other.0.to_bits()
            }
        }

        impl Eq for Exact<$float> {}

        impl Hash for Exact<$float> {
            #[inline]
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.to_bits().hash(state);
            }
        }
    };
}

by_bits!(f32);
by_bits!(f64);

impl<T: fmt::Debug> fmt::Debug for Exact<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
