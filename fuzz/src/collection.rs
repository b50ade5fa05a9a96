//! The fonts that text is set in.

use std::{cell::RefCell, sync::LazyLock};

use gridfit::{Font, Fonts};

use super::support::{Data, color, strikes};

/// Those with a family's name here each draw an `a` in a way of their own.
pub static FONTS: LazyLock<Vec<Font>> = LazyLock::new(|| {
    let real = [
        dejavu::sans::regular(),
        font_test_data::VAZIRMATN_VAR,
        font_test_data::MPLUS1CODE_VERTICAL_SUBSET,
        font_test_data::NOTO_COLOR_EMOJI_FLAGS,
    ];
    let layers = [
        [color::SQUARE, color::TEAL],
        [color::LEFT_HALF, color::FOREGROUND],
    ];
    let built = [
        color::layered(&layers).family("layers"),
        color::sbix([color::sbix_picture(), Data::new(), Data::new(), Data::new()]).family("png"),
        color::svg("<circle id='glyph1' cx='40' cy='-30' r='40' fill='currentColor'/>")
            .family("svg"),
        strikes::every_format().family("strike"),
    ];
    let real = real.map(|file| Font::from_bytes(file).unwrap());
    Vec::from_iter(real.into_iter().chain(built.map(|font| font.open())))
});

/// One collection serves all inputs, since filling its caches costs more than a short text does.
pub fn with_fonts<T>(work: impl FnOnce(&mut Fonts) -> T) -> T {
    thread_local! {
        static KEPT: RefCell<Fonts> = RefCell::new(Fonts::from_iter(FONTS.clone()));
    }
    KEPT.with_borrow_mut(work)
}
