use std::{fs, io::Cursor};

use crate::{Sandbox, boxes, succeeded};

const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

struct Picture {
    size: [usize; 2],
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    fn read(sandbox: &Sandbox) -> Self {
        let file = Cursor::new(fs::read(sandbox.0.join("out.png")).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        Self {
            size: [info.width as usize, info.height as usize],
            pixels: bytes.as_chunks().0.to_vec(),
        }
    }

    fn count(&self, color: [u8; 4]) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel == color).count()
    }

    fn has_clear_edges(&self) -> bool {
        let [width, height] = self.size;
        let is_edge = |at: usize| {
            [0, width - 1].contains(&(at % width)) || [0, height - 1].contains(&(at / width))
        };
        self.pixels
            .iter()
            .enumerate()
            .all(|(at, &pixel)| pixel == WHITE || !is_edge(at))
    }
}

fn render(args: &[&str]) -> Picture {
    let sandbox = Sandbox::new();
    sandbox.write("boxes.ttf", boxes("Boxes", "a").build());
    assert!(
        sandbox
            .run(&[&["render"], args].concat())
            .contains("out.png")
    );
    Picture::read(&sandbox)
}

/// Two boxes, together 20 pixels square, on the CPU.
fn square(args: &[&str]) -> Picture {
    render(
        &[
            &[
                "aa",
                "--font",
                "boxes.ttf",
                "--size",
                "20",
                "--hinting",
                "none",
                "--backend",
                "cpu",
            ],
            args,
        ]
        .concat(),
    )
}

#[test]
fn the_picture_is_the_text_and_a_margin() {
    let picture = square(&[]);
    assert_eq!(
        (picture.size, picture.count(BLACK), picture.count(WHITE)),
        ([28, 28], 400, 384)
    );
    assert_eq!(square(&["--width", "10", "--margin", "0"]).size, [10, 40]);
    assert_eq!(
        square(&["--width", "60", "--align", "right", "--margin", "0"]).size,
        [60, 20]
    );
    assert_eq!(render(&["", "--backend", "cpu"]).count(WHITE), 8 * 27);
}

#[test]
fn colours_come_out_exactly_with_straight_alpha() {
    assert_eq!(
        square(&["--color", "#5fafff", "--background", "#123"]).count([0x5f, 0xaf, 0xff, 255]),
        400
    );
    let clear = square(&["--color", "#ff000080", "--background", "#0000"]);
    assert_eq!(
        (clear.count([255, 0, 0, 128]), clear.count([0; 4])),
        (400, 384)
    );
}

#[test]
fn transforms_change_the_picture_and_its_size() {
    for (args, size) in [
        (&["--scale", "2"][..], [40, 40]),
        (&["--magnify", "3"], [60, 60]),
        (&["--transform", "2,0,0,1"], [40, 20]),
        (&["--transform", "2,0,0,1", "--rotate", "-90"], [20, 40]),
    ] {
        let picture = square(&[args, &["--margin", "0"]].concat());
        assert_eq!(
            (picture.size, picture.count(BLACK)),
            (size, size[0] * size[1]),
            "{args:?}"
        );
    }
}

#[test]
fn magnified_lcd_text_keeps_its_colours() {
    let [plain, magnified] =
        ["1", "2"].map(|factor| square(&["--target", "lcd", "--magnify", factor]));
    let fringe = *plain
        .pixels
        .iter()
        .find(|pixel| pixel[0] != pixel[2])
        .unwrap();
    assert_eq!(magnified.count(fringe), 4 * plain.count(fringe));
}

#[test]
fn no_ink_is_cut_off() {
    for args in [
        &["--italic", "--line-height", "0.3"][..],
        &["--rotate", "33"],
        &["--outline", "5"],
        &["--shadow", "-9,9,6"],
        &["--vertical", "--underline"],
    ] {
        let picture = render(
            &[
                &[
                    "jǺ\u{301}f",
                    "--size",
                    "50",
                    "--margin",
                    "1",
                    "--backend",
                    "cpu",
                ],
                args,
            ]
            .concat(),
        );
        assert!(
            picture.has_clear_edges() && picture.count(BLACK) > 200,
            "{args:?}"
        );
    }
}

