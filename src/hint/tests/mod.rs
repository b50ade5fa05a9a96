//! Each instruction's effect, on hand-assembled bytecode.
//!
//! The glyph has two contours, and one font unit is 1/64 pixel at 16 pixels to the em:
//!
//! ```text
//!    3(40,210) 2(100,200)
//!                               6(350,150)
//!                         4(300,50)   5(400,50)
//!  0(0,0)      1(100,0)
//! ```

mod cleartype;
mod control;
mod faults;
mod moves;
mod phrases;
mod values;
mod vertical;

use super::{
    Capacities, Dialect, FontProgram, HintError, Interpreter, ON_CURVE, Point, Settings,
    SizeProgram,
    math::{ONE, scale},
    opcode::{NAMES, NPUSHW, PUSHB},
};

const POINTS: [[i32; 2]; 11] = [
    [0, 0],
    [100, 0],
    [100, 200],
    [40, 210],
    [300, 50],
    [400, 50],
    [350, 150],
    [0, 0],
    [500, 0],
    [0, 800],
    [0, -200],
];
const CONTOUR_ENDS: [u32; 2] = [3, 6];
const CONTROL_VALUES: [i64; 5] = [0, 90, 130, 300, -90];
/// Where in storage a run leaves its stack: the depth, then the values from the top.
const STACK_COPY: usize = 40;

/// Numbers are pushed, `MIRP+4` is an opcode with flags, and `$91` is a byte.
fn assemble(source: &str) -> Vec<u8> {
    let words: Vec<&str> = source.split_whitespace().collect();
    let is_number = |word: &str| word.parse::<i16>().is_ok();
    let mut code = Vec::new();
    for group in words.chunk_by(|a, b| is_number(a) && is_number(b)) {
        let values: Vec<i16> = group.iter().filter_map(|word| word.parse().ok()).collect();
        if let Some(byte) = group[0].strip_prefix('$') {
            code.push(u8::from_str_radix(byte, 16).unwrap());
        } else if values.is_empty() {
            let (name, flags) = group[0].split_once('+').unwrap_or((group[0], "0"));
            let (_, opcode) = NAMES.iter().find(|(known, _)| *known == name).expect(name);
            code.push(opcode + flags.parse::<u8>().unwrap());
        } else if values.len() <= 8 && values.iter().all(|value| (0..256).contains(value)) {
            code.push(PUSHB + values.len() as u8 - 1);
            code.extend(values.iter().map(|&value| value as u8));
        } else {
            code.extend([NPUSHW, values.len() as u8]);
            code.extend(values.iter().flat_map(|value| value.to_be_bytes()));
        }
    }
    code
}

#[derive(Clone)]
struct Rig {
    settings: Settings,
    fpgm: String,
    prep: String,
    is_composite: bool,
}

#[derive(Debug, PartialEq)]
struct Run {
    stack: Vec<i64>,
    points: Vec<Point>,
    scan_state: (bool, u16),
    error: Option<HintError>,
}

impl Rig {
    fn new(dialect: Dialect) -> Self {
        let is_classic = dialect == Dialect::Classic;
        let settings = Settings {
            scale: [ONE; 2],
            ppem: [16; 2],
            is_bi_level: is_classic,
            guards_old_fonts: !is_classic,
            ..Settings::without_size(dialect)
        };
        Self {
            settings,
            fpgm: String::new(),
            prep: String::new(),
            is_composite: false,
        }
    }

    fn classic() -> Self {
        Self::new(Dialect::Classic)
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        self
    }

    fn fpgm(self, source: &str) -> Self {
        Self {
            fpgm: source.into(),
            ..self
        }
    }

    fn prep(self, source: &str) -> Self {
        Self {
            prep: source.into(),
            ..self
        }
    }

    fn composite(self) -> Self {
        Self {
            is_composite: true,
            ..self
        }
    }

    fn size(&self) -> Result<SizeProgram, HintError> {
        let room = Capacities {
            stack: 32,
            storage: 64,
            twilight_points: 4,
            functions: 8,
            instructions: 2,
            glyphs: 100,
        };
        let (fpgm, prep) = (assemble(&self.fpgm), assemble(&self.prep));
        let font = FontProgram::new(
            &fpgm,
            &prep,
            CONTROL_VALUES.len(),
            room,
            self.settings.dialect,
        )?;
        SizeProgram::new(
            &font,
            self.settings.clone(),
            CONTROL_VALUES.map(|units| units << 6).into(),
        )
    }

    fn run(&self, source: &str) -> Run {
        self.run_on(&self.size().unwrap(), &mut Interpreter::default(), source)
    }

    fn run_on(&self, size: &SizeProgram, interpreter: &mut Interpreter, source: &str) -> Run {
        interpreter.begin_glyph(size);
        for (point, unscaled) in interpreter.new_zone(POINTS.len()).iter_mut().zip(POINTS) {
            let scaled =
                [0, 1].map(|axis| scale(unscaled[axis].into(), self.settings.scale[axis]) as i32);
            *point = Point {
                current: scaled,
                original: scaled,
                unscaled,
                flags: ON_CURVE,
            };
        }
        let copy: String = (STACK_COPY..64)
            .map(|index| format!(" {index} SWAP WS"))
            .collect();
        let code = assemble(&format!("{source} DEPTH {copy}"));
        let (scan_state, error) =
            interpreter.run_glyph(size, &code, &CONTOUR_ENDS, self.is_composite);
        let [depth, values @ ..] = &interpreter.storage[STACK_COPY..] else {
            unreachable!()
        };
        let stack = values.iter().take(*depth as usize).rev().copied().collect();
        Run {
            stack,
            points: interpreter.zone().to_vec(),
            scan_state,
            error,
        }
    }

    /// Checks what a program leaves on the stack.
    #[track_caller]
    fn leaves(&self, source: &str, stack: &[i64]) {
        let run = self.run(source);
        assert_eq!((run.error, &run.stack[..]), (None, stack), "{source}");
    }

    /// Checks that a program moves exactly these points, to these places.
    #[track_caller]
    fn moves(&self, source: &str, moved: &[(usize, [i32; 2])]) {
        let run = self.run(source);
        let changed = run
            .points
            .iter()
            .enumerate()
            .filter(|(_, point)| point.current != point.original);
        let changed: Vec<_> = changed
            .map(|(index, point)| (index, point.current))
            .collect();
        assert_eq!((run.error, &changed[..]), (None, moved), "{source}");
    }
}
