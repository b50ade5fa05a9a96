//! One chart of ratios. The scale is logarithmic, so half the speed is as long a bar as twice it.

pub struct Bar<'a> {
    pub group: &'a str,
    pub work: &'a str,
    /// How many times as fast as the peer gridfit is.
    pub ratio: f64,
}

const WIDTH: f64 = 900.0;
const ROW: f64 = 20.0;
/// Where the names end, and where the scale starts and ends.
const NAMES: f64 = 400.0;
const SCALE: [f64; 2] = [455.0, 845.0];
const FASTER: &str = "#1f6fb5";
const SLOWER: &str = "#d1491f";

fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x:.1}\" y=\"{y}\" {attributes}>{words}</text>\n")
}

pub fn svg(bars: &[Bar]) -> String {
    let octaves = bars.iter().map(|bar| bar.ratio.log2());
    let low = octaves.clone().fold(-1.0, f64::min).floor();
    let high = octaves.fold(1.0, f64::max).ceil();
    let x = |ratio: f64| SCALE[0] + (ratio.log2() - low) / (high - low) * (SCALE[1] - SCALE[0]);
    let (level, mut y, mut rows) = (x(1.0), 2.0 * ROW, String::new());
    for group in bars.chunk_by(|a, b| a.group == b.group) {
        y += 1.5 * ROW;
        rows += &text(10.0, y, "font-weight=\"bold\"", group[0].group);
        for bar in group {
            y += ROW;
            let end = x(bar.ratio);
            let (color, anchor, gap) = match bar.ratio < 1.0 {
                true => (SLOWER, "end", -5.0),
                false => (FASTER, "start", 5.0),
            };
            rows += &text(NAMES, y, "text-anchor=\"end\"", bar.work);
            rows += &format!(
                "<rect x=\"{:.1}\" y=\"{}\" width=\"{:.1}\" height=\"14\" fill=\"{color}\"/>\n",
                end.min(level),
                y - 12.0,
                (end - level).abs().max(1.0),
            );
            let attributes = format!("text-anchor=\"{anchor}\" fill=\"{color}\"");
            rows += &text(end + gap, y, &attributes, &format!("{:.2}×", bar.ratio));
        }
    }
    let mut scale = text(
        level - 6.0,
        ROW,
        &format!("text-anchor=\"end\" fill=\"{SLOWER}\""),
        "← gridfit is slower",
    );
    scale += &text(
        level + 6.0,
        ROW,
        &format!("fill=\"{FASTER}\""),
        "gridfit is faster →",
    );
    for ratio in (low as i32..=high as i32).map(|octave| 2_f64.powi(octave)) {
        let stroke = if ratio == 1.0 { "#888" } else { "#e4e4e4" };
        scale += &text(
            x(ratio),
            2.0 * ROW,
            "text-anchor=\"middle\"",
            &format!("{ratio}×"),
        );
        scale += &format!(
            "<path d=\"M{:.1} {}V{}\" stroke=\"{stroke}\"/>\n",
            x(ratio),
            2.4 * ROW,
            y + 8.0
        );
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {}\" width=\"{WIDTH}\" \
         font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{scale}{rows}</svg>\n",
        y + ROW
    )
}
