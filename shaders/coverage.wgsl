// The exact area of each pixel that a glyph covers, from its curves.
//
// The CPU has resolved overlaps and cut the outline into cells of 16 by 16 pixels (see
// src/atlas/cells.rs). A workgroup takes one cell, and each thread four pixels of one row.
//
// Within a row, let A(X) be the signed area between a piece and the line x = X, on the piece's
// right: the integral of max(X - x, 0) dy. The pixel from X - 1 to X gains A(X) - A(X - 1).
// For a quadratic, that integral is the trapezium under its chord plus the parabola's bulge.

struct Cell {
    output: u32,
    // Rows in the low half, and words of four pixels in the high half.
    extent: u32,
    first_piece: u32,
    piece_count: u32,
    backdrop: array<f32, 16>,
}

// Monotone in x and y.
struct Piece {
    start: vec2f,
    control: vec2f,
    end: vec2f,
}

const WORDS_PER_ROW = 512u;

@group(0) @binding(0) var<storage, read> cells: array<Cell>;
@group(0) @binding(1) var<storage, read> pieces: array<Piece>;
@group(0) @binding(2) var<storage, read_write> output: array<u32>;

// Where bend t² + speed t, which rises from t = 0 to 1, reaches each distance. This form of the
// root has no cancellation, and holds for straight lines too.
fn times_at(bend: f32, speed: f32, distances: vec4f) -> vec4f {
    let reach = clamp(distances, vec4(0.0), vec4(bend + speed));
    let root = sqrt(max(speed * speed + 4.0 * bend * reach, vec4(0.0)));
    let t = saturate(2.0 * reach / max(speed + root, vec4(1e-20)));
    return select(t, vec4(1.0), distances >= vec4(bend + speed));
}

// What a piece adds to the four pixels whose top left corner is at `corner`.
fn coverage_of(piece: Piece, corner: vec2f) -> vec4f {
    // Followed from left to right.
    let is_forward = piece.start.x <= piece.end.x;
    let start = select(piece.end, piece.start, is_forward) - corner;
    let end = select(piece.start, piece.end, is_forward) - corner;
    let speed = 2.0 * (piece.control - corner - start);
    let bend = end - start - speed;

    let down = select(-1.0, 1.0, end.y >= start.y);
    let at_row_edges = times_at(down * bend.y, down * speed.y, down * (vec4(0.0, 1.0, 0.0, 1.0) - start.y));
    let t_in = min(at_row_edges.x, at_row_edges.y);
    let t_out = max(at_row_edges.x, at_row_edges.y);
    let entry = start + t_in * (speed + t_in * bend);
    let bulge = (speed.x * bend.y - bend.x * speed.y) / 6.0;

    var areas: array<vec4f, 2>;
    for (var side = 0; side < 2; side++) {
        let edges = vec4(0.0, 1.0, 2.0, 3.0) + f32(side);
        let t = clamp(times_at(bend.x, speed.x, edges - start.x), vec4(t_in), vec4(t_out));
        let x = start.x + t * (speed.x + t * bend.x);
        let y = start.y + t * (speed.y + t * bend.y);
        let time = t - t_in;
        areas[side] = (edges - 0.5 * (entry.x + x)) * (y - entry.y) - bulge * time * time * time;
    }
    return select(-1.0, 1.0, is_forward) * (areas[1] - areas[0]);
}

@compute @workgroup_size(4, 16)
fn cover(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_id) thread: vec3u,
) {
    let index = group.y * groups.x + group.x;
    if index >= arrayLength(&cells) {
        return;
    }
    let extent = cells[index].extent;
    if thread.y >= (extent & 0xffffu) || thread.x >= (extent >> 16u) {
        return;
    }
    let corner = vec2f(thread.xy * vec2(4u, 1u));
    var coverage = vec4(cells[index].backdrop[thread.y]);
    let first = cells[index].first_piece;
    let last = first + cells[index].piece_count;
    for (var next = first; next < last; next++) {
        let piece = pieces[next];
        if max(piece.start.y, piece.end.y) > corner.y && min(piece.start.y, piece.end.y) < corner.y + 1.0 {
            coverage += coverage_of(piece, corner);
        }
    }
    output[cells[index].output + thread.y * WORDS_PER_ROW + thread.x] = pack4x8unorm(coverage);
}
