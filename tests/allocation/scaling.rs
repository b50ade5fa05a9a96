//! Ten times the input takes about ten times the time and memory.

use gridfit::{Rect, Triangulator};

use crate::{
    chat_lines::{ChatBox, LINES},
    inputs::INPUTS,
    meter,
};

/// Gives `visit` each input's name, its usual amount, and its work.
fn each_input(mut visit: impl FnMut(&str, usize, &mut dyn FnMut(usize))) {
    for &(name, amount, mut work) in INPUTS {
        visit(name, amount, &mut work);
    }
    #[cfg(all(feature = "cli", target_os = "linux"))]
    for &(name, amount, mut work) in crate::commands::COMMANDS {
        visit(name, amount, &mut work);
    }
    for line in LINES {
        visit(&format!("chat: {}", line.name), 20_000, &mut |bytes| {
            // With no wrapping, what goes by the length of a line shows too.
            let mut chat = ChatBox::new(Rect::new(0.0, 0.0, 8.0, 8.0));
            for width in [Some(300.0), None] {
                let text = chat.text(&line.markup(bytes)).with_width(width);
                let layout = chat.fonts.layout(&text).unwrap();
                let item = chat.item(&layout, 0.2);
                _ = Triangulator::new().prepare([8, 8], [item]).unwrap();
                layout.hit(0.0, 0.0);
                layout.grapheme_count();
            }
        });
    }
}

#[test]
fn memory_goes_by_the_amount_of_each_input() {
    let _turn = meter::turn();
    for &(name, amount, work) in INPUTS {
        let [less, more] = [amount / 10, amount].map(|amount| meter::bytes(|| work(amount)));
        // A vector that doubles may be up to twice as large as it needs to be.
        assert!(more < 20.0 * less, "{name}: {less} bytes, then {more}");
    }
}

#[test]
#[ignore = "it measures time"]
fn ratios() {
    let _turn = meter::turn();
    println!(
        "\n{:42} {:>8} {:>18} {:>18}",
        "", "n", "ms at n, ratio", "MB at n, ratio"
    );
    each_input(|name, amount, work| {
        if meter::is_wanted(name) {
            work(amount / 10);
            let [less, more] = [amount, 10 * amount].map(|amount| cost(&mut || work(amount)));
            print!("{name:42} {amount:8}");
            (0..2).for_each(|at| print!(" {:11.1} {:6.1}", less[at], more[at] / less[at]));
            println!();
        }
    });
}

/// Milliseconds, the least of two tries, and megabytes.
fn cost(work: &mut dyn FnMut()) -> [f64; 2] {
    let mut bytes = 0.0;
    let [first, second] =
        [(); 2].map(|()| meter::milliseconds(|| bytes = meter::bytes(&mut *work)));
    [first.min(second), bytes / 1e6]
}
