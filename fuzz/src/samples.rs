//! Small sound fonts, for a fuzzer or a test to damage.

use font_test_data as real;

use super::support::{
    Data, cmap, collection, color, kern, strikes, variations,
    woff::{woff, woff2},
};

/// Between them they have each table and format that gridfit reads.
pub fn fonts() -> Vec<Vec<u8>> {
    let kerning = [
        kern::classes(1, false),
        kern::pairs(9, &[[1, 2, -10], [2, 1, 5]]),
    ];
    let device_metrics = (kern::letters().head_flags(0x14))
        .table(b"gasp", Data::new().u16s([1, 2, 8, 2, 0xffff, 15]))
        .table(
            b"hdmx",
            Data::new()
                .u16s([0, 1, 0, 8])
                .u8s([10, 7, 7, 7, 6, 5, 0, 0]),
        )
        .table(b"LTSH", Data::new().u16s([0, 4]).u8s([1, 9, 20, 1]))
        .table(
            b"VDMX",
            Data::new().i16s([1, 1, 1, 0x100, 0, 12, 1, 0x1010, 16, 13, -4]),
        )
        .table(b"PCLT", Data::new().u32(0x0001_0000).zeros(50));
    let substitute = Data::new().u16s([2, 0, 0, 1]).zeros(24).u8s([10, 10, 7, 7]);
    let built = [
        kern::kerned(&kerning),
        kern::kerned(&kerning[..1]),
        device_metrics,
        cmap::builder(&[(3, 6, cmap::format2(&[(0x41, 1), (0xd065, 2)]))]),
        strikes::every_format(),
        strikes::every_format().table(b"EBSC", substitute),
        variations::variable(),
        color::sbix([color::sbix_picture(), Data::new(), Data::new(), Data::new()]),
        color::sbix([
            Data::new().u32(0).bytes("flip").u16(2),
            Data::new().u32(0).bytes("jpg ").bytes(color::brown_jpeg(8)),
            Data::new(),
            Data::new(),
        ]),
        color::svg(
            "<clipPath id='c'><circle r='70'/></clipPath><path id='p' d='M0 0V-90H80Z'/>\
             <use id='glyph1' href='#p' clip-path='url(#c)' stroke='var(--color1, red)'/>",
        ),
        color::layered(&[[2, 0], [3, 1]]),
    ];
    let packed = [
        collection(&built[..2]),
        woff(&kern::letters(), |len| len).0,
        woff2(&kern::letters()).0,
    ];
    let real = [
        real::AMSTELVAR_AVAR2_A,
        real::CANTARELL_VF_TRIMMED,
        real::CBDT,
        real::CHARSTRING_PATH_OPS,
        real::CMAP14_FONT1,
        real::COLR_GRADIENT_RECT,
        real::COLRV0V1_VARIABLE,
        real::COLRV1_NO_CLIPLIST,
        real::COUSINE_HINT_SUBSET,
        real::CUBIC_GLYF,
        real::CVAR,
        real::EMBEDDED_BITMAPS,
        real::GLYF_COMPONENTS,
        real::MATERIAL_SYMBOLS_SUBSET,
        real::MPLUS1CODE_VERTICAL_SUBSET,
        real::NOTO_SANS_JP_CFF,
        real::NOTOSERIF_AUTOHINT_SHAPING,
        real::TINOS_SUBSET,
        real::VAZIRMATN_VAR,
        real::VORG,
        real::CMAP4_SYMBOL_PUA,
        real::CMAP6,
        real::CMAP10,
        real::TOFU,
        real::HVAR_WITH_TRUNCATED_ADVANCE_INDEX_MAP,
        real::MATERIAL_ICONS_SUBSET_MATRIX,
        real::MOSTLY_OFF_CURVE,
        real::NOTO_HANDWRITING_SBIX,
        real::NOTO_SERIF_DISPLAY_TRIMMED,
        real::NOTOSERIFHEBREW_AUTOHINT_METRICS,
    ];
    let built = built.iter().map(|font| font.build());
    built.chain(packed).chain(real.map(Vec::from)).collect()
}
