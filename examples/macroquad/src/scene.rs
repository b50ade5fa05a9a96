//! What the window shows: still text above, and moving text below.

use gridfit::{Color, Fonts, Icon, Item, Layout, Rect, Result, Style, Text};

pub const SIZE: [u32; 2] = [800, 600];
pub const BACKGROUND: Color = Color::rgb(38, 58, 84);

const GOLD: Color = Color::rgb(255, 205, 70);
const STORY: &str = "Hinted text in any engine that draws textured triangles. It wraps, kerns and \
    joins: مرحبا بالعالم, שלום עולם, Καλημέρα κόσμε, Привет, мир.";

pub struct Scene {
    fonts: Fonts,
    title: Layout,
    hollow: Layout,
    stories: Vec<Layout>,
    score: Layout,
    numbers: Vec<Layout>,
    spinner: Layout,
}

impl Scene {
    /// For a screen with so many physical pixels to each logical one.
    pub fn new(scale_factor: f32) -> Result<Self> {
        let mut fonts = Fonts::new();
        let mut lay_out = |text: Text| fonts.layout(&text.with_scale_factor(scale_factor));
        let white = |text: &str, size| Text::new(text).with_size(size).with_color(Color::WHITE);
        let mut spinner = white("Smooth ", 22.0);
        spinner.push_icon(&coin()?, Style::new());
        spinner.push(" text", Style::new().with_color(GOLD).with_underline(true));
        let stories =
            [9.0, 11.0, 13.0, 16.0].map(|size| lay_out(white(STORY, size).with_width(760.0)));
        let numbers = (0..24).map(|index| white(&(117 + 389 * index % 1900).to_string(), 24.0));
        Ok(Self {
            title: lay_out(white("gridfit", 84.0).with_color(GOLD))?,
            hollow: lay_out(white("macroquad", 72.0).with_color(Color::TRANSPARENT))?,
            stories: stories.into_iter().collect::<Result<_>>()?,
            score: lay_out(Text::new(""))?,
            numbers: numbers.map(&mut lay_out).collect::<Result<_>>()?,
            spinner: lay_out(spinner)?,
            fonts,
        })
    }

    pub fn scale_factor(&self) -> f32 {
        self.title.scale_factor()
    }

    /// The items at a time in seconds.
    pub fn items(&mut self, time: f32) -> Result<Vec<Item<'_>>> {
        let score = Text::new(format!("Score {}", (time * 1234.0) as u32)).with_size(20.0);
        let score = score
            .with_color(Color::WHITE)
            .with_scale_factor(self.scale_factor());
        self.score = self.fonts.layout(&score)?;

        let shade = Color::rgba(0, 0, 0, 170);
        let mut items = vec![
            Item::new(&self.title)
                .at(20.0, 4.0)
                .with_outline(3.0, Color::BLACK)
                .with_shadow([3.0, 4.0], 6.0, shade),
            Item::new(&self.hollow)
                .at(330.0, 14.0)
                .with_outline(2.0, Color::WHITE),
        ];
        let mut top = 120.0;
        for story in &self.stories {
            items.push(Item::new(story).at(20.0, top));
            top += story.height() + 6.0;
        }
        let score = Item::new(&self.score);
        items.push(score.at(20.0, 262.0));
        items.push(
            score
                .at(220.0, 262.0)
                .with_clip(Rect::new(226.0, 268.0, 100.0, 10.0)),
        );

        for (number, index) in self.numbers.iter().zip((0_u8..).map(f32::from)) {
            let age = (time / 2.0 + index * 0.37).fract();
            let alpha = (255.0 * (2.0 - 2.0 * age).min(1.0)) as u8;
            items.push(
                centred(number)
                    .with_zoom(0.7 + age)
                    .with_rotation(0.3 * index.sin())
                    .at(60.0 + 19.0 * index, 570.0 - 220.0 * age)
                    .with_outline(2.0, Color::rgb(120, 0, 0))
                    .with_tint(Color::rgba(255, 255, 255, alpha)),
            );
        }
        let spinner = centred(&self.spinner).with_zoom(1.1 + 0.5 * time.sin());
        items.push(spinner.with_rotation(0.4 * time).at(660.0, 450.0));
        Ok(items)
    }
}

fn centred(layout: &Layout) -> Item<'_> {
    let [x, y] = [layout.width(), layout.height()].map(|side| -side / 2.0);
    Item::new(layout)
        .with_smooth(true)
        .with_transform([1.0, 0.0, 0.0, 1.0, x, y])
}

fn coin() -> Result<Icon> {
    let pixel = |index: u16| {
        let [x, y] = [index % 64, index / 64].map(|at| f32::from(at) - 31.5);
        let alpha = (255.0 * (30.0 - x.hypot(y))) as u8;
        [255, (215.0 - 2.0 * x.hypot(y)) as u8, 40, alpha]
    };
    Icon::from_rgba(&Vec::from_iter((0..64 * 64).flat_map(pixel)), 64, 64)
}
