//! Any document in an `SVG ` table: text as it stands, and then elements that refer to each other.

use gridfit::{ErrorKind, GlyphId, GlyphOptions, PixelFormat, Rasterizer, ScaledFont};

use super::{
    choices::{Choices, END_OF_TEXT, random_inputs},
    support::color::{brown_jpeg, plain_png, svg, svg_table},
};

#[rustfmt::skip]
pub const SCRAPS: &[&str] = &[
    "<g>", "</g>", "/>", " id='glyph1'", " id='a'", " href='#a'", " xlink:href='#b'", "url(#a)",
    "<![CDATA[", "]]>", "<!--", "-->", "<!DOCTYPE svg [<!ENTITY e 'x'>]>", "&e;", "&#35;", "&amp;",
    "<style>", "</style>", "<text>", "</text>", "<svg>", "</svg>", " viewBox='0 0 9 9'", " style='",
    "var(--color0,", "currentColor", "context-fill", "inherit", "!important", "\u{feff}", "s:",
];
#[rustfmt::skip]
pub const NUMBERS: &[&str] = &[
    "0", "-1", "1e-3", "1e-9", "1e-38", "255", "9000", "1e6", "1e9", "-1e9", "3e38", "50%", "1e6%", "9em",
];

// In these patterns `$` is a number, `~` a small one, `@` an id and `^` a paint. Of the parts
// in square brackets, one is taken.
const SHAPES: &[&str] = &[
    "rect x='$' y='-$' width='$' height='$' rx='~'",
    "circle cx='$' r='$'",
    "ellipse rx='$' ry='$'",
    "line x2='$' y2='$' stroke='^'",
    "polygon points='$,$ $,-$ $,$ ~,$'",
    "path d='M$ $Q$ $ $ -$T$ $C$ $ $ $ $ $Z'",
    "path d='M~ ~A$ $ $ 1 0 $ $h$v-$'",
    "use href='#@' x='~'",
    "image width='$' height='$' href='data:image/png,PICTURE'",
];
/// Each with what it holds, if that is not more elements.
const CONTAINERS: &[(&str, &[&str])] = &[
    ("g", &[]),
    ("defs", &[]),
    ("clipPath", &[]),
    ("mask", &[]),
    ("symbol viewBox='~ ~ $ $'", &[]),
    ("svg width='$' height='$' viewBox='0 0 $ $'", &[]),
    ("pattern width='~' height='~'", &[]),
    ("linearGradient x1='~' x2='~' y2='~'", STOPS),
    ("radialGradient r='~' fx='~' fr='~'", STOPS),
    ("filter", FILTERS),
    ("style", RULES),
];
const STOPS: &[&str] = &["<stop offset='~' stop-color='^' stop-opacity='~'/>"];
const RULES: &[&str] = &[
    ".@ { fill: ^; stroke: ^ }",
    "[*|rect|g > *|#@|:first-child|g g g *] { [mask|clip-path|filter|fill]: url(#@) }",
];
const FILTERS: &[&str] = &[
    "<feGaussianBlur stdDeviation='~ $' result='@'/>",
    "<feOffset dx='$' dy='~' in='@'/>",
    "<feFlood flood-color='^' x='$' width='$' height='~' result='@'/>",
    "<feBlend in2='SourceGraphic' mode='[multiply|hue|screen]'/>",
    "<feComposite in2='@' operator='[arithmetic|xor|in]' k1='~' k4='~'/>",
    "<feMorphology radius='$ ~' operator='[erode|dilate]'/>",
    "<feTurbulence baseFrequency='~' numOctaves='$' seed='$' stitchTiles='[stitch|noStitch]'/>",
    "<feConvolveMatrix order='[2|1 4|$]' kernelMatrix='~ ~ ~ ~' targetX='~' edgeMode='[wrap|none]'/>",
    "<feDisplacementMap in2='SourceAlpha' scale='$' xChannelSelector='R'/>",
    "<feColorMatrix type='[saturate|hueRotate|luminanceToAlpha]' values='$'/>",
    "<feComponentTransfer><feFuncA type='[table|discrete|gamma]' tableValues='~ ~' exponent='~'/></feComponentTransfer>",
    "<feDropShadow dx='$' stdDeviation='$'/>",
    "<feDiffuseLighting surfaceScale='$'><fePointLight x='$' z='$'/></feDiffuseLighting>",
    "<feSpecularLighting specularExponent='$'><feSpotLight z='$' limitingConeAngle='$'/></feSpecularLighting>",
    "<feMerge><feMergeNode in='@'/><feMergeNode/></feMerge>",
    "<feTile/>",
];
const ATTRIBUTES: &[&str] = &[
    "id='@'",
    "fill='^'",
    "stroke='^' stroke-width='[~|$]'",
    "clip-path='url(#@)'",
    "mask='url(#@)'",
    "filter='[url(#@)|url(#@) url(#@)|blur($)|drop-shadow($ $ ~)]'",
    "opacity='~'",
    "class='@'",
    "xlink:href='#@'",
    "[transform|patternTransform|gradientTransform]='[scale(~ ~)|rotate($)|skewX($)|matrix(~ ~ ~ ~ $ $)]'",
    "stroke-dasharray='~ $' stroke-dashoffset='$'",
    "stroke-linejoin='[round|miter-clip|bevel]' stroke-linecap='[round|square]' stroke-miterlimit='$'",
    "[patternUnits|filterUnits|maskUnits|gradientUnits]='userSpaceOnUse'",
    "[clipPathUnits|primitiveUnits|maskContentUnits|patternContentUnits]='objectBoundingBox'",
    "spreadMethod='[repeat|reflect]'",
    "style='[mix-blend-mode:overlay|isolation:isolate|fill:^|mask-type:alpha|paint-order:stroke]'",
];

