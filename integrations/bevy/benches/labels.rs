//! CPU time a frame for 2,000 labels in 2D, with and without the plug-in. It needs Linux.
//!
//! The time is that of the main thread and Bevy's compute pool, which run all systems, rendering's
//! included. The threads of the graphics driver, and so those of a software GPU, are left out.

use std::{fmt::Write, fs, time::Duration};

use bevy::{
    camera::RenderTarget,
    diagnostic::FrameCount,
    ecs::component::Mutable,
    light::LightPlugin,
    log::LogPlugin,
    pbr::PbrPlugin,
    prelude::*,
    render::{
        RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{PollType, TextureFormat},
        renderer::RenderDevice,
    },
    ui::UiPlugin,
    ui_render::UiRenderPlugin,
    window::ExitCondition,
    winit::WinitPlugin,
};
use bevy_gridfit::prelude::*;

const LABELS: u32 = 2000;
const SIZE: UVec2 = UVec2::new(1920, 1080);
const ROUNDS: usize = 21;
const FRAMES: u32 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Stock,
    Adopted,
    Rich,
}

#[derive(Resource, Clone, Copy, Debug, PartialEq)]
enum Case {
    Empty,
    Moving,
    Changing,
    /// Each lies over a sprite and under the next, so no two can be drawn together.
    BetweenSprites,
}

#[derive(Component)]
struct Label(u32);

fn place(index: u32, frame: u32) -> Vec2 {
    let cell = uvec2(index % 25, index / 25).as_vec2() * vec2(74.0, 13.0) - vec2(890.0, 515.0);
    cell + 10.0 * Vec2::from_angle(0.05 * (frame + index) as f32)
}

fn shift(mut labels: Query<(&Label, &mut Transform)>, frame: Res<FrameCount>) {
    for (label, mut transform) in &mut labels {
        transform.translation = place(label.0, frame.0).extend(transform.translation.z);
    }
}

fn change<T: Component<Mutability = Mutable> + std::ops::DerefMut<Target = String>>(
    mut labels: Query<(&Label, &mut T)>,
    frame: Res<FrameCount>,
) {
    for (label, mut text) in &mut labels {
        text.clear();
        write!(text, "HP {}", (label.0 * 7919 + frame.0 * 31) % 100_000).unwrap();
    }
}

fn app(kind: Kind) -> App {
    let mut app = App::new();
    app.add_plugins(
        DefaultPlugins
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin {
                synchronous_pipeline_compilation: true,
                ..default()
            })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>()
            .disable::<PbrPlugin>()
            .disable::<LightPlugin>()
            .disable::<UiPlugin>()
            .disable::<UiRenderPlugin>()
            .disable::<LogPlugin>(),
    );
    if kind != Kind::Stock {
        app.add_plugins(GridfitPlugin::default());
    }
    let changes = || resource_equals(Case::Changing);
    app.insert_resource(Case::Empty)
        .add_systems(
            Update,
            (change::<Text2d>, change::<RichText2d>).run_if(changes()),
        )
        .add_systems(Update, shift.run_if(not(changes())));
    app.finish();
    app.cleanup();
    let image = Image::new_target_texture(SIZE.x, SIZE.y, TextureFormat::Rgba8UnormSrgb, None);
    let target = RenderTarget::from(app.world_mut().add_asset::<Image>(image));
    app.world_mut().spawn((Camera2d, Msaa::Off, target));
    app
}

fn populate(world: &mut World, kind: Kind, case: Case) {
    let old = Vec::from_iter(world.query_filtered::<Entity, With<Label>>().iter(world));
    old.into_iter().for_each(|label| _ = world.despawn(label));
    world.insert_resource(case);
    if case == Case::Empty {
        return;
    }
    let font = world.add_asset::<Font>(Font::from_bytes(dejavu::sans::regular().to_vec()));
    for index in 0..LABELS {
        let at = |z| Transform::from_translation(place(index, 0).extend(0.1 * index as f32 + z));
        let font = TextFont::from(font.clone()).with_font_size(12.0);
        let (text, mut label) = (
            format!("Goblin {index}"),
            world.spawn((Label(index), font, at(0.05))),
        );
        match kind {
            Kind::Stock | Kind::Adopted => label.insert(Text2d(text)),
            Kind::Rich => label.insert(RichText2d(text)),
        };
        if case == Case::BetweenSprites {
            world.spawn((
                Label(index),
                Sprite::from_color(Color::BLACK, vec2(8.0, 8.0)),
                at(0.0),
            ));
        }
    }
}

fn cpu_time() -> Duration {
    let threads = fs::read_dir("/proc/self/task")
        .expect("this is Linux")
        .flatten();
    let time = |thread: fs::DirEntry| {
        let read = |file| fs::read_to_string(thread.path().join(file)).ok();
        let is_main = thread.file_name().to_str()? == std::process::id().to_string();
        let counts = is_main || read("comm")?.starts_with("Compute Task");
        read("schedstat")
            .filter(|_| counts)?
            .split(' ')
            .next()?
            .parse::<u64>()
            .ok()
    };
    Duration::from_nanos(threads.filter_map(time).sum())
}

/// Milliseconds a frame.
fn round(app: &mut App) -> f64 {
    let start = cpu_time();
    for _ in 0..FRAMES {
        app.update();
        let device = app.world().resource::<RenderDevice>();
        device.poll(PollType::wait_indefinitely()).unwrap();
    }
    (cpu_time() - start).as_secs_f64() * 1000.0 / f64::from(FRAMES)
}

fn main() {
    let mut apps = [Kind::Stock, Kind::Adopted, Kind::Rich].map(|kind| (kind, app(kind)));
    println!(
        "| Milliseconds a frame | Bevy's `Text2d` | `Text2d` with the plug-in | `RichText2d` |"
    );
    for case in [
        Case::Empty,
        Case::Moving,
        Case::Changing,
        Case::BetweenSprites,
    ] {
        for (kind, app) in &mut apps {
            populate(app.world_mut(), *kind, case);
            for _ in 0..3 {
                round(app);
            }
        }
        let mut rounds = [(); ROUNDS].map(|()| apps.each_mut().map(|(_, app)| round(app)));
        let [stock, adopted, rich] = [0, 1, 2].map(|kind| {
            rounds.sort_by(|a, b| a[kind].total_cmp(&b[kind]));
            rounds[ROUNDS / 2][kind]
        });
        println!("| {case:?} | {stock:.2} | {adopted:.2} | {rich:.2} |");
    }
}
