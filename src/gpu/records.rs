//! A draw list as records of four words, which `shaders/data.wgsl` reads from two textures.
//!
//! ```text
//! sheet, for one batch:   chunks │ poses │ quads that are new and few
//! shelf, for many:        quads that are reused or many │ free
//! ```
//!
//! The shelf is only ever added to, so no batch can be harmed. When it is full a new one takes its
//! place, and meshes are copied there as they are next drawn.

use std::ops::Range;

use crate::draw::{
    list::{DrawList, Pose},
    mesh::{Mesh, MeshId, Meshes},
    quad::Quad,
};

pub(super) type Record = [u32; 4];

/// The records in a row of either texture. Every device allows so many.
pub(super) const ROW: usize = 2048;
/// The bit of an address that says which texture it is in.
const ON_SHELF: u32 = 1 << 31;
const QUAD_RECORDS: usize = size_of::<Quad>() / size_of::<Record>();
/// The quads of a mesh that is shelved before it has been reused.
const MANY_QUADS: usize = 256;
const MIN_SHELF_ROWS: usize = 8;
/// How many shifts there are along each axis.
pub(super) const SHIFTS: u32 = 1024;

/// The one draw of a batch: so many chunks, each with room for so many quads.
#[derive(Clone, Copy, Default)]
pub(super) struct Chunks {
    pub count: u32,
    pub quads_in_each: u32,
    /// Pixels that were taken out of every pose on the grid, and that the draw adds again. Text that
    /// scrolls then has the same sheet from frame to frame, and seldom uploads anything.
    pub shift: [u32; 2],
}

/// Quads that follow one another in a texture, and their pose.
struct Run {
    address: u32,
    count: u32,
    pose: u32,
}

#[derive(Default)]
pub(super) struct Records {
    pub sheet: Vec<Record>,
    /// What is to be added to the shelf, from `shelf_used` back.
    pub shelved: Vec<Record>,
    pub shelf_used: usize,
    pub shelf_rows: usize,
    /// Changes with each new shelf. Shelves and sheets take their names from one count.
    pub shelf_name: u64,
    names: u64,
    max_rows: usize,
    runs: Vec<Run>,
    /// The meshes whose quads go on the sheet.
    travellers: Vec<MeshId>,
}

impl Records {
    pub fn new(max_texture_side: u32) -> Self {
        Self {
            max_rows: max_texture_side.min(1 << 14) as usize,
            ..Self::default()
        }
    }

    /// Gives up the shelf if the meshes would fill little of it.
    pub fn end_frame(&mut self, meshes: &Meshes) {
        if self.shelf_rows > 8 * self.rows_for(meshes) {
            self.replace_shelf(0);
        }
    }

    pub fn trim(&mut self) {
        self.replace_shelf(0);
        (self.sheet, self.shelved, self.runs, self.travellers) = Default::default();
    }

    fn rows_for(&self, meshes: &Meshes) -> usize {
        let rows = (3 * meshes.bytes()).div_ceil(ROW * size_of::<Record>());
        rows.max(MIN_SHELF_ROWS).min(self.max_rows)
    }

    fn replace_shelf(&mut self, rows: usize) {
        self.names += 1;
        (self.shelf_name, self.shelf_rows, self.shelf_used) = (self.names, rows, 0);
        self.shelved.clear();
    }

    /// Fills [`Self::sheet`] and [`Self::shelved`]. Also returns the quads that no texture of the
    /// device could hold.
    pub fn write(&mut self, list: &DrawList, meshes: &mut Meshes) -> (Chunks, u64) {
        self.shelved.clear();
        if !self.shelve(list, meshes) {
            self.replace_shelf(self.rows_for(meshes));
            self.shelve(list, meshes);
        }
        let (on_sheet, left_out) = self.list_runs(list, meshes);
        let origin = list.poses.first().map_or([0.0; 4], |pose| pose.columns[2]);
        let shift = [0, 1].map(|axis| origin[axis] as i32 as u32 % SHIFTS);
        let chunks = self.choose_chunks(shift);
        let last_pose = list.spans[..on_sheet].last().map(|span| span.pose as usize);
        let poses = &list.poses[..last_pose.map_or(0, |last| last + 1)];
        let poses_len: u32 = poses.iter().map(pose_len).sum();
        self.sheet.clear();
        self.add_chunks(chunks, chunks.count, chunks.count + poses_len);
        for pose in poses {
            add_pose(&mut self.sheet, pose, shift);
        }
        for &id in &self.travellers {
            self.sheet
                .extend_from_slice(bytemuck::cast_slice(&meshes[id].quads));
        }
        (chunks, left_out)
    }

    /// Divides the chunks that were last written among parts, which end at these numbers of poses.
    pub fn divide(&self, list: &DrawList, chunks: Chunks, ends: &[usize]) -> Vec<Range<u32>> {
        let mut runs = self.runs.iter().peekable();
        let (mut poses, mut address, mut chunk) = (0, 0, 0);
        let part = |&end: &usize| {
            let first = chunk;
            address += list.poses[poses..end].iter().map(pose_len).sum::<u32>();
            poses = end;
            while let Some(run) = runs.next_if(|run| run.pose < address) {
                chunk += run.count.div_ceil(chunks.quads_in_each);
            }
            first..chunk
        };
        ends.iter().map(part).collect()
    }

    /// A sheet of one quad.
    pub fn write_one(&mut self, quad: Quad, pose: &Pose) -> Chunks {
        self.shelved.clear();
        self.sheet = vec![[1 + pose_len(pose), 1, 1, 0]];
        add_pose(&mut self.sheet, pose, [0; 2]);
        self.sheet.extend_from_slice(bytemuck::cast_slice(&[quad]));
        Chunks {
            count: 1,
            quads_in_each: 1,
            shift: [0; 2],
        }
    }

