//! Bevy's glyphs beside gridfit's, and rich text in UI, 2D and 3D. Given the name of a PNG file, it
//! saves a frame there and exits.

use bevy::{
    camera::{RenderTarget, visibility::RenderLayers},
    core_pipeline::tonemapping::Tonemapping,
    diagnostic::FrameCount,
    image::ImageSampler,
    prelude::*,
    render::{
        RenderPlugin,
        render_resource::TextureFormat,
        view::screenshot::{Screenshot, ScreenshotCaptured, save_to_disk},
    },
};
use bevy_gridfit::{
    gridfit::{Grapheme, Motion},
    prelude::*,
};

const GOLD: Color = Color::srgb(1.0, 0.8, 0.25);
/// The Japanese and the emoji need installed fonts.
const SPEECH: &str = "<b>{name}:</b> ようこそ! مرحبا بك! The <gradient=#fe9,#f80>Sun Blade</gradient> 🗡️ is \
    <wave>yours</wave> for 250 gold. Will you <link=buy><u>buy it</u></link> or <link=leave><u>walk away</u></link>?";

#[derive(Resource)]
struct Sans(Handle<Font>);

impl Sans {
    fn at(&self, size: f32) -> TextFont {
        TextFont::from(self.0.clone()).with_font_size(size)
    }
}

#[derive(Component)]
struct Rocking;

fn main() {
    let window = WindowPlugin {
        primary_window: Some(Window {
            title: "bevy_gridfit".into(),
            resolution: (900, 620).into(),
            ..default()
        }),
        ..default()
    };
    let render = RenderPlugin {
        synchronous_pipeline_compilation: true,
        ..default()
    };
    let mut app = App::new();
    app.add_plugins((
        DefaultPlugins.set(window).set(render),
        GridfitPlugin::default(),
    ));
    let sans = Font::from_bytes(dejavu::sans::regular().to_vec());
    let sans = Sans(app.world_mut().add_asset(sans));
    app.insert_resource(sans)
        .insert_resource(ClearColor(Color::srgb(0.1, 0.12, 0.18)))
        .add_systems(Startup, (comparison, scene, overlay, dialogue))
        .add_systems(Update, (rock, save_frame))
        .run();
}

/// Stock `Text` in an image, which a node shows at three times its size.
fn comparison(mut commands: Commands, sans: Res<Sans>, mut images: ResMut<Assets<Image>>) {
    let mut image = Image::new_target_texture(300, 92, TextureFormat::Rgba8UnormSrgb, None);
    image.sampler = ImageSampler::nearest();
    let image = images.add(image);
    let camera = Camera {
        order: -1,
        ..default()
    };
    let target = RenderTarget::from(image.clone());
    let camera = commands
        .spawn((Camera2d, camera, target, RenderLayers::none()))
        .id();
    for (left, is_stock) in [(0, true), (150, false)] {
        for (top, ink, paper) in [
            (0, Color::BLACK, Color::WHITE),
            (46, Color::WHITE, Color::BLACK),
        ] {
            let node = Node {
                position_type: PositionType::Absolute,
                flex_direction: FlexDirection::Column,
                padding: UiRect::all(px(3)),
                left: px(left),
                top: px(top),
                width: px(150),
                height: px(46),
                ..default()
            };
            let panel = commands
                .spawn((node, BackgroundColor(paper), UiTargetCamera(camera)))
                .id();
            let name = if is_stock { "Bevy" } else { "gridfit" };
            let lines = [
                (9.0, format!("{name}: illicit little minimum")),
                (11.0, "Fill the mill with 1,250 lb".into()),
                (13.0, "Hamburgefonstiv".into()),
            ];
            for (size, line) in lines {
                let text = (Text(line), sans.at(size), TextColor(ink), ChildOf(panel));
                commands.spawn(text).insert_if(StockGlyphs, || is_stock);
            }
        }
    }
    let node = Node {
        width: px(900),
        height: px(276),
        ..default()
    };
    commands.spawn((node, ImageNode::new(image)));
}

