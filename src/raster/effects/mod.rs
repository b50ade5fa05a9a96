//! What outlines and shadows are made from: paths and images grown by a distance, and blurred.

mod edges;
mod path;
mod pixels;

pub(crate) use path::grow_path;
pub(crate) use pixels::{blur, blur_image, blur_margin, grow_image};