#[test]
fn the_gpu_and_the_cpu_draw_the_same_specimen() {
    let [gpu, cpu] = ["gpu", "cpu"].map(|backend| render(&["--backend", backend]));
    assert!(gpu.size == cpu.size && gpu.size[1] > 300 && gpu.count(BLACK) > 2000);
    let channels = gpu
        .pixels
        .as_flattened()
        .iter()
        .zip(cpu.pixels.as_flattened());
    assert!(channels.map(|(a, b)| a.abs_diff(*b)).max() <= Some(2));
}

#[test]
fn a_huge_glyph_has_the_area_of_a_small_one() {
    let area = |size: f64| {
        let picture = render(&[
            "g",
            "--size",
            &size.to_string(),
            "--hinting",
            "none",
            "--no-gamma",
        ]);
        assert!(picture.has_clear_edges());
        picture
            .pixels
            .iter()
            .map(|pixel| f64::from(255 - pixel[0]) / 255.0)
            .sum::<f64>()
            / (size * size)
    };
    assert!((area(3000.0) / area(60.0) - 1.0).abs() < 0.002);
}

#[test]
fn without_an_adapter_auto_says_that_it_uses_the_cpu_and_gpu_fails() {
    let sandbox = Sandbox::new();
    let run = |backend| {
        sandbox
            .command(&["render", "a", "--backend", backend])
            .env("WGPU_BACKEND", "noop")
            .output()
            .unwrap()
    };
    assert_eq!(run("gpu").status.code(), Some(1));
    assert!(succeeded(run("auto")).contains("CPU, since there is no GPU adapter"));
    assert!(Picture::read(&sandbox).count(WHITE) > 0);
}

#[test]
fn a_refused_picture_leaves_the_earlier_file_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("out.png", "earlier");
    assert!(
        sandbox
            .refusal(&["render", "wide", "--size", "60000"], 1)
            .contains("20000")
    );
    assert!(
        sandbox
            .refusal(&["render", "a", "--transform", "1,1,1,1"], 2)
            .contains("--transform")
    );
    assert!(
        sandbox
            .refusal(&["render", "a", "--color", "red"], 2)
            .contains("#rrggbb")
    );
    assert!(
        sandbox
            .refusal(&["render", "a", "-o", "no/a.png"], 1)
            .contains("no/a.png")
    );
    assert_eq!(fs::read(sandbox.0.join("out.png")).unwrap(), b"earlier");
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_file_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("out.png", "earlier");
    // A limit on the size of files stands for the disk.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" render --backend cpu";
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_gridfit")])
        .current_dir(&sandbox.0)
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        message.starts_with("gridfit: out.png: File too large"),
        "{message}"
    );
    assert_eq!(fs::read(sandbox.0.join("out.png")).unwrap(), b"earlier");
    assert_eq!(
        fs::read_dir(&sandbox.0).unwrap().count(),
        3,
        "a draft is left"
    );
}

#[test]
fn lengths_that_overflow_are_refused_like_any_that_are_too_large() {
    let sandbox = Sandbox::new();
    for [option, value] in [
        ["--outline", "3e38"],
        ["--shadow", "0,0,3e38"],
        ["--shadow", "3e38,0,0"],
        ["--transform", "3e38,0,0,1e-38"],
    ] {
        let message = sandbox.refusal(&["render", "a", "--backend", "cpu", option, value], 1);
        assert!(message.contains("20000 a side"), "{message}");
    }
}

#[test]
fn a_dash_sends_the_picture_to_standard_output() {
    let sandbox = Sandbox::new();
    let args = ["render", "a", "--backend", "cpu", "-o"];
    sandbox.run(&[&args[..], &["out.png"]].concat());
    let output = sandbox.command(&args).arg("-").output().unwrap();
    assert_eq!(output.stdout, fs::read(sandbox.0.join("out.png")).unwrap());
    assert!(output.status.success() && !sandbox.0.join("-").exists());
}

#[test]
fn an_error_is_one_line_outside_a_desktop_session() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "a");
    // Writing to a folder fails only after the GPU has drawn.
    let mut command = sandbox.command(&["render", "--text-file", "-", "-o", "fonts"]);
    command.stdin(fs::File::open(sandbox.0.join("text")).unwrap());
    for name in ["XDG_RUNTIME_DIR", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
        command.env_remove(name);
    }
    let output = command.output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(
        (output.status.code(), message.lines().count()),
        (Some(1), 1),
        "{message}"
    );
    assert!(message.starts_with("gridfit: fonts: "), "{message}");
}

