//! The worst that a player can send to a chat box, and how a game would show it.

use gridfit::{Color, Font, Fonts, Icon, Item, Layout, Markup, Rect, Text};

/// A start, and then pieces by their numbers for as long as there is room.
pub struct ChatLine {
    pub name: &'static str,
    start: &'static str,
    piece: fn(usize) -> String,
}

const fn line(name: &'static str, start: &'static str, piece: fn(usize) -> String) -> ChatLine {
    ChatLine { name, start, piece }
}

/// One of 1,100 different letters that DejaVu Sans has, mostly of two bytes.
fn letter(index: usize) -> char {
    let codes = (0x100..0x2b0).chain(0x400..0x520).chain(0x1401..0x1580);
    nth(codes, index % 1100)
}

fn nth(mut codes: impl Iterator<Item = u32>, index: usize) -> char {
    char::from_u32(codes.nth(index).unwrap()).unwrap()
}

fn mark(index: usize) -> char {
    nth(0x300..0x34f, index % 0x4f)
}

/// A letter in a tag whose value differs each time.
fn tagged(tag: &str, value: impl std::fmt::Display, index: usize) -> String {
    format!("<{tag}={value}>{}</{tag}>", letter(index))
}

fn color(index: usize) -> String {
    format!("#{:06x}", index * 40_503 % (1 << 24))
}

macro_rules! widest {
    ($more:literal) => {
        concat!(
            "<outline=62><outline=63,red><outline=64><shadow=64,64,64><glow=64>",
            $more
        )
    };
}

#[rustfmt::skip]
pub const LINES: &[ChatLine] = &[
    line("ordinary words", "", |_| "Meet me at the old mill. ".into()),
    line("different letters", "", |n| letter(n).into()),
    line("stacked marks", "e", |n| mark(n).into()),
    line("marks on every letter", "", |n| if n % 20 == 0 { 'e' } else { mark(n) }.into()),
    line("marks between zero-width spaces", "", |n| format!("\u{200b}{}", mark(n))),
    line("nested overrides", "", |n| ["\u{202e}a", "\u{202d}א"][n % 2].into()),
    line("nested isolates", "", |n| ["\u{2067}a", "\u{2066}א", "\u{2068}1"][n % 3].into()),
    line("isolates side by side", "א", |_| "\u{2067}(a\u{2069})".into()),
    line("brackets in Hebrew", "א", |_| "()".into()),
    line("numbers and joiners in Arabic", "ل", |_| "1\u{200d}\u{200d}+$".into()),
    line("a chain of joined emoji", "", |_| "😀\u{200d}".into()),
    line("flags", "", |_| "🇳".into()),
    line("one Arabic word", "", |_| "لا\u{640}ب".into()),
    line("Thai with no spaces", "", |_| "ภาษาไทย".into()),
    line("characters that no font has", "", |n| nth(0x2_0000..0x4_0000, n).into()),
    line("unknown variation sequences", "", |n| format!("{}{}", letter(n), nth(0xe_0100..0xe_01f0, n % 240))),
    line("unknown fonts", "", |n| tagged("font", format!("f{n}"), n)),
    line("languages", "", |n| format!("<lang=a{n}>\u{20000}</lang>")),
    line("features", "", |n| match n { ..31 => format!("<features={}>", Vec::from_iter((0..8).map(|m| format!("f{n:02}{m}"))).join(",")), _ => tagged("features", format!("salt={n}"), n) }),
    line("sizes", "", |n| tagged("size", 8.0 + n as f32 / 1024.0, n)),
    line("weights", "", |n| tagged("weight", 500.0 + n as f32 / 1024.0, n)),
    line("colours", "", |n| tagged("color", color(n), n)),
    line("underlines in colours", "<size=2><u><wave>", |n| tagged("color", color(n), n)),
    line("gradients", "<size=2>", |n| tagged("gradient", format!("red,{}", color(n)), n)),
    line("ruby", "", |n| tagged("ruby", "reading", n)),
    line("icons", "<glow=9>", |_| "<icon=coin>".into()),
    line("huge letters", "<size=4096>", |n| letter(n).into()),
    line("huge marks", "<size=300>e", |n| mark(n).into()),
    line("huge sizes", "", |n| tagged("size", 4096.0 - n as f32 / 64.0, n)),
    line("a pile of large letters", "<size=200><spacing=-120.41>", |n| ['0', '8'][n % 2].into()),
    line("a pile of huge letters", "<spacing=-2606><size=4096><wave>", |_| "8".into()),
    line("a pile of backgrounds", "<size=200><mark=#f008>", |n| format!("<spacing={}>8</spacing>", [1, -256][n % 2])),
    line("outlines", "", |n| tagged("outline", 1.0 + (n % 4096) as f32 / 128.0, n)),
    line("every effect", "<outline=1><outline=2,red><outline=3><shadow=2,2,2><glow=4>", |n| letter(n).into()),
    line("the widest effects", widest!(""), |n| letter(n).into()),
    line("the widest effects on tiny letters", widest!("<size=1><u><shake>"), |n| letter(n).into()),
    line("the widest effects on large letters", widest!("<size=64><rainbow>"), |n| letter(n).into()),
    line("the widest effects on marks", widest!("<size=99><wave>e"), |n| mark(n).into()),
    line("the widest effects in mono", "<target=mono><size=40><outline=64>", |n| letter(n).into()),
    line("the widest waves", "Hi <wave=4096 length=2.1><shake=200>", |n| letter(n).into()),
    line("the widest pulses", "<pulse=4096><pulse=9>", |n| letter(n).into()),
];

impl ChatLine {
    /// About so many bytes of markup.
    pub fn markup(&self, bytes: usize) -> String {
        let (mut markup, mut pieces) = (String::from(self.start), (0..).map(self.piece));
        while markup.len() < bytes {
            markup.extend(pieces.next());
        }
        markup
    }
}

/// A game that lets its players write markup, and falls back on installed fonts.
pub struct ChatBox {
    markup: Markup,
    pub fonts: Fonts,
    pub clip: Rect,
}

impl ChatBox {
    pub fn new(clip: Rect) -> Self {
        let coin = Icon::from_rgba(&[255; 4 * 32 * 32], 32, 32).unwrap();
        let fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
        #[cfg(feature = "system-fonts")]
        let fonts = fonts.with_system_fonts(true);
        let markup = Markup::new().with_lenient(true).with_icon("coin", &coin);
        Self {
            markup,
            fonts,
            clip,
        }
    }

    pub fn text(&self, markup: &str) -> Text {
        let text = self.markup.parse(markup).unwrap();
        text.with_color(Color::WHITE).with_width(self.clip.width)
    }

    pub fn lay_out(&mut self, markup: &str) -> Layout {
        self.fonts.layout(&self.text(markup)).unwrap()
    }

    /// The first baseline is kept in the box, so that even huge letters are seen.
    pub fn item<'a>(&self, layout: &'a Layout, seconds: f32) -> Item<'a> {
        let Rect { x, y, height, .. } = self.clip;
        let line = &layout.lines()[0];
        let hidden = (line.baseline() - 0.1 * line.bounds().height - height).max(0.0);
        let item = Item::new(layout).at(x - hidden / 8.0, y - hidden);
        item.with_clip(self.clip).with_time(seconds)
    }
}
