//! Reads the networks out of `icu_segmenter_data`.
//!
//! That crate is a macro that builds them from whichever types have the names that it expects.
//! ICU4X's own keep the weights private, so these stand in for them. A program can have only one
//! version of the ended 1.5 series, so both are allowed: their macros and weights are the same.
//! With `ICU4X_DATA_DIR` set, 1.5.1 reads that folder instead, and a program must lock 1.5.0.

use std::cmp::Ordering;

type Bytes = &'static [u8];

/// A network: its letters, and its tensors as little-endian floats.
pub struct Model(Bytes, [Bytes; 9]);

/// The network for a language's two-letter code.
pub fn model(language: &'static str) -> &'static Model {
    let request = DataRequest {
        locale: Locale(language),
    };
    Provider.load(request).ok().unwrap().payload.unwrap()
}

impl Model {
    /// In the order of the embedding's rows. They follow their count and their offsets.
    pub fn letters(&self) -> &'static str {
        str::from_utf8(&self.0[4 + 2 * usize::from(self.0[0])..]).unwrap()
    }

    pub fn weights(&self) -> impl Iterator<Item = f32> {
        let words = self.1.into_iter().flat_map(|tensor| tensor.as_chunks().0);
        words.copied().map(f32::from_le_bytes)
    }
}

use crate::{models as icu_provider, models as zerovec};
mod icu {
    pub mod segmenter {
        pub(crate) use crate::models as provider;
    }
}
icu_segmenter_data::impl_segmenter_lstm_wl_auto_v1!(Provider);

struct Provider;
impl Provider {
    const MUST_USE_MAKE_PROVIDER_MACRO: () = ();
}

trait DataProvider<M> {
    fn load(&self, request: DataRequest) -> Result<DataResponse<M>, DataError>;
}
struct DataRequest {
    locale: Locale,
}
struct Locale(&'static str);
impl Locale {
    fn strict_cmp(&self, other: &[u8]) -> Ordering {
        self.0.as_bytes().cmp(other)
    }
}
struct DataResponse<M> {
    payload: Option<&'static Model>,
    #[expect(dead_code, reason = "the macro fills it")]
    metadata: Option<M>,
}
struct DataPayload;
impl DataPayload {
    fn from_static_ref(data: &'static LstmDataV1) -> &'static Model {
        let LstmDataV1::Float32(model) = data;
        model
    }
}
enum DataError {
    MissingLocale,
}
use DataError as DataErrorKind;
impl DataError {
    fn with_req(self, _key: (), _: DataRequest) -> Self {
        self
    }
}

pub struct LstmForWordLineAutoV1Marker;
trait DataMarker {
    type Yokeable;
    const KEY: () = ();
}
use DataMarker as KeyedDataMarker;
impl DataMarker for LstmForWordLineAutoV1Marker {
    type Yokeable = LstmDataV1;
}

pub enum LstmDataV1 {
    Float32(Model),
}
pub enum ModelType {
    Codepoints,
}
pub use Model as LstmDataFloat32;
impl Model {
    #[expect(clippy::too_many_arguments, reason = "the macro gives so many")]
    #[rustfmt::skip]
    const fn from_parts_unchecked(
        _: ModelType, letters: Bytes,
        a: Bytes, b: Bytes, c: Bytes, d: Bytes, e: Bytes, f: Bytes, g: Bytes, h: Bytes, i: Bytes,
    ) -> Self {
        Self(letters, [a, b, c, d, e, f, g, h, i])
    }
}

pub struct Tensor;
pub use {Tensor as LstmMatrix1, Tensor as LstmMatrix2, Tensor as LstmMatrix3};
impl Tensor {
    const fn from_parts_unchecked<const N: usize>(_shape: [u16; N], floats: Bytes) -> Bytes {
        floats
    }
}

struct ZeroVec;
use {ZeroVec as VarZeroVec, ZeroVec as ZeroMap};
impl ZeroVec {
    const fn from_bytes_unchecked(bytes: Bytes) -> Bytes {
        bytes
    }

    /// The values only count the keys.
    const fn from_parts_unchecked(keys: Bytes, _values: Bytes) -> Bytes {
        keys
    }
}
