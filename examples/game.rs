//! Text as a game uses it: a HUD with icons, outlined numbers that float away, and labels in a 3D
//! scene that its blocks can hide: `cargo run --release --example game`
//!
//! Space or a click lands a critical hit.

mod common;
#[path = "game/world.rs"]
mod world;

use std::{f32::consts::FRAC_PI_2, time::Instant};

use common::{Demo, Frame, Gpu, Result};
use gridfit::{
    Align, BillboardSize, Color, Fonts, Icon, Item, Layout, Renderer, Style, Text,
    path::{Path, geom::Angle, math::point},
};
use winit::event::WindowEvent;
use world::{Block, Camera, Matrix, World};

const GOLD: Color = Color::rgb(0xff, 0xc8, 0x3c);
const RED: Color = Color::rgb(0xf0, 0x48, 0x48);
const SHADOW: Color = Color::rgba(0, 0, 0, 0xc0);
const MARGIN: f32 = 20.0;
const SECONDS_BETWEEN_HITS: f32 = 0.35;
const NUMBER_SECONDS: f32 = 1.4;
/// The size in the world of one pixel of a label.
const LABEL_SCALE: f32 = 1.0 / 90.0;

struct Monster {
    name: &'static str,
    level: u32,
    /// Its x and z.
    place: [f32; 2],
    height: f32,
    color: [f32; 3],
}

const MONSTERS: [Monster; 4] = [
    Monster {
        name: "Slime",
        level: 3,
        place: [-2.8, 1.2],
        height: 0.7,
        color: [0.4, 0.8, 0.4],
    },
    Monster {
        name: "Golem",
        level: 27,
        place: [0.3, -2.6],
        height: 2.4,
        color: [0.65, 0.6, 0.55],
    },
    Monster {
        name: "Дракон",
        level: 48,
        place: [2.9, 0.6],
        height: 1.5,
        color: [0.85, 0.35, 0.3],
    },
    Monster {
        name: "جني",
        level: 12,
        place: [-2.4, -2.2],
        height: 1.1,
        color: [0.4, 0.55, 0.95],
    },
];

struct Number {
    layout: Layout,
    start: [f32; 3],
    /// Logical pixels sideways over its life.
    drift: f32,
    born: f32,
}

/// The text that changes only with the scale factor.
struct Signs {
    labels: Vec<Layout>,
    floor: Layout,
    health: Layout,
    help: Layout,
}

fn white(string: impl Into<String>, size: f32, scale_factor: f32) -> Text {
    Text::new(string)
        .with_size(size)
        .with_color(Color::WHITE)
        .with_scale_factor(scale_factor)
}

fn heart() -> gridfit::Result<Icon> {
    let mut path = Path::builder();
    path.begin(point(9.0, 15.5));
    path.cubic_bezier_to(point(-6.0, 5.0), point(5.0, -3.5), point(9.0, 4.0));
    path.cubic_bezier_to(point(13.0, -3.5), point(24.0, 5.0), point(9.0, 15.5));
    path.close();
    Icon::from_path(path.build(), 18.0, 16.0)
}

impl Signs {
    fn new(fonts: &mut Fonts, scale: f32) -> gridfit::Result<Self> {
        let label = |monster: &Monster| {
            let mut text = white(monster.name, 32.0, scale).with_align(Align::Center);
            text.push(
                &format!("\nlevel {}", monster.level),
                Style::new().with_size(20.0).with_color(GOLD),
            );
            fonts.layout(&text)
        };
        let labels = MONSTERS.iter().map(label).collect::<gridfit::Result<_>>()?;

        let (mut health, heart) = (white("Health ", 22.0, scale), heart()?);
        for color in [RED, RED, RED, RED, Color::rgb(0x60, 0x60, 0x68)] {
            health.push_icon(&heart, Style::new().with_color(color));
        }
        let key = Style::new()
            .with_background(Color::rgba(0xff, 0xff, 0xff, 0x38))
            .with_color(GOLD);
        let help =
            white("Press  Space  or click for a critical hit", 15.0, scale).with_span(6..13, key);
        Ok(Self {
            labels,
            floor: fonts.layout(
                &white("ARENA", 96.0, scale).with_color(Color::rgba(0xff, 0xff, 0xff, 0x50)),
            )?,
            health: fonts.layout(&health)?,
            help: fonts.layout(&help)?,
        })
    }
}

