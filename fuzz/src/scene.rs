//! Labels in every way of drawing, which change from frame to frame.

use std::sync::LazyLock;

use gridfit::{
    BillboardSize, Color, Direction, Grapheme, Icon, Item, Layout, Markup, Motion, Rect, TextPath,
    path::{Path, math::point},
};

use super::{choices::Choices, collection::with_fonts};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "Wa", "fig", "0", "71", "Qy.", " ", "\n", "سلم", "e\u{301}", "🇳🇱", "<icon=dot>", "<icon=leaf>",
    "<font=layers>a</font>", "<font=png>a</font>", "<font=svg>a</font>", "<font=strike>a</font>",
    "<u>", "<b>", "<mark=#00f8>", "<color=red>", "<color=#ff08>", "<color=transparent>", "<size=150%>",
    "<target=lcd>", "<target=mono>", "<hinting=full>", "<gradient=#fe9,#c608,30>", "<outline=1.5,blue>",
    "<shadow=2,1,1,#f008>", "<glow=3>", "<wave>", "<pulse>", "<rainbow>", "<ruby=ab>",
    // More lines than one mesh holds.
    "i\n\n\n\n\n\n\n\n\n\n\n\n\n\n\nl\nt\nj",
];
const COLORS: [Color; 4] = [
    Color::WHITE,
    Color::rgb(255, 120, 0),
    Color::rgba(255, 255, 255, 128),
    Color::rgba(0, 90, 255, 200),
];
/// A floor that recedes up the layout, and passes behind the camera.
const FLOOR: [[f32; 4]; 4] = [
    [0.03, 0.0, 0.0, 0.0],
    [0.0, -0.02, -0.02, -0.02],
    [0.0; 4],
    [-0.9, 0.5, 1.4, 1.5],
];
const CAMERA: [[f32; 4]; 4] = [
    [1.0, 0.0, 0.0, 0.0],
    [0.0, 1.5, 0.0, 0.0],
    [0.0, 0.0, 1.0, 1.0],
    [0.0, 0.0, -0.1, 0.0],
];

static MARKUP: LazyLock<Markup> = LazyLock::new(|| {
    let dot = Icon::from_rgba(&[250, 160, 0, 255, 0, 90, 200, 100], 2, 1).unwrap();
    Markup::new()
        .with_lenient(true)
        .with_icon("dot", &dot)
        .with_icon("leaf", &Icon::from_path(arch(), 60.0, 40.0).unwrap())
});
static ARCH: LazyLock<TextPath> = LazyLock::new(|| TextPath::new(&arch()).unwrap());

fn arch() -> Path {
    let mut path = Path::builder();
    path.begin(point(0.0, 35.0));
    path.quadratic_bezier_to(point(30.0, -10.0), point(60.0, 35.0));
    path.end(false);
    path.build()
}

fn rocking(grapheme: &Grapheme) -> Motion {
    match grapheme.index % 3 {
        0 => Motion::new(),
        1 => Motion::new().with_offset(1.0, -3.0).with_opacity(0.6),
        _ => Motion::new().with_rotation(0.3).with_scale(1.2),
    }
}

/// One of an item's setters.
#[derive(Clone, Copy, Debug)]
enum Setting {
    Zoom(f32),
    Rotation(f32),
    Transform([f32; 6]),
    Smooth,
    Floor,
    Billboard(f32, BillboardSize),
    Magnification(u32),
    Clip(Rect),
    Tint(Color),
    Outline(f32, Color),
    Shadow(f32, Color),
    Reveal(f32),
    Time(f32),
    Animation,
    Path(f32),
}

impl Setting {
    fn new(choices: &mut Choices) -> Self {
        let share = f32::from(choices.byte()) / 256.0;
        match choices.below(18) {
            0 | 1 => Self::Zoom(0.3 + 2.0 * share),
            2 => Self::Zoom(choices.pick(&[2.0, 5.0, 12.0, 0.1, 70.0])),
            3 => Self::Rotation(choices.pick(&[share, std::f32::consts::FRAC_PI_2])),
            4 => Self::Transform([choices.pick(&[1.0, -1.0, 3.0]), 0.0, 0.0, 1.0, share, 0.0]),
            5 | 6 => Self::Smooth,
            7 => Self::Floor,
            8 => {
                let size = choices.pick(&[BillboardSize::Screen, BillboardSize::World(0.04)]);
                Self::Billboard(0.5 + 4.0 * share, size)
            }
            9 => Self::Magnification(choices.pick(&[2, 3])),
            10 => Self::Clip(Rect::new(30.0 * share, 4.0, 20.5, 17.0)),
            11 => Self::Tint(choices.pick(&COLORS)),
            12 => Self::Outline(choices.pick(&[1.0, 2.5]), choices.pick(&COLORS)),
            13 => Self::Shadow(choices.pick(&[0.0, 1.5, 9.0]), choices.pick(&COLORS)),
            14 => Self::Reveal(8.0 * share),
            15 => Self::Time(share),
            16 => Self::Animation,
            _ => Self::Path(20.0 * share),
        }
    }

