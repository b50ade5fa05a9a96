//! Packs ICU4X's networks that find words in Thai, Lao, Khmer and Burmese, for
//! `src/text/pipeline/word_model.rs`. As ICU4X has them, they would be a quarter of a web page's
//! download.
//!
//! A file holds the number of letters in a byte, the letters as little-endian `u16`s in order, and
//! the weights. Each weight is a number of 256ths, doubled, with its sign in the lowest bit. All
//! their low bytes come before all their high bytes, which are mostly small and compress well.

mod models;

use std::{env, fs, path::Path};

fn main() {
    println!("cargo::rerun-if-changed=build");
    let folder = env::var_os("OUT_DIR").unwrap();
    for language in ["th", "lo", "km", "my"] {
        let model = models::model(language);
        let letters = Vec::from_iter(model.letters().encode_utf16());
        let code =
            |weight: f32| 2 * (weight.abs() * 256.0).round() as u16 + u16::from(weight < 0.0);
        let mut bytes = vec![u8::try_from(letters.len()).unwrap()];
        bytes.extend(letters.into_iter().flat_map(u16::to_le_bytes));
        for byte in [0, 1] {
            bytes.extend(
                model
                    .weights()
                    .map(|weight| code(weight).to_le_bytes()[byte]),
            );
        }
        fs::write(Path::new(&folder).join(language), bytes).unwrap();
    }
}
