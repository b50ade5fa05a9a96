//! How many layouts the search takes, and that no size a little larger would have fitted.

use super::*;
use crate::{font::Font, random::Random};

const SAMPLES: [&str; 5] = [
    "Einstellungen",
    "Start a new game",
    "The old keeper looked up from his ledger. \"You will want the brass key,\" he said, \
     \"and a lantern.\"\nNobody has been down there since the flood.",
    "السلام عليكم يا صديقي، هل تريد أن تشتري المفتاح النحاسي قبل غروب الشمس؟",
    "吾輩は猫である。名前はまだ無い。どこで生れたかとんと見当がつかぬ。",
];

#[test]
fn a_handful_of_layouts_find_the_largest_size() {
    const ROUNDS: usize = 600;
    let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
    let mut random = Random(1);
    for (step, mean, most) in [(1.0, 3.5, 6), (0.25, 4.5, ENOUGH_LAYOUTS)] {
        let mut total = 0;
        for round in 0..ROUNDS {
            let [along, across] = [400, 150].map(|most| (30 + random.below(most)) as f32);
            let mut text = Text::new(SAMPLES[round % SAMPLES.len()]).with_size(72.0);
            let mut fit = Fit::new(along, across);
            if round % 3 == 0 {
                (text, fit) = (
                    text.with_direction(Direction::Vertical),
                    Fit::new(across, along),
                );
            }
            let mut count = 0;
            let fitted = fit_with(&text, fit.with_step(step), fonts.words(), |text| {
                count += 1;
                fonts.layout(text)
            });
            let FittedText { layout, size } = fitted.unwrap();
            let room = Room {
                along,
                across,
                lines: usize::MAX,
            };
            assert!(room.holds(&layout) && !layout.is_truncated(), "{round}");
            let text = text.with_width(along);
            let larger = (1..=(4.0 / step) as usize).map(|steps| size + steps as f32 * step);
            let mut larger = larger.rev().filter(|&size| size <= 72.0);
            let better =
                larger.find(|&size| room.holds(&fonts.layout(&text.resized(size)).unwrap()));
            // Within one pixel, rounded line heights can let a larger size fit where a smaller does not.
            assert!(better.is_none_or(|better| better < size + 1.0), "{round}");
            assert!(count <= most, "{count} layouts in round {round}");
            total += count;
        }
        assert!(total as f32 <= mean * ROUNDS as f32, "{total} layouts");
    }
}
