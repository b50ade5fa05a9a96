//! Runs `shaders/coverage.wgsl` over binned curves.

use std::{ops::Range, sync::mpsc};

use super::{
    context::Context,
    major,
    wgpu::{self, BufferUsages},
};
use crate::{
    atlas::{
        area::window,
        cells::{Binned, Bins, CELL},
        recipe::Shape,
    },
    error::{Error, ErrorKind, Result},
    raster::{GlyphImage, PixelFormat},
    scan::{Curve, Window},
};

const SHADER: &str = include_str!("../../../shaders/coverage.wgsl");
/// The bytes in a row of the output: as many as the widest page has, and as the shader expects.
pub(super) const PITCH: usize = 2048;
/// Workgroups along x. Devices allow 65,535 at the least.
const GROUPS_PER_ROW: usize = 1 << 15;
/// The longest side of an image that is read back, and the rows that one dispatch makes of it.
const MAX_IMAGE_SIDE: f64 = 16_384.0;
const ROWS_PER_READ: usize = 1024;

pub(super) fn is_supported(limits: &wgpu::Limits) -> bool {
    limits.max_compute_invocations_per_workgroup >= 64
        && limits.max_compute_workgroup_size_x >= 4
        && limits.max_compute_workgroup_size_y >= 16
        && limits.max_compute_workgroups_per_dimension as usize >= GROUPS_PER_ROW
        && limits.max_storage_buffers_per_shader_stage >= 3
        && limits
            .max_storage_buffer_binding_size
            .min(limits.max_buffer_size)
            >= 128 << 20
}

/// Points the cells of a tile that is `width` pixels wide at a byte of the output.
pub(super) fn aim(bins: &mut Bins, cells: Range<usize>, width: usize, offset: usize) {
    for (row, band) in bins.cells[cells]
        .chunks_mut(width.div_ceil(CELL))
        .enumerate()
    {
        for (column, cell) in band.iter_mut().enumerate() {
            cell.output = ((offset + (row * PITCH + column) * CELL) / 4) as u32;
        }
    }
}

/// The pipeline and its buffers, which are made when first needed and then reused.
#[derive(Default)]
pub(super) struct Coverage {
    pipeline: Option<wgpu::ComputePipeline>,
    /// Cells, pieces and output.
    buffers: [Option<wgpu::Buffer>; 3],
}