struct Game {
    fonts: Fonts,
    renderer: Renderer,
    world: World,
    signs: Signs,
    numbers: Vec<Number>,
    started: Instant,
    last_hit: f32,
    critical_hits_due: u32,
    hits: u32,
    score: u32,
}

impl Game {
    fn hit(&mut self, is_critical: bool, now: f32, scale: f32) -> gridfit::Result<()> {
        self.hits += 1;
        // Multiplying by a large odd number scatters the count well enough for a demo.
        let luck = self.hits.wrapping_mul(0x9e37_79b9) >> 8;
        let Monster {
            place: [x, z],
            height,
            ..
        } = MONSTERS[self.hits as usize % MONSTERS.len()];
        let damage = (10 + luck % 90) * if is_critical { 10 } else { 1 };
        let text = match is_critical {
            true => white(format!("{damage}!"), 44.0, scale).with_color(GOLD),
            false => white(damage.to_string(), 26.0, scale),
        };
        let layout = self
            .fonts
            .layout(&text.with_style(Style::new().with_weight(700.0)))?;
        let drift = (90 + luck % 60) as f32 * if luck.is_multiple_of(2) { 1.0 } else { -1.0 };
        self.numbers.push(Number {
            layout,
            start: [x, height / 2.0, z],
            drift,
            born: now,
        });
        (self.score, self.last_hit) = (self.score.saturating_add(damage), now);
        Ok(())
    }

    fn update(&mut self, now: f32, scale: f32) -> gridfit::Result<()> {
        if self.signs.help.scale_factor() != scale {
            self.signs = Signs::new(&mut self.fonts, scale)?;
        }
        self.numbers
            .retain(|number| now - number.born < NUMBER_SECONDS);
        for _ in 0..std::mem::take(&mut self.critical_hits_due) {
            self.hit(true, now, scale)?;
        }
        if now - self.last_hit >= SECONDS_BETWEEN_HITS {
            self.hit(self.hits % 7 == 6, now, scale)?;
        }
        Ok(())
    }
}

/// A layout that lies on the floor, with the middle of its bottom edge at a point.
fn lying<'a>(layout: &'a Layout, [x, z]: [f32; 2], camera: &Camera) -> Item<'a> {
    let matrix = Matrix::scale(LABEL_SCALE, -LABEL_SCALE, 1.0)
        .then_rotate(1.0, 0.0, 0.0, Angle::radians(-FRAC_PI_2))
        .then(&Matrix::translation(x, 0.0, z))
        .then(&camera.matrix);
    Item::new(layout)
        .at(-layout.width() / 2.0, -layout.height())
        .with_matrix(matrix.to_arrays())
}

/// A label that stands on a point and faces the camera. It shrinks with distance.
fn standing<'a>(layout: &'a Layout, point: [f32; 3], camera: &Camera) -> Item<'a> {
    Item::new(layout)
        .at(-layout.width() / 2.0, -layout.height())
        .with_billboard(
            camera.matrix.to_arrays(),
            point,
            BillboardSize::World(LABEL_SCALE),
        )
        .with_outline(2.0, Color::BLACK)
}

/// A number that pops up, rises and fades. It is as large however far away, and nothing hides it.
fn floating<'a>(number: &'a Number, now: f32, camera: &Camera) -> Item<'a> {
    let age = (now - number.born) / NUMBER_SECONDS;
    let zoom = 1.0 + (0.6 - 4.0 * age).max(0.0);
    let opacity = (3.0 - 3.0 * age).min(1.0);
    Item::new(&number.layout)
        .with_smooth(true)
        .with_zoom(zoom)
        .at(
            number.drift * age.sqrt() - zoom * number.layout.width() / 2.0,
            -70.0 * age - zoom * number.layout.height() / 2.0,
        )
        .with_billboard(
            camera.matrix.to_arrays(),
            number.start,
            BillboardSize::Screen,
        )
        .with_depth_bias(1.0)
        .with_outline(2.5, Color::BLACK)
        .with_tint(Color::rgba(255, 255, 255, (255.0 * opacity) as u8))
}

