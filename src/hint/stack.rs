//! The stack, and the instructions that only rearrange it.

use fearless_simd::{Level, dispatch};

use super::HintFault;

pub(super) type Step<T = ()> = Result<T, HintFault>;

/// Lives in the dispatch loop's registers, so everything here is inlined.
pub(super) struct Stack<'a> {
    pub cells: &'a mut [i64],
    pub len: u32,
}

impl Stack<'_> {
    #[inline(always)]
    pub fn push(&mut self, value: i64) -> Step {
        *self
            .cells
            .get_mut(self.len as usize)
            .ok_or(HintFault::StackOverflow)? = value;
        self.len += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn push_all(&mut self, values: impl ExactSizeIterator<Item = i64>) -> Step {
        let end = self.len as usize + values.len();
        let cells = self
            .cells
            .get_mut(self.len as usize..end)
            .ok_or(HintFault::StackOverflow)?;
        cells
            .iter_mut()
            .zip(values)
            .for_each(|(cell, value)| *cell = value);
        self.len = end as u32;
        Ok(())
    }

    #[inline(always)]
    pub fn push_bytes(&mut self, bytes: &[u8]) -> Step {
        let end = self.len as usize + bytes.len();
        let cells = self
            .cells
            .get_mut(self.len as usize..end)
            .ok_or(HintFault::StackOverflow)?;
        match (bytes, cells) {
            ([a, b], [first, second]) => (*first, *second) = ((*a).into(), (*b).into()),
            (_, cells) => widen(bytes, cells),
        }
        self.len = end as u32;
        Ok(())
    }

    /// The top value, or zero if there is none.
    #[inline(always)]
    pub fn pop(&mut self) -> i64 {
        let [value] = self.pop_array();
        value
    }

    /// An instruction's arguments, deepest first. If any is missing, all are zero.
    #[inline(always)]
    pub fn pop_array<const N: usize>(&mut self) -> [i64; N] {
        let start = self.below(N);
        match self.window(start) {
            Some(&mut values) => {
                self.len = start as u32;
                values
            }
            None => {
                underflow();
                self.len = 0;
                [0; N]
            }
        }
    }

    /// The index `count` values down; far past the end if there are fewer. It has only 32 bits,
    /// so that adding to it cannot overflow and `window` needs just one comparison.
    #[inline(always)]
    pub fn below(&self, count: usize) -> usize {
        self.len.wrapping_sub(count as u32) as usize
    }

    #[inline(always)]
    pub fn window<const N: usize>(&mut self, start: usize) -> Option<&mut [i64; N]> {
        self.cells
            .get_mut(start..start.checked_add(N)?)?
            .try_into()
            .ok()
    }

    /// The top `count` values, deepest first, or `None` and no change if there are fewer.
    #[inline(always)]
    pub fn pop_slice(&mut self, count: usize) -> Option<&[i64]> {
        let start = self.below(count);
        let values = self.cells.get(start..start.checked_add(count)?)?;
        self.len = start as u32;
        Some(values)
    }

    #[inline(always)]
    pub fn unary(&mut self, operation: impl FnOnce(i64) -> i64) -> Step {
        let value = self.pop();
        self.push(operation(value))
    }

    #[inline(always)]
    pub fn binary<T: Into<i64>>(&mut self, operation: impl FnOnce(i64, i64) -> T) -> Step {
        let [a, b] = self.pop_array();
        self.push(operation(a, b).into())
    }

    #[inline(always)]
    pub fn dup(&mut self) -> Step {
        let value = self.pop();
        self.push(value)?;
        self.push(value)
    }

    #[inline(always)]
    pub fn swap(&mut self) -> Step {
        let [a, b] = self.pop_array();
        self.push(b)?;
        self.push(a)
    }

    #[inline(always)]
    pub fn roll(&mut self) -> Step {
        let [a, b, c] = self.pop_array();
        self.push(b)?;
        self.push(c)?;
        self.push(a)
    }

    /// The index of the value at `depth`, where the top is 1.
    #[inline(always)]
    fn index(&self, depth: i64) -> Option<usize> {
        ((depth as u64).wrapping_sub(1) < self.len.into())
            .then(|| self.len as usize - depth as usize)
    }

    #[inline(always)]
    pub fn cindex(&mut self, depth: i64) -> Step {
        self.push(self.index(depth).map_or(0, |index| self.cells[index]))
    }

    #[inline(always)]
    pub fn mindex(&mut self, depth: i64) {
        if let Some(index) = self.index(depth) {
            // Depths are small, so carrying one value down beats a call to move memory.
            let cells = &mut self.cells[index..self.len as usize];
            let mut carried = cells[0];
            for cell in cells.iter_mut().rev() {
                std::mem::swap(cell, &mut carried);
            }
        }
    }
}

/// Glyph programs start by pushing about a hundred bytes.
#[inline(never)]
fn widen(bytes: &[u8], cells: &mut [i64]) {
    const GROUP: usize = 16;
    let (Some(last_bytes), true) = (bytes.last_chunk::<GROUP>(), bytes.len() == cells.len()) else {
        return cells
            .iter_mut()
            .zip(bytes)
            .for_each(|(cell, &byte)| *cell = byte.into());
    };
    dispatch!(Level::new(), _ => {
        let copy = |cells: &mut [i64; GROUP], bytes: [u8; GROUP]| {
            for lane in 0..GROUP {
                cells[lane] = bytes[lane].into();
            }
        };
        for (cells, &bytes) in cells.as_chunks_mut().0.iter_mut().zip(bytes.as_chunks().0) {
            copy(cells, bytes);
        }
        if let Some(cells) = cells.last_chunk_mut() {
            copy(cells, *last_bytes);
        }
    });
}

/// Marks the path that a short stack takes as rare.
#[cold]
#[inline(always)]
pub(super) fn underflow() {}