impl Coverage {
    /// Records one dispatch, and returns the buffer that will hold its `rows` of output. The
    /// encoder must be submitted before the next call, which writes to the same buffers.
    pub fn dispatch(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        bins: &Bins,
        rows: usize,
    ) -> wgpu::Buffer {
        let pipeline = self
            .pipeline
            .get_or_insert_with(|| create_pipeline(&context.device));
        let inputs: [&[u8]; 2] = [
            bytemuck::cast_slice(&bins.cells),
            bytemuck::cast_slice(&bins.pieces),
        ];
        let sizes = [inputs[0].len(), inputs[1].len(), rows * PITCH].map(|size| size as u64);
        let buffers: [wgpu::Buffer; 3] = std::array::from_fn(|index| {
            let (slot, size) = (
                &mut self.buffers[index],
                sizes[index].next_power_of_two().max(1 << 16),
            );
            // One that an unusual batch made very large is not kept.
            slot.take_if(|buffer| buffer.size() < size || buffer.size() > size.max(8 << 20));
            let label = ["gridfit cells", "gridfit pieces", "gridfit coverage"][index];
            let usage = BufferUsages::STORAGE | BufferUsages::COPY_DST | BufferUsages::COPY_SRC;
            let make = || context.buffer(label, size, usage);
            slot.get_or_insert_with(make).clone()
        });
        for (buffer, input) in buffers.iter().zip(inputs) {
            context.write_buffer(buffer, input);
        }
        let resources = [0, 1, 2].map(|index| {
            wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                buffer: &buffers[index],
                offset: 0,
                size: wgpu::BufferSize::new(sizes[index]),
            })
        });
        let bind_group = context.bind(
            "gridfit coverage",
            &pipeline.get_bind_group_layout(0),
            resources,
        );
        let label = Some("gridfit coverage");
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label,
            timestamp_writes: None,
        });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &bind_group, &[]);
        let count = bins.cells.len();
        pass.dispatch_workgroups(
            count.min(GROUPS_PER_ROW) as u32,
            count.div_ceil(GROUPS_PER_ROW) as u32,
            1,
        );
        let [.., output] = buffers;
        output
    }

    pub fn drop_buffers(&mut self) {
        self.buffers = Default::default();
    }

    /// The image of a whole boundary, read back.
    pub fn image(&mut self, context: &mut Context, curves: &[Curve]) -> Result<GlyphImage> {
        let bounds = Shape::new(curves).bounds().round_out();
        if bounds.is_empty() {
            return Ok(GlyphImage::default());
        }
        if bounds.width().max(bounds.height()) > MAX_IMAGE_SIDE {
            return Err(Error::limit(format!(
                "a side of the glyph's image is over {MAX_IMAGE_SIDE} pixels"
            )));
        }
        let Window {
            left,
            top,
            width,
            height,
        } = window(&bounds.to_i32());
        let (stride, mut bins) = (width as usize, Bins::default());
        let mut pixels = vec![0; stride * height as usize];
        for (band, rows) in pixels.chunks_mut(stride * ROWS_PER_READ).enumerate() {
            for start in (0..stride).step_by(PITCH) {
                let (width, height) = ((stride - start).min(PITCH), rows.len() / stride);
                let (left, top) = (left + start as i32, top - (band * ROWS_PER_READ) as i32);
                let rows = rows
                    .chunks_mut(stride)
                    .map(|row| &mut row[start..start + width]);
                bins.clear();
                match bins.add(
                    curves,
                    Window {
                        left,
                        top,
                        width: width as u32,
                        height: height as u32,
                    },
                ) {
                    Binned::Empty => {}
                    Binned::Solid => rows.for_each(|row| row.fill(255)),
                    Binned::Cells(cells) => {
                        aim(&mut bins, cells, width, 0);
                        let output = self.read(context, &bins, height)?;
                        rows.zip(output.chunks(PITCH))
                            .for_each(|(row, read)| row.copy_from_slice(&read[..width]));
                    }
                }
            }
        }
        Ok(GlyphImage {
            left,
            top,
            width,
            height,
            format: PixelFormat::Gray,
            pixels,
        })
    }

    fn read(&mut self, context: &mut Context, bins: &Bins, rows: usize) -> Result<Vec<u8>> {
        let size = (rows * PITCH) as u64;
        let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
        let readable = context.buffer("gridfit read-back", size, usage);
        let mut encoder = context.encoder("gridfit read-back");
        let output = self.dispatch(context, &mut encoder, bins, rows);
        encoder.copy_buffer_to_buffer(&output, 0, &readable, 0, size);
        context.submit(Some(encoder));
        if context.is_lost() {
            return Err(read_error("the device is lost"));
        }
        let (sender, receiver) = mpsc::channel();
        readable.map_async(wgpu::MapMode::Read, .., move |outcome| {
            drop(sender.send(outcome))
        });
        // On GL even an indefinite wait gives up after two seconds.
        while let Err(wgpu::PollError::Timeout) =
            context.device.poll(wgpu::PollType::wait_indefinitely())
        {}
        // Another thread's poll may be the one that calls back. In a browser none can.
        let outcome = if cfg!(target_arch = "wasm32") {
            receiver.try_recv().ok()
        } else {
            receiver.recv().ok()
        };
        outcome
            .ok_or_else(|| read_error("the device cannot be waited for"))?
            .map_err(read_error)?;
        major::mapped_bytes(&readable).ok_or_else(|| read_error("its buffer is gone"))
    }
}

fn read_error(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Gpu,
        format!("the coverage could not be read back: {cause}"),
    )
}

fn create_pipeline(device: &wgpu::Device) -> wgpu::ComputePipeline {
    let label = Some("gridfit coverage");
    let source = wgpu::ShaderSource::Wgsl(SHADER.into());
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
        entry_point: Some("cover"),
        compilation_options: Default::default(),
        cache: None,
    })
}

#[cfg(test)]
mod tests {
    use std::mem::offset_of;

    use super::{super::pipelines::tests::wgsl_layout, *};
    use crate::atlas::cells::{Cell, Piece};

    #[test]
    fn the_shader_translates_to_metal_hlsl_and_glsl_es() {
        assert_eq!(crate::gpu::translation::check(SHADER), 1);
    }

    #[test]
    fn cells_and_pieces_are_laid_out_as_the_shader_reads_them() {
        let cell = [
            offset_of!(Cell, output),
            offset_of!(Cell, extent),
            offset_of!(Cell, first_piece),
            offset_of!(Cell, piece_count),
            offset_of!(Cell, backdrop),
            size_of::<Cell>(),
        ];
        assert_eq!(wgsl_layout(SHADER, "Cell"), cell);
        assert_eq!(wgsl_layout(SHADER, "Piece"), [0, 8, 16, size_of::<Piece>()]);
        assert!(SHADER.contains(&format!("WORDS_PER_ROW = {}u", PITCH / 4)));
    }
}
