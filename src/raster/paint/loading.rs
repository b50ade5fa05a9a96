//! A budget for loading all the shapes of one colour glyph.
//!
//! read-fonts limits the work on each outline but does not say how much it was, and an outline
//! with no curves can take all of it. So the work is counted here first.

use std::cell::Cell;

use read_fonts::{
    TableProvider, model,
    ps::{
        cff::{CffFontRef, blend::BlendState, index::Index},
        charstring::{self, CharstringContext, CharstringKind, NullSink},
    },
    tables::glyf::Glyph,
    types::GlyphId,
};

use super::errors::too_complex;
use crate::{
    error::Result,
    font::{Bytes, Font},
};

/// Points times regions of variation, or bytes of charstrings, in all the shapes.
const MAX_WORK: usize = 1 << 24;
/// What a glyph or a component counts as, in points.
const PART_WORK: usize = 16;

/// The work done so far.
#[derive(Default)]
pub(super) struct Loading(usize);

impl Loading {
    /// Pays for loading a glyph. Damage is left for the loader to find.
    pub fn admit(&mut self, font: &Font, glyph: GlyphId) -> Result<()> {
        for tag in [b"CFF2", b"CFF "] {
            let table = font.table(tag);
            let bytes = table.and_then(|table| charstring_bytes(font, table, glyph));
            self.spend(bytes.unwrap_or(0))?;
        }
        let tables = font.model().tables();
        let (Ok(glyf), Ok(loca)) = (tables.glyf(), tables.loca(None)) else {
            return Ok(());
        };
        let is_varied = !font.model().normalized_coords().is_empty();
        let gvar = tables.gvar().ok().filter(|_| is_varied);
        let mut parts = vec![glyph];
        while let Some(part) = parts.pop() {
            let points = match loca.get(part, &glyf).and_then(|found| found.into_glyph()) {
                Some(Glyph::Simple(simple)) => simple.num_points(),
                Some(Glyph::Composite(composite)) => {
                    let before = parts.len();
                    parts.extend(composite.components().map(|one| one.glyph));
                    PART_WORK * (parts.len() - before)
                }
                None => 0,
            };
            let deltas = gvar.as_ref().and_then(|gvar| gvar.data_for_gid(part).ok()?);
            let header = deltas.and_then(|deltas| deltas.as_bytes().size16_at(0));
            let regions = header.unwrap_or(0) & 0x0fff;
            self.spend((PART_WORK + points).saturating_mul(1 + regions))?;
        }
        Ok(())
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.0 = self.0.saturating_add(work);
        (self.0 <= MAX_WORK).then_some(()).ok_or_else(too_complex)
    }
}

/// The length of a glyph's charstring, and of a subroutine each time that it is called.
fn charstring_bytes(font: &Font, table: &[u8], glyph: GlyphId) -> Option<usize> {
    let coords = font.model().normalized_coords();
    let cff = CffFontRef::new(table, 0, None).ok()?;
    let subfont = cff.subfont(cff.subfont_index(glyph)?, coords).ok()?;
    let local = match subfont.subrs_offset() as usize {
        0 => Index::Empty,
        offset => Index::new(table.get(offset..)?, cff.version() == 2).ok()?,
    };
    let code = cff.charstrings().get(glyph.to_u32() as usize)?;
    let counter = Counter {
        context: (table, cff.charstrings(), cff.global_subrs(), &local),
        bytes: Cell::new(code.len()),
    };
    let blend = (cff.var_store())
        .and_then(|store| BlendState::new(store.clone(), coords, subfont.vs_index()).ok());
    let _ = charstring::evaluate(&counter, blend, code, &mut NullSink);
    Some(counter.bytes.get())
}

struct Counter<C> {
    context: C,
    bytes: Cell<usize>,
}

impl<C> Counter<C> {
    fn count<'a>(&self, code: &'a [u8]) -> &'a [u8] {
        self.bytes.update(|bytes| bytes.saturating_add(code.len()));
        code
    }
}

impl<C: CharstringContext> CharstringContext for Counter<C> {
    fn kind(&self) -> CharstringKind {
        self.context.kind()
    }

    fn seac_components(&self, base: i32, accent: i32) -> Result<[&[u8]; 2], model::Error> {
        let parts = self.context.seac_components(base, accent)?;
        Ok(parts.map(|code| self.count(code)))
    }

    fn global_subr(&self, index: i32) -> Result<&[u8], model::Error> {
        Ok(self.count(self.context.global_subr(index)?))
    }

    fn subr(&self, index: i32) -> Result<&[u8], model::Error> {
        Ok(self.count(self.context.subr(index)?))
    }
}
