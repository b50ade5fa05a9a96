//! Everything that a font says about itself, for people and for scripts.

mod integrity;
mod labels;
mod terminal;
mod value;

use std::{cmp::Reverse, collections::BTreeMap, fmt};

use icu_properties::{CodePointMapData, PropertyNamesLong, props::Script};
use read_fonts::TableProvider;

pub(crate) use value::{Value, is_unprintable, printable, record};

use super::{
    Bytes, DecorationMetrics, EmbeddingRights, Font, FontName, LineSpacing, ScriptMetrics, Slant,
    StrikeKind,
};

/// A description of a font: names, style, metrics, coverage, embedding rights, hinting, strikes and
/// tables. Its [`Display`](fmt::Display) form is for a terminal, with control characters escaped.
///
/// ```
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let report = font.report();
/// assert!(report.to_json().starts_with(r#"{"family":"DejaVu Sans","#));
/// assert!(report.warnings().is_empty());
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FontReport {
    findings: Vec<(&'static str, Value)>,
    warnings: Vec<String>,
}

impl FontReport {
    /// Faults that did not stop the font from opening, such as bad checksums.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The report and its warnings as one line of JSON. Later versions may add fields.
    pub fn to_json(&self) -> String {
        let mut fields = self.findings.clone();
        fields.push(("warnings", self.warnings.iter().cloned().collect()));
        Value::Record(fields).to_json()
    }
}

impl fmt::Display for FontReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::Record(self.findings.clone()).write_text(f, 0)
    }
}

impl Font {
    /// Describes the font and checks its checksums, which reads all of it.
    pub fn report(&self) -> FontReport {
        let file = &self.face().file;
        let outlines = [(b"glyf", "TrueType"), (b"CFF ", "CFF"), (b"CFF2", "CFF2")];
        let outlines = outlines
            .iter()
            .find(|(tag, _)| self.table_len(tag) > Some(0));
        let tables = (file.tables.iter())
            .map(|table| record!(tag: table.tag.to_string(), bytes: table.range.len()));
        let findings = vec![
            ("family", self.family_name().into()),
            ("style_name", self.style_name().into()),
            ("version", self.name(FontName::VERSION).into()),
            ("faces", self.faces_in_file().into()),
            ("packing", file.packing.into()),
            ("outlines", outlines.map(|kind| kind.1).into()),
            ("glyphs", self.glyph_count().into()),
            ("style", style(self)),
            ("axes", axes(self)),
            ("instances", instances(self)),
            ("metrics", metrics(self)),
            ("coverage", coverage(self)),
            ("embedding", embedding(self)),
            ("hinting", hinting(self)),
            ("strikes", strikes(self)),
            ("color", color(self)),
            ("pclt", pclt(self)),
            ("names", names(self)),
            ("tables", tables.collect()),
        ];
        let warnings = integrity::warnings(file);
        FontReport { findings, warnings }
    }
}

fn style(font: &Font) -> Value {
    let class = font.classification();
    let family_class = class.as_ref().map(|class| {
        let (class, subclass) = class.family_class;
        record!(class: class, subclass: subclass, name: labels::family_class(class))
    });
    record! {
        weight: font.weight(),
        width: font.stretch(),
        slant: match font.slant() {
            Slant::Upright => "upright",
            Slant::Italic => "italic",
            Slant::Oblique => "oblique",
        },
        italic_angle: font.italic_angle(),
        monospaced: font.is_monospaced(),
        os2_version: font.os2().map(|os2| os2.version()),
        panose: class.as_ref().map(|class| Value::from_iter(class.panose)),
        family_class: family_class,
        vendor: class.map(|class| class.vendor),
    }
}

fn axes(font: &Font) -> Value {
    Value::from_iter(font.axes().into_iter().map(|axis| {
        record! {
            tag: axis.tag,
            min: axis.min,
            default: axis.default,
            max: axis.max,
            value: axis.value,
            name: axis.name,
        }
    }))
}

fn instances(font: &Font) -> Value {
    let instances = font.named_instances().into_iter();
    Value::from_iter(
        instances.map(|one| record!(name: one.name, values: Value::from_iter(one.values))),
    )
}

fn metrics(font: &Font) -> Value {
    let line =
        |line: LineSpacing| record!(ascent: line.ascent, descent: line.descent, gap: line.gap);
    let stroke =
        |stroke: DecorationMetrics| record!(position: stroke.position, thickness: stroke.thickness);
    let script = |script: ScriptMetrics| {
        record! {
            size: script.size,
            x_offset: script.x_offset,
            y_offset: script.y_offset,
        }
    };
    let metrics = font.metrics();
    record! {
        units_per_em: font.units_per_em(),
        line: line(metrics.line),
        hhea_line: metrics.hhea_line.map(line),
        typographic_line: metrics.typographic_line.map(line),
        windows_line: metrics.windows_line.map(line),
        use_typo_metrics: font.model().metrics().use_typo_metrics,
        vertical_line: font.table_index(b"vhea").map(|_| line(metrics.vertical)),
        x_height: font.x_height(),
        cap_height: font.cap_height(),
        underline: stroke(metrics.underline),
        strikeout: stroke(metrics.strikeout),
        subscript: script(metrics.subscript),
        superscript: script(metrics.superscript),
    }
}