#[test]
fn contrast_has_the_range_of_the_library() {
    let most = gridfit::RenderOptions::new().with_contrast(9.0).contrast();
    let (sandbox, over) = (Sandbox::new(), (most + 0.01).to_string());
    sandbox.run(&["render", "a", "--contrast", &most.to_string()]);
    let message = sandbox.refusal(&["render", "a", "--contrast", &over], 2);
    assert!(message.contains(&format!("from 0 to {most}")), "{message}");
}

#[test]
fn the_specimen_of_a_font_without_latin_shows_its_own_characters() {
    let sandbox = Sandbox::new();
    sandbox.write("hebrew.ttf", boxes("Boxes", "אב").build());
    sandbox.run(&["render", "--font", "hebrew.ttf", "--backend", "cpu"]);
    let picture = Picture::read(&sandbox);
    // At the largest size a box is 24 pixels wide and 48 tall, and no fallback letter is so solid.
    let is_box = |run: &[[u8; 4]]| run[0] == BLACK && matches!(run.len(), 23 | 24);
    let is_solid = |row: &&[[u8; 4]]| row.chunk_by(PartialEq::eq).any(is_box);
    assert_eq!(
        picture
            .pixels
            .chunks(picture.size[0])
            .filter(is_solid)
            .count(),
        48
    );
}

#[test]
fn an_underline_below_its_line_is_in_the_picture() {
    // The line ends on the baseline, and so does the ink.
    let sandbox = Sandbox::new();
    let glyph = crate::support::Glyph::rectangle(0, 0, 500, 750).advance(500);
    let font = boxes("Boxes", "").character('a', glyph).line(750, 0, 0);
    sandbox.write("high.ttf", font.build());
    let ink = |more: &[&str]| {
        let args = [
            "render",
            "a",
            "--font",
            "high.ttf",
            "--size",
            "20",
            "--backend",
            "cpu",
        ];
        sandbox.run(&[&args, more].concat());
        Picture::read(&sandbox).count(BLACK)
    };
    let whole = ink(&["--underline", "--margin", "20"]);
    assert!(whole >= ink(&[]) + 10);
    assert_eq!(ink(&["--underline", "--margin", "0"]), whole);
}

#[test]
fn a_reveal_keeps_the_pictures_size_and_moves_nothing() {
    let pictures = ["0", "1", "2", "99"].map(|count| {
        render(&[
            "aaa",
            "--font=boxes.ttf",
            "--size=20",
            "--backend=cpu",
            "--reveal",
            count,
        ])
    });
    let [none, one, two, all] = &pictures;
    assert!(pictures.iter().all(|picture| picture.size == all.size));
    assert_eq!(
        [none, one, two].map(|picture| 3 * picture.count(BLACK)),
        [0, 1, 2].map(|count| count * all.count(BLACK))
    );
    assert!(
        one.pixels
            .iter()
            .zip(&all.pixels)
            .all(|(part, whole)| *part == WHITE || part == whole)
    );
}

#[test]
fn animated_tags_arcs_and_span_effects_stay_inside_the_picture() {
    let source = "<wave=9>Up</wave> <pulse=0.5>and</pulse> <glow=9><outline=3,red>away";
    let at = |more: &[&str]| {
        render(&[&["--markup", source, "--backend=cpu", "--margin=1"], more].concat())
    };
    let pictures = [
        at(&[]),
        at(&["--time=0"]),
        at(&["--time=0.25"]),
        at(&["--arc=40"]),
        at(&["--arc=-40"]),
    ];
    assert!(pictures.iter().all(Picture::has_clear_edges));
    assert!(pictures[0].pixels == pictures[1].pixels && pictures[0].pixels != pictures[2].pixels);
    assert_eq!(pictures[0].size, pictures[2].size);
    assert!(pictures[3].size[1] > pictures[0].size[1]);
}

#[test]
fn transparent_text_with_an_outline_is_hollow() {
    let picture = render(&[
        "H",
        "--size=90",
        "--color=#0000",
        "--outline=2",
        "--outline-color=#f00",
        "--backend=cpu",
    ]);
    let mut row =
        picture.pixels[picture.size[1] / 3 * picture.size[0]..][..picture.size[0]].to_vec();
    row.retain(|pixel| matches!(pixel[1], 0 | 255));
    row.dedup();
    assert_eq!(
        row,
        [[WHITE, [255, 0, 0, 255]].repeat(4), vec![WHITE]].concat()
    );
}