pub fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for input in random_inputs(300, 200) {
        seeds.push([&[END_OF_TEXT], &input[..]].concat());
        // Some are written out, for a fuzzer to damage as text.
        if seeds.len() % 4 == 0 {
            seeds.push(contents(&mut Choices(&input)).into_bytes());
        }
    }
    let whole = "<?xml version='1.0'?><s:svg xmlns:s='http://www.w3.org/2000/svg' id='glyph1' \
                 width='90px' height='90'><s:circle r='40' fill='context-fill'/></s:svg>";
    seeds.push(whole.into());
    seeds
}

/// Returns 1 if the glyph drew ink.
pub fn exercise(bytes: &[u8]) -> usize {
    let choices = &mut Choices(bytes);
    let text = choices.text();
    let (size, transform) = (choices.pick(&[8.0, 3.0, 20.0]), choices.matrix());
    let is_drawn_twice = choices.one_in(8);
    let font = match text.starts_with("<?") {
        true => svg_table(text),
        false => svg(&(text + &contents(choices))),
    };
    let options = GlyphOptions::new().with_transform(transform);
    let Ok(font) = ScaledFont::new(&font.open(), size, options) else {
        return 0;
    };
    let draw = |glyph| Rasterizer::new().image(&font, GlyphId(glyph)).cloned();
    let drawn = draw(1);
    if is_drawn_twice {
        _ = draw(2);
        assert_eq!(draw(1), drawn);
    }
    match drawn {
        Ok(image) => {
            let area = image.width() as usize * image.height() as usize;
            let pixels = image.pixels();
            assert_eq!(pixels.len(), area * image.format().bytes_per_pixel());
            usize::from(image.format() == PixelFormat::Rgba && pixels.iter().any(|&at| at > 0))
        }
        Err(error) => {
            let kinds = [ErrorKind::InvalidFont, ErrorKind::LimitExceeded];
            assert!(kinds.contains(&error.kind()), "{error}");
            0
        }
    }
}

/// The glyph, and an element for each of the other ids.
fn contents(choices: &mut Choices) -> String {
    let mut text = format!("<g id='glyph1'>{}</g>", element(choices, "", 1));
    for id in &["a", "b", "c", "glyph2"][..choices.below(5)] {
        text += &element(choices, id, 0);
    }
    text
}

fn element(choices: &mut Choices, id: &str, depth: usize) -> String {
    let mut kinds = choices.list(4, |choices| choices.below(ATTRIBUTES.len()));
    // An attribute that is given twice spoils the whole document.
    kinds.retain(|&kind| kind > 0 || id.is_empty());
    kinds.sort();
    kinds.dedup();
    let attributes = kinds.iter().map(|&kind| fill(ATTRIBUTES[kind], choices));
    let mut attributes = Vec::from_iter(attributes).join(" ");
    if !id.is_empty() {
        attributes += &format!(" id='{id}'");
    }
    if depth > 2 || choices.below(4) <= 2 * depth.min(1) {
        return format!("<{} {attributes}/>", fill(choices.pick(SHAPES), choices));
    }
    let (tag, parts) = choices.pick(CONTAINERS);
    let children = (0..=choices.below(3)).map(|_| match parts {
        [] => element(choices, "", depth + 1),
        _ => fill(choices.pick(parts), choices),
    });
    let (children, name) = (String::from_iter(children), tag.split(' ').next().unwrap());
    format!("<{} {attributes}>{children}</{name}>", fill(tag, choices))
}

fn fill(pattern: &'static str, choices: &mut Choices) -> String {
    let mut text = String::new();
    for character in choose(pattern, choices).chars() {
        match character {
            '$' | '~' if choices.one_in(16) => text += choices.pick(NUMBERS),
            '$' => text += choices.pick(&["40", "90", "10", "65.5", "2", "130"]),
            '~' => text += choices.pick(&["1", "0.5", "0", "2", "0.1", "-1"]),
            '@' => text += choices.pick(&["a", "b", "c", "a", "b", "c", "glyph1", "glyph2"]),
            '^' => {
                let paints = ["red", "url(#@)", "currentColor", "var(--color1, #0f08)"];
                text += &fill(choices.pick(&paints), choices);
            }
            _ => text.push(character),
        }
    }
    if text.contains("PICTURE") {
        let mut file = match choices.one_in(2) {
            true => brown_jpeg(8),
            false => plain_png(2, [0, 0, 255, 128]),
        };
        for _ in 0..choices.below(3) {
            let at = choices.below(file.len().min(256));
            file[at] = choices.byte();
        }
        let escaped = String::from_iter(file.iter().map(|byte| format!("%{byte:02x}")));
        text = text.replace("PICTURE", &escaped);
    }
    text
}

/// Replaces each `[a|b]` by one of its parts.
fn choose(pattern: &'static str, choices: &mut Choices) -> String {
    let part = |(index, part): (usize, &'static str)| match index % 2 {
        0 => part,
        _ => choices.pick(&Vec::from_iter(part.split('|'))),
    };
    pattern.split(['[', ']']).enumerate().map(part).collect()
}