fn coverage(font: &Font) -> Value {
    let characters = font.characters();
    let mut scripts = BTreeMap::<_, usize>::new();
    for &(character, _) in &characters {
        let script = CodePointMapData::<Script>::new().get(character);
        let name = PropertyNamesLong::<Script>::new().get(script);
        *scripts.entry(name.unwrap_or("Unknown")).or_default() += 1;
    }
    let mut scripts = Vec::from_iter(scripts);
    scripts.sort_by_key(|&(_, count)| Reverse(count));
    let scripts = scripts
        .into_iter()
        .map(|(name, count)| record!(script: name, characters: count));

    let cmap = font.table(b"cmap").unwrap_or_default();
    let records = cmap.records::<8>(4, cmap.size16_at(2).unwrap_or(0));
    let maps = records.iter().map(|map| {
        let format = map.size32_at(4).and_then(|offset| cmap.u16_at(offset));
        record!(platform: map.u16_at(0), encoding: map.u16_at(2), format: format)
    });
    let class = font.classification();
    let (ranges, pages) = class.map_or((0, 0), |class| (class.unicode_ranges, class.code_pages));
    record! {
        characters: characters.len(),
        symbol: font.model().charmap().unicode_is_symbol(),
        unicode_ranges: Value::from_iter(labels::unicode_ranges(ranges)),
        code_pages: Value::from_iter(labels::code_pages(pages)),
        features: features(font),
        scripts: Value::from_iter(scripts),
        maps: Value::from_iter(maps),
    }
}

/// The layout features, with `kern` also for a table of that name.
fn features(font: &Font) -> Value {
    let tables = font.model().tables();
    let gsub = tables.gsub().and_then(|table| table.feature_list());
    let gpos = tables.gpos().and_then(|table| table.feature_list());
    let records = gsub
        .iter()
        .chain(&gpos)
        .flat_map(|list| list.feature_records());
    let mut tags: Vec<_> = records
        .map(|record| record.feature_tag().to_string())
        .collect();
    tags.extend(font.table_index(b"kern").map(|_| "kern".into()));
    tags.sort();
    tags.dedup();
    Value::from_iter(tags)
}

fn embedding(font: &Font) -> Value {
    let embedding = font.embedding();
    record! {
        rights: match embedding.rights {
            EmbeddingRights::Installable => "installable",
            EmbeddingRights::Editable => "editable",
            EmbeddingRights::PreviewAndPrint => "preview and print",
            EmbeddingRights::Restricted => "restricted",
        },
        no_subsetting: embedding.no_subsetting,
        bitmaps_only: embedding.bitmaps_only,
    }
}

fn hinting(font: &Font) -> Value {
    const LONGEST_GLYPH_PROGRAM: usize = 26;
    let len = |tag| font.table_len(tag).unwrap_or(0);
    let gasp = font.gasp_ranges().map(|(largest, flags)| {
        record! {
            up_to_ppem: largest,
            gridfit: flags.gridfit,
            gray: flags.gray,
            symmetric_gridfit: flags.symmetric_gridfit,
            symmetric_smoothing: flags.symmetric_smoothing,
        }
    });
    let vdmx = font.vdmx_records(1, 1).map(|records| {
        let ppem = |record: Option<&[u8; 6]>| record?.u16_at(0);
        record!(from: ppem(records.first()), to: ppem(records.last()))
    });
    let flags = font
        .model()
        .tables()
        .head()
        .map_or(0, |head| head.flags().bits());
    record! {
        font_program_bytes: len(b"fpgm"),
        size_program_bytes: len(b"prep"),
        glyph_program_bytes: font.table(b"maxp").and_then(|maxp| maxp.u16_at(LONGEST_GLYPH_PROGRAM)),
        control_values: len(b"cvt ") / 2,
        needs_hinting: font.model().is_hint_reliant(),
        whole_sizes_only: flags & 1 << 3 != 0,
        hinted_advances: flags & 1 << 4 != 0,
        hdmx_sizes: Value::from_iter(font.hdmx_records().map(|(ppem, _)| ppem)),
        ltsh: len(b"LTSH") > 0,
        vdmx_sizes: vdmx,
        gasp: Value::from_iter(gasp),
    }
}

fn strikes(font: &Font) -> Value {
    let strike = |table: &str, [x, y]: [u16; 2], depth: Option<u8>| {
        record! { table: table, x_ppem: x, y_ppem: y, bits: depth }
    };
    let mut all = Vec::new();
    for (table, kind) in [("EBDT", StrikeKind::Coverage), ("CBDT", StrikeKind::Color)] {
        let strikes = font.strikes(kind).into_iter();
        all.extend(strikes.map(|one| strike(table, one.size.ppem.map(u16::from), Some(one.depth))));
    }
    let scaled = font.scaled_strikes().into_iter();
    all.extend(scaled.map(|(size, _)| strike("EBSC", size.ppem.map(u16::from), None)));
    let sbix = font.sbix_strikes().into_iter();
    all.extend(sbix.map(|one| strike("sbix", [one.ppem; 2], Some(32))));
    Value::List(all)
}

fn color(font: &Font) -> Value {
    let version = font.table(b"COLR").and_then(|table| table.u16_at(0));
    let palettes = font.model().palettes().len();
    Value::from(version.map(|version| record!(colr_version: version, palettes: palettes)))
}

fn pclt(font: &Font) -> Value {
    Value::from(font.pclt().map(|pclt| {
        let letter = char::from(b'@' + (pclt.symbol_set & 31) as u8);
        record! {
            typeface: pclt.typeface,
            pitch: pclt.pitch,
            x_height: pclt.x_height,
            cap_height: pclt.cap_height,
            style: pclt.style,
            type_family: pclt.type_family,
            symbol_set: format!("{}{letter}", pclt.symbol_set >> 5),
            stroke_weight: pclt.stroke_weight,
            width_type: pclt.width_type,
            serif_style: pclt.serif_style,
        }
    }))
}

fn names(font: &Font) -> Value {
    Value::from_iter(font.names().into_iter().map(|name| {
        record!(id: name.id, platform: name.platform, language: name.language, text: name.text)
    }))
}