fn scene(
    mut commands: Commands,
    sans: Res<Sans>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let eye = Transform::from_xyz(0.0, 3.0, 10.0).looking_at(vec3(0.0, 1.5, 0.0), Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::Linear, eye));
    let light = Transform::from_xyz(1.0, 3.0, 2.0).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((
        DirectionalLight {
            illuminance: 3000.0,
            ..default()
        },
        light,
    ));
    commands.spawn((
        Mesh3d(meshes.add(Cuboid::new(2.4, 1.4, 1.4))),
        MeshMaterial3d(materials.add(Color::srgb(0.55, 0.35, 0.2))),
        Transform::from_xyz(-3.6, 0.5, 0.0).with_rotation(Quat::from_rotation_y(0.9)),
        children![(
            RichText3d::new("<b>FRAGILE</b>\n<size=60%>this side up"),
            sans.at(44.0),
            TextLayout::justify(Justify::Center),
            Transform::from_xyz(0.0, 0.0, 0.7),
        )],
    ));
    commands.spawn((
        Mesh3d(meshes.add(Sphere::new(0.6))),
        MeshMaterial3d(materials.add(Color::srgb(0.3, 0.7, 0.35))),
        Transform::from_xyz(-0.4, 0.4, 0.0),
        children![(
            RichText3d::new("Slime <color=gold>Lv 3"),
            Facing::Screen,
            sans.at(15.0),
            TextOutline::default(),
            Transform::from_xyz(0.0, 0.85, 0.0),
        )],
    ));
}

fn overlay(mut commands: Commands, sans: Res<Sans>) {
    let camera = Camera {
        order: 1,
        clear_color: ClearColorConfig::None,
        ..default()
    };
    commands.spawn((Camera2d, camera, IsDefaultUiCamera));
    let hop = |grapheme: &Grapheme, seconds: f32| {
        let height = (4.0 * seconds - 0.5 * grapheme.index as f32).sin().max(0.0);
        Motion::new().with_offset(0.0, -8.0 * height)
    };
    commands.spawn((
        RichText2d::new("<b><gradient=#fff6b0,#ff7a00,90>Level up!"),
        sans.at(48.0),
        TextOutline::new(3.0, Color::srgb(0.35, 0.05, 0.0)),
        TextAnimation::new(hop),
        Transform::from_xyz(240.0, -50.0, 0.0),
        Rocking,
    ));
}

fn dialogue(mut commands: Commands, sans: Res<Sans>) {
    let bar = Node {
        position_type: PositionType::Absolute,
        bottom: px(16),
        left: px(16),
        right: px(16),
        padding: UiRect::all(px(14)),
        column_gap: px(14),
        align_items: AlignItems::Center,
        ..default()
    };
    let bar = commands
        .spawn((bar, BackgroundColor(Color::srgb(0.04, 0.04, 0.08))))
        .id();
    commands
        .spawn((
            RichText::new(SPEECH),
            TextValues::new("name", "Merchant"),
            sans.at(20.0),
            TextReveal::per_second(40.0),
            LinkHoverColor(GOLD),
            Node {
                flex_grow: 1.0,
                ..default()
            },
            ChildOf(bar),
        ))
        .observe(
            |click: On<LinkClick>, mut texts: Query<(&mut RichText, &mut TextReveal)>| {
                if let Ok((mut text, mut reveal)) = texts.get_mut(click.entity) {
                    text.0 = match click.link.as_str() {
                        "buy" => {
                            "<rainbow>A fine choice!</rainbow> <link=again><u>Anything else?".into()
                        }
                        "leave" => "<shake>Suit yourself.</shake> <link=again><u>Come back".into(),
                        _ => SPEECH.into(),
                    };
                    reveal.shown = 0.0;
                }
            },
        );
    commands.spawn((
        RichText::new("Shrunk to fit this button"),
        sans.at(40.0),
        TextFit::default(),
        TextLayout::justify(Justify::Center),
        TextColor::BLACK,
        BackgroundColor(GOLD),
        Node {
            width: px(130),
            height: px(52),
            flex_shrink: 0.0,
            padding: UiRect::all(px(6)),
            ..default()
        },
        ChildOf(bar),
    ));
}

fn rock(mut transform: Single<&mut Transform, With<Rocking>>, time: Res<Time>) {
    transform.rotation = Quat::from_rotation_z(0.1 + 0.05 * time.elapsed_secs().sin());
}

fn save_frame(
    mut commands: Commands,
    frame: Res<FrameCount>,
    text: Query<&RichTextLayout>,
    mut is_saved: Local<bool>,
) {
    let is_ready = frame.0 > 20 && text.iter().any(RichTextLayout::is_revealed);
    if let Some(file) = std::env::args().nth(1).filter(|_| is_ready && !*is_saved) {
        *is_saved = true;
        let exit = |_: On<ScreenshotCaptured>, mut exit: MessageWriter<AppExit>| {
            exit.write(AppExit::Success);
        };
        (commands.spawn(Screenshot::primary_window()))
            .observe(save_to_disk(file))
            .observe(exit);
    }
}