impl Demo for Game {
    const TITLE: &str = "gridfit game";
    const DEPTH: bool = true;
    const ANIMATED: bool = true;

    fn new(gpu: &Gpu) -> Result<Self> {
        let mut fonts = Fonts::from_iter([
            gridfit::Font::embedded(),
            gridfit::Font::from_bytes(dejavu::sans::bold())?,
        ]);
        Ok(Self {
            signs: Signs::new(&mut fonts, gpu.scale_factor())?,
            fonts,
            renderer: Renderer::new(&gpu.device, &gpu.queue),
            world: World::new(gpu),
            numbers: Vec::new(),
            started: Instant::now(),
            last_hit: 0.0,
            critical_hits_due: 0,
            hits: 0,
            score: 0,
        })
    }

    fn event(&mut self, event: &WindowEvent, _: &Gpu) {
        self.critical_hits_due += u32::from(match event {
            WindowEvent::MouseInput { state, .. } => state.is_pressed(),
            WindowEvent::KeyboardInput { event, .. } => {
                event.state.is_pressed() && event.logical_key.to_text() == Some(" ")
            }
            _ => false,
        });
    }

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()> {
        let ([width, height], scale) = (gpu.size(), gpu.scale_factor());
        let now = self.started.elapsed().as_secs_f32();
        self.update(now, scale)?;
        let camera = Camera::new(0.2 * now, width / height);

        let mut in_scene = vec![lying(&self.signs.floor, [0.0, 2.6], &camera)];
        let mut blocks = vec![Block {
            centre: [0.0, -0.1, 0.0],
            half_size: [4.0, 0.1, 4.0],
            color: [0.24, 0.27, 0.34],
        }];
        for (
            &Monster {
                place: [x, z],
                height,
                color,
                ..
            },
            label,
        ) in MONSTERS.iter().zip(&self.signs.labels)
        {
            blocks.push(Block {
                centre: [x, height / 2.0, z],
                half_size: [0.5, height / 2.0, 0.5],
                color,
            });
            in_scene.push(standing(label, [x, height + 0.3, z], &camera));
        }

        // Text that changes often is simply laid out again; its glyphs stay in the atlas.
        let mut score = white(format!("{:06}", self.score), 34.0, scale).with_align(Align::Right);
        let clock = format!(
            "\n{}:{:04.1}",
            now as u32 / 60,
            (now % 60.0 * 10.0).floor() / 10.0
        );
        score.push(&clock, Style::new().with_size(16.0).with_color(GOLD));
        let score = self.fonts.layout(&score)?;
        let Signs { health, help, .. } = &self.signs;
        let hud = [
            Item::new(health).at(MARGIN, MARGIN),
            Item::new(&score).at(width - MARGIN - score.width(), MARGIN / 2.0),
            Item::new(help).at(
                (width - help.width()) / 2.0,
                height - MARGIN - help.height(),
            ),
        ];
        let hud = hud.map(|item| item.with_shadow([0.0, 2.0], 4.0, SHADOW));
        let numbers = self
            .numbers
            .iter()
            .map(|number| floating(number, now, &camera));

        let in_scene = self.renderer.prepare(frame.viewport, in_scene)?;
        let overlay = self.renderer.prepare(frame.viewport, numbers.chain(hud))?;
        let mut pass = frame.pass(Color::rgb(0x20, 0x28, 0x3c));
        self.world.draw(gpu, &mut pass, &camera, &blocks);
        in_scene.draw(&mut pass);
        overlay.draw(&mut pass);
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    common::run::<Game>()
}
