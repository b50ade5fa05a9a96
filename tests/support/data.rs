//! Big-endian fields, one after another.

use std::ops::Deref;

#[derive(Clone, Debug, Default)]
pub struct Data(pub Vec<u8>);

macro_rules! fields {
    ($($one:ident $many:ident),*) => {$(
        pub fn $one(self, value: $one) -> Self {
            self.bytes(value.to_be_bytes())
        }

        pub fn $many(self, values: impl IntoIterator<Item = $one>) -> Self {
            values.into_iter().fold(self, Self::$one)
        }
    )*};
}

impl Data {
    pub fn new() -> Self {
        Self::default()
    }

    fields!(u8 u8s, i8 i8s, u16 u16s, i16 i16s, u32 u32s, i32 i32s);

    pub fn bytes(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.0.extend(bytes.as_ref());
        self
    }

    pub fn zeros(self, count: usize) -> Self {
        self.bytes(vec![0; count])
    }

    /// A 16-bit count or offset.
    pub fn size16(self, value: usize) -> Self {
        self.u16(value.try_into().expect("the value fits 16 bits"))
    }

    /// A 24-bit offset or character.
    pub fn size24(self, value: usize) -> Self {
        self.bytes(&(value as u32).to_be_bytes()[1..])
    }

    /// A 32-bit count or offset.
    pub fn size32(self, value: usize) -> Self {
        self.u32(value as u32)
    }

    /// A 16.16 number.
    pub fn fixed(self, value: f32) -> Self {
        self.i32((value * 65536.0).round() as i32)
    }

    /// A 2.14 number.
    pub fn f2dot14(self, value: f32) -> Self {
        self.i16((value * 16384.0).round() as i16)
    }

    /// Pads to a multiple of four bytes.
    pub fn aligned(mut self) -> Self {
        self.0.resize(self.len().next_multiple_of(4), 0);
        self
    }
}

impl Deref for Data {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for Data {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}