    /// Whether every mesh that belongs on the shelf is there.
    fn shelve(&mut self, list: &DrawList, meshes: &mut Meshes) -> bool {
        for span in &list.spans {
            let mesh = &mut meshes[span.mesh];
            let belongs = mesh.is_reused || mesh.quads.len() >= MANY_QUADS && !mesh.is_fleeting();
            if belongs && address_in(mesh, self.shelf_name).is_none() {
                let records: &[Record] = bytemuck::cast_slice(&mesh.quads);
                if self.shelf_used + records.len() > self.shelf_rows * ROW {
                    return false;
                }
                mesh.copy = Some((self.shelf_name, self.shelf_used as u32));
                self.shelved.extend_from_slice(records);
                self.shelf_used += records.len();
            }
        }
        true
    }

    /// Returns how many spans fit the sheet, and the quads of the rest. Addresses on the sheet count
    /// from the first pose and from the first quad.
    fn list_runs(&mut self, list: &DrawList, meshes: &mut Meshes) -> (usize, u64) {
        self.runs.clear();
        self.travellers.clear();
        self.names += 1;
        let (mut pose_index, mut pose, mut travelling, mut total) = (0, 0, 0, 0);
        for (index, span) in list.spans.iter().enumerate() {
            let passed = &list.poses[pose_index..span.pose as usize];
            (pose_index, pose) = (
                span.pose as usize,
                pose + passed.iter().map(pose_len).sum::<u32>(),
            );
            let mesh = &mut meshes[span.mesh];
            let travellers = self.travellers.len();
            let first = match address_in(mesh, self.shelf_name) {
                Some(address) => address | ON_SHELF,
                None => address_in(mesh, self.names).unwrap_or_else(|| {
                    mesh.copy = Some((self.names, travelling as u32));
                    self.travellers.push(span.mesh);
                    travelling += mesh.quads.len() * QUAD_RECORDS;
                    (travelling - mesh.quads.len() * QUAD_RECORDS) as u32
                }),
            };
            // There are at most five chunks to a run, and four records to the last pose.
            total += u64::from(span.quads.end - span.quads.start);
            let too_long = 5 * (index + 2) + pose as usize + travelling > self.max_rows * ROW;
            if too_long || total > u64::from(u32::MAX / 8) {
                self.travellers.truncate(travellers);
                return (
                    index,
                    list.spans[index..]
                        .iter()
                        .map(|span| span.quads.len() as u64)
                        .sum(),
                );
            }
            let address = first + span.quads.start * QUAD_RECORDS as u32;
            let count = span.quads.end - span.quads.start;
            match self.runs.last_mut() {
                Some(last)
                    if (last.pose, last.address + last.count * QUAD_RECORDS as u32)
                        == (pose, address) =>
                {
                    last.count += count;
                }
                _ => self.runs.push(Run {
                    address,
                    count,
                    pose,
                }),
            }
        }
        (list.spans.len(), 0)
    }

    /// A chunk that is not full wastes vertices, and each costs a record. Either way below, no more
    /// than a quarter is wasted.
    fn choose_chunks(&self, shift: [u32; 2]) -> Chunks {
        let counts = self.runs.iter().map(|run| run.count);
        let (total, longest) = counts.clone().fold((0, 1), |(total, longest), count| {
            (total + count, count.max(longest))
        });
        let mean = total.div_ceil((self.runs.len() as u32).max(1));
        let quads_in_each = match 4 * longest <= 5 * mean {
            true => longest,
            false => mean.div_ceil(4).max(2),
        };
        let count = match quads_in_each == longest {
            true => self.runs.len() as u32,
            false => counts.map(|count| count.div_ceil(quads_in_each)).sum(),
        };
        Chunks {
            count,
            quads_in_each,
            shift,
        }
    }

    fn add_chunks(&mut self, chunks: Chunks, poses_start: u32, quads_start: u32) {
        for run in &self.runs {
            let mut address = run.address
                + if run.address < ON_SHELF {
                    quads_start
                } else {
                    0
                };
            let mut left = run.count;
            while left > 0 {
                let count = left.min(chunks.quads_in_each);
                self.sheet.push([address, count, poses_start + run.pose, 0]);
                (address, left) = (address + count * QUAD_RECORDS as u32, left - count);
            }
        }
    }
}

fn address_in(mesh: &Mesh, name: u64) -> Option<u32> {
    mesh.copy.filter(|copy| copy.0 == name).map(|copy| copy.1)
}

fn pose_len(pose: &Pose) -> u32 {
    if pose.magnification > 0 { 2 } else { 4 }
}

#[inline]
fn add_pose(sheet: &mut Vec<Record>, pose: &Pose, shift: [u32; 2]) {
    let mut columns = pose.columns;
    if pose.magnification > 0 {
        (0..2).for_each(|axis| columns[2][axis] -= shift[axis] as f32);
    }
    let [x, y, origin] = columns.map(|column| column.map(f32::to_bits));
    // No device has a larger texture.
    let [left, top, right, bottom] = pose.clip.map(|edge| edge.min(u16::MAX.into()) as u32);
    let tint = u32::from_le_bytes(pose.tint.into());
    sheet.extend([
        origin,
        [
            top << 16 | left,
            bottom << 16 | right,
            tint,
            u32::from(pose.is_steady) << 16 | pose.magnification,
        ],
    ]);
    if pose.magnification == 0 {
        sheet.extend([x, y]);
    }
}
