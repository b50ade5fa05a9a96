//! The textures that hold records: a sheet for each batch in use, and the shelf that they share.

use rustc_hash::FxHashMap;

use super::{
    context::Context,
    pipelines::{SHIFT_BYTES, SHIFT_STRIDE, Uniforms},
    wgpu,
};
use crate::gpu::records::{ROW, Record, Records, SHIFTS};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;
/// The frames that an unused sheet is kept.
const IDLE_FRAMES: u64 = 64;
const MIN_RECORDS: usize = 64;
/// The most records that a sheet remembers, to spare a still frame its upload.
const MAX_REMEMBERED: usize = 256;

/// A batch's own records and uniforms.
pub(super) struct Sheet {
    pub bind_group: wgpu::BindGroup,
    texture: wgpu::TextureView,
    buffer: wgpu::Buffer,
    /// The records that it has room for: a power of two.
    capacity: usize,
    uniforms: Option<Uniforms>,
    records: Vec<Record>,
}

pub(super) struct Sheets {
    /// A row for each shift, which holds its own number.
    shifts: wgpu::Buffer,
    /// By capacity, each with the frame in which it was given back. The latest come last.
    idle: FxHashMap<usize, Vec<(Sheet, u64)>>,
    frame: u64,
}

impl Sheets {
    pub fn new(context: &Context) -> Self {
        let words = SHIFT_STRIDE / 4;
        let table = Vec::from_iter((0..SHIFTS * words).map(|word| (word / words) as f32));
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let shifts = context.buffer("gridfit shifts", (SHIFTS * SHIFT_STRIDE).into(), usage);
        context
            .queue
            .write_buffer(&shifts, 0, bytemuck::cast_slice(&table));
        Self {
            shifts,
            idle: FxHashMap::default(),
            frame: 0,
        }
    }

    pub fn trim(&mut self) {
        self.idle = FxHashMap::default();
    }

    pub fn write(
        &mut self,
        context: &mut Context,
        layout: &wgpu::BindGroupLayout,
        uniforms: Uniforms,
        records: &mut Vec<Record>,
    ) -> Sheet {
        let capacity = records.len().next_power_of_two().max(MIN_RECORDS);
        let idle = self.idle.get_mut(&capacity).and_then(Vec::pop);
        let mut sheet = idle.map_or_else(
            || Sheet::new(context, layout, &self.shifts, capacity),
            |idle| idle.0,
        );
        if sheet.uniforms.replace(uniforms) != Some(uniforms) {
            context.write_buffer(&sheet.buffer, bytemuck::bytes_of(&uniforms));
        }
        if sheet.records != *records {
            sheet.records.clear();
            if records.len() <= MAX_REMEMBERED {
                sheet.records.extend_from_slice(records);
            }
            write_records(context, &sheet.texture, 0, records);
        }
        sheet
    }

    /// For a sheet that the GPU has finished with.
    pub fn give_back(&mut self, sheet: Sheet) {
        self.idle
            .entry(sheet.capacity)
            .or_default()
            .push((sheet, self.frame));
    }

    pub fn end_frame(&mut self) {
        self.frame += 1;
        for idle in self.idle.values_mut() {
            idle.drain(..idle.partition_point(|(_, since)| self.frame - since > IDLE_FRAMES));
        }
    }
}

impl Sheet {
    fn new(
        context: &Context,
        layout: &wgpu::BindGroupLayout,
        shifts: &wgpu::Buffer,
        capacity: usize,
    ) -> Self {
        let rows = capacity.div_ceil(ROW) as u32;
        let size = [
            capacity.min(ROW) as u32,
            rows.min(context.device.limits().max_texture_dimension_2d),
        ];
        let texture = context.texture("gridfit sheet", FORMAT, size, None);
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let buffer = context.buffer("gridfit uniforms", size_of::<Uniforms>() as u64, usage);
        let shift = wgpu::BindingResource::Buffer(wgpu::BufferBinding {
            buffer: shifts,
            offset: 0,
            size: wgpu::BufferSize::new(SHIFT_BYTES as u64),
        });
        let resources = [
            buffer.as_entire_binding(),
            wgpu::BindingResource::TextureView(&texture),
            shift.clone(),
            shift,
        ];
        Self {
            bind_group: context.bind("gridfit sheet", layout, resources),
            texture,
            buffer,
            capacity,
            uniforms: None,
            records: Vec::new(),
        }
    }
}

pub(super) struct Shelf {
    pub texture: wgpu::TextureView,
    name: u64,
}

impl Shelf {
    /// One with no rows gets a single record, since something must be bound.
    pub fn new(context: &Context, records: &Records) -> Self {
        let size = match records.shelf_rows {
            0 => [1; 2],
            rows => [ROW as u32, rows as u32],
        };
        Self {
            texture: context.texture("gridfit shelf", FORMAT, size, None),
            name: records.shelf_name,
        }
    }

    /// Writes what has been shelved, and returns whether that took a new texture.
    pub fn update(&mut self, context: &mut Context, records: &mut Records) -> bool {
        let is_new = self.name != records.shelf_name;
        if is_new {
            *self = Self::new(context, records);
        }
        let start = records.shelf_used - records.shelved.len();
        write_records(context, &self.texture, start, &mut records.shelved);
        is_new
    }
}

/// Empties `records`. What follows them in their last row may be overwritten.
fn write_records(
    context: &mut Context,
    view: &wgpu::TextureView,
    start: usize,
    records: &mut Vec<Record>,
) {
    let in_first_row = (start.next_multiple_of(ROW) - start).min(records.len());
    let rest = records.len() - in_first_row;
    if rest > ROW {
        records.resize(in_first_row + rest.next_multiple_of(ROW), [0; 4]);
    }
    let (first_row, rest) = records.split_at(in_first_row);
    for (start, part) in [(start, first_row), (start + in_first_row, rest)] {
        if !part.is_empty() {
            let at = [start % ROW, start / ROW, 0].map(|at| at as u32);
            let size = [part.len().min(ROW), part.len().div_ceil(ROW)].map(|side| side as u32);
            context.write_texture(view.texture(), at, size, bytemuck::cast_slice(part));
        }
    }
    records.clear();
}