    fn apply(self, item: Item) -> Item {
        match self {
            Self::Zoom(factor) => item.with_zoom(factor),
            Self::Rotation(radians) => item.with_rotation(radians),
            Self::Transform(matrix) => item.with_transform(matrix),
            Self::Smooth => item.with_smooth(true),
            Self::Floor => item.with_matrix(FLOOR),
            Self::Billboard(far, size) => item.with_billboard(CAMERA, [-0.4, 0.2, far], size),
            Self::Magnification(factor) => item.with_magnification(factor),
            Self::Clip(rect) => item.with_clip(rect),
            Self::Tint(color) => item.with_tint(color),
            Self::Outline(width, color) => item.with_outline(width, color),
            Self::Shadow(blur, color) => item.with_shadow([2.0, 1.5], blur, color),
            Self::Reveal(graphemes) => item.with_reveal(graphemes),
            Self::Time(seconds) => item.with_time(seconds),
            Self::Animation => item.with_animation(&rocking),
            Self::Path(start) => item.with_path(&ARCH, start),
        }
    }
}

#[derive(Clone)]
pub struct Label {
    layout: Layout,
    source: String,
    position: [f32; 2],
    settings: Vec<Setting>,
}

impl Label {
    pub fn new(choices: &mut Choices) -> Self {
        let pieces = (0..=choices.below(5)).map(|_| choices.pick(PIECES));
        let source = String::from_iter(pieces) + choices.pick(&["g", "R", "8", ""]);
        let size = choices.pick(&[12.0, 9.0, 16.5, 12.0, 30.0, 10.0, 60.0, 100.0]);
        let mut text = (MARKUP.parse(&source).unwrap())
            .with_size(size)
            .with_color(Color::WHITE);
        match choices.below(8) {
            1 => text = text.with_direction(Direction::Vertical),
            2 => text = text.with_line_height(0.1),
            3 => text = text.with_scale_factor(1.5),
            _ => {}
        }
        Self {
            layout: with_fonts(|fonts| fonts.layout(&text)).unwrap(),
            source: format!("{source:?} at {size}"),
            position: [2.0, 8.0 - size / 2.0],
            settings: choices.list(3, Setting::new),
        }
    }

    /// Keeps the layout, so that what was retained of it may be used again.
    pub fn change(&mut self, choices: &mut Choices) {
        match choices.below(4) {
            0 | 1 => {
                let step = choices.pick(&[0.25, 1.0, 1.0, 9.0, 80.0]);
                self.position[choices.below(2)] += step * (choices.below(9) as f32 - 5.0);
            }
            2 if self.settings.len() < 4 => self.settings.push(Setting::new(choices)),
            _ => _ = self.settings.pop(),
        }
    }

    pub fn item(&self) -> Item<'_> {
        let item = Item::new(&self.layout).at(self.position[0], self.position[1]);
        (self.settings.iter()).fold(item, |item, setting| setting.apply(item))
    }

    /// Whether some of it may be drawn through the filter, and not texel for pixel.
    pub fn may_be_filtered(&self) -> bool {
        self.settings.iter().any(|setting| match *setting {
            Setting::Magnification(_) | Setting::Clip(_) | Setting::Tint(_) => false,
            Setting::Outline(..) | Setting::Reveal(_) => false,
            Setting::Shadow(blur, _) => blur > 2.0,
            Setting::Zoom(factor) => factor > 1.0,
            _ => true,
        })
    }

    pub fn is_translucent(&self) -> bool {
        let colors = ["#00f8", "#ff08", "transparent", "#c608", "#f008"];
        colors.iter().any(|color| self.source.contains(color))
            || self.settings.iter().any(|setting| match *setting {
                Setting::Tint(color) | Setting::Outline(_, color) | Setting::Shadow(_, color) => {
                    color.a < 255
                }
                Setting::Reveal(_) => true,
                _ => false,
            })
    }
}

impl std::fmt::Debug for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{}, {:?}, {:?}",
            self.source, self.position, self.settings
        )
    }
}
