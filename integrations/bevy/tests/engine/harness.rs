//! One app with no window, which the tests take turns with: it is slow to start.

use std::{
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    path::Path,
    sync::{LazyLock, mpsc},
    thread,
    time::Duration,
};

use bevy::{
    asset::io::{
        AssetSourceBuilder, AssetSourceId,
        memory::{Dir, MemoryAssetReader},
    },
    camera::{ImageRenderTarget, RenderTarget},
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    prelude::*,
    render::{
        RenderPlugin,
        render_resource::TextureFormat,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    time::TimeUpdateStrategy,
    window::ExitCondition,
    winit::WinitPlugin,
};
pub use bevy_gridfit::{
    gridfit::{self, Item},
    prelude::*,
};

pub use crate::picture::*;

pub const FRAME: Duration = Duration::from_millis(100);
pub const RED: Color = Color::srgb(1.0, 0.0, 0.0);
pub const GREEN: Color = Color::srgb(0.0, 1.0, 0.0);
pub const BLUE: Color = Color::srgb(0.0, 0.0, 1.0);

pub struct Engine {
    pub app: App,
    /// The files that the asset server reads.
    pub files: Dir,
    pub target: ImageRenderTarget,
    sans: Handle<Font>,
    spawned: Vec<Entity>,
    /// The test's, and how many frames it has saved.
    name: (String, u32),
}

type Job = Box<dyn FnOnce(&mut Engine) + Send>;

/// Runs a test in an empty world with a black background.
pub fn with_engine(test: impl FnOnce(&mut Engine) + Send + 'static) {
    static JOBS: LazyLock<mpsc::Sender<Job>> = LazyLock::new(|| {
        let (sender, jobs) = mpsc::channel::<Job>();
        let work = move || {
            let mut engine = Engine::new();
            jobs.into_iter().for_each(|job| job(&mut engine));
        };
        thread::Builder::new()
            .stack_size(16 << 20)
            .spawn(work)
            .unwrap();
        sender
    });
    let name = thread::current().name().unwrap().replace("::", "-");
    let (sender, outcome) = mpsc::channel();
    let job = move |engine: &mut Engine| {
        engine.name = (name, 0);
        let outcome = catch_unwind(AssertUnwindSafe(|| test(engine)));
        engine.clear();
        sender.send(outcome).unwrap();
    };
    JOBS.send(Box::new(job)).expect("Bevy starts");
    if let Err(panic) = outcome.recv().expect("Bevy runs") {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        eprintln!("{}", message.unwrap_or_default());
        resume_unwind(panic);
    }
}

impl Engine {
    fn new() -> Self {
        let (mut app, files) = (App::new(), Dir::default());
        let root = files.clone();
        let reader = move || Box::new(MemoryAssetReader { root: root.clone() }) as _;
        let plugins = DefaultPlugins
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin {
                synchronous_pipeline_compilation: true,
                ..default()
            })
            .disable::<WinitPlugin>();
        let gridfit = GridfitPlugin {
            system_fonts: false,
            ..default()
        };
        app.register_asset_source(AssetSourceId::Default, AssetSourceBuilder::new(reader))
            .add_plugins((plugins, gridfit))
            .insert_resource(ClearColor(Color::BLACK))
            .insert_resource(TimeUpdateStrategy::ManualDuration(FRAME));
        app.finish();
        app.cleanup();
        let image = Image::new_target_texture(SIZE.x, SIZE.y, TextureFormat::Rgba8UnormSrgb, None);
        Self {
            target: app.world_mut().add_asset(image).into(),
            sans: (app.world_mut()).add_asset(Font::from_bytes(dejavu::sans::regular().to_vec())),
            app,
            files,
            spawned: Vec::new(),
            name: default(),
        }
    }

    /// Despawns all that the test has spawned.
    pub fn clear(&mut self) {
        for entity in self.spawned.drain(..) {
            _ = self.app.world_mut().try_despawn(entity);
        }
        self.app.insert_resource(ClearColor(Color::BLACK));
        self.target.scale_factor = 1.0;
        self.run(2);
    }

    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        let entity = self.app.world_mut().spawn(bundle).id();
        self.spawned.push(entity);
        entity
    }

    pub fn entity(&mut self, entity: Entity) -> EntityWorldMut<'_> {
        self.app.world_mut().entity_mut(entity)
    }

    pub fn set(&mut self, entity: Entity, bundle: impl Bundle) {
        self.entity(entity).insert(bundle);
    }

    pub fn get<C: Component>(&self, entity: Entity) -> &C {
        self.app.world().get(entity).unwrap()
    }

    pub fn gridfit(&self) -> &Gridfit {
        self.app.world().resource()
    }

    pub fn camera_2d(&mut self) -> Entity {
        let target = RenderTarget::Image(self.target.clone());
        self.spawn((Camera2d, target, Msaa::Off, IsDefaultUiCamera))
    }

    /// It looks at the origin from +z, and a unit of the world there is 100 pixels.
    pub fn camera_3d(&mut self) -> Entity {
        let target = RenderTarget::Image(self.target.clone());
        let fov = 2.0 * (SIZE.y as f32 / 200.0 / 4.0).atan();
        self.spawn((
            Camera3d::default(),
            Projection::Perspective(PerspectiveProjection { fov, ..default() }),
            Transform::from_xyz(0.0, 0.0, 4.0),
            (target, Msaa::Off, Tonemapping::None, DebandDither::Disabled),
        ))
    }

    /// DejaVu Sans, which is also gridfit's embedded font.
    pub fn sans(&self, size: f32) -> TextFont {
        TextFont::from(self.sans.clone()).with_font_size(size)
    }

    pub fn font(&mut self, bytes: &[u8], size: f32) -> TextFont {
        let handle = self
            .app
            .world_mut()
            .add_asset(Font::from_bytes(bytes.to_vec()));
        TextFont::from(handle).with_font_size(size)
    }

    pub fn run(&mut self, frames: usize) {
        for _ in 0..frames {
            self.app.update();
            assert!(self.app.should_exit().is_none(), "Bevy has met an error");
        }
    }

    /// Runs frames until something that Bevy does on other threads has been done.
    #[track_caller]
    pub fn run_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        let has_ended = (0..200).any(|_| {
            self.run(1);
            is_done(self)
        });
        assert!(has_ended, "it never happened");
    }

    /// A frame, once new cameras and Bevy's own pipelines have settled.
    pub fn shoot(&mut self) -> Picture {
        self.run(3);
        self.next_frame()
    }

    /// The very next frame.
    pub fn next_frame(&mut self) -> Picture {
        let (sender, images) = mpsc::channel();
        let screenshot = Screenshot(RenderTarget::Image(self.target.clone()));
        let send = move |shot: On<ScreenshotCaptured>| sender.send(shot.image.clone()).unwrap();
        self.app.world_mut().spawn(screenshot).observe(send);
        let mut image = None;
        self.run_until(|_| {
            image = images.try_recv().ok();
            image.is_some()
        });
        let image = image.unwrap().try_into_dynamic().unwrap();
        self.name.1 += 1;
        let file = format!("{}-{}.png", self.name.0, self.name.1);
        image
            .save(Path::new(env!("CARGO_TARGET_TMPDIR")).join(file))
            .unwrap();
        Picture::new(image.as_bytes())
    }
}

/// A node with its top left corner at a place.
pub fn node_at(x: f32, y: f32) -> Node {
    Node {
        position_type: PositionType::Absolute,
        left: px(x),
        top: px(y),
        ..default()
    }
}

/// For 2D text with its top left corner at a pixel.
pub fn corner_at(x: f32, y: f32, z: f32) -> impl Bundle {
    let half = SIZE.as_vec2() / 2.0;
    (
        bevy::sprite::Anchor::TOP_LEFT,
        Transform::from_xyz(x - half.x, half.y - y, z),
    )
}
