// One workgroup takes some rows of one polynomial p(u, v), between two rows whose roots are known. A team of invocations
// forms the polynomial of a row in the workgroup's memory. Each member then takes branches: it predicts along the chord,
// corrects by Newton's method, and reports an interval at whose ends p is proved to have opposite signs, or else nothing.

struct Stretch {
    // Where the coefficients begin among the numbers, by the power of v and then by that of u.
    coefficients: u32,
    // The degrees in u and v, each plus one.
    width: u32,
    height: u32,
    // The teams of the workgroup, and the rows, which are no more.
    teams: u32,
    rows: u32,
    branches: u32,
    // Where the roots of the known rows begin among the numbers: the lower ones, and then the upper ones.
    roots: u32,
    results: u32,
    // The height of the lower known row.
    v: f32,
}

struct Header {
    row_step: f32,
    // A quarter of the intervals' radius, and a power of two.
    grain: f32,
    stamp_rounds: u32,
    stretches: array<Stretch>,
}

@group(0) @binding(0) var<storage, read> header: Header;
@group(0) @binding(1) var<storage, read> numbers: array<f32>;
// For each row and branch, the centre of the interval in grains plus ORIGIN, or zero; with the stamp.
@group(0) @binding(2) var<storage, read_write> results: array<u32>;

const ORIGIN = 0x40000000i;
// Covers whatever was flushed to zero: no coordinate exceeds 1, so such an error never grows.
const FLOOR = 1e-30;
// The unit in the last place, and a little for the rounding of the bound itself.
const ROUNDING = 1.21e-7;

// By the power of u and then by team: a coefficient, and the sum of the sizes of its terms.
var<workgroup> row: array<vec2<f32>, 2044>;

fn correct(guess: f32, stretch: Stretch, team: u32) -> f32 {
    var u = clamp(guess, -1.0, 1.0);
    for (var round = 0u; round < 7u; round++) {
        var value = 0.0;
        var slope = 0.0;
        for (var i = stretch.width; i > 0u; i--) {
            slope = slope * u + value;
            value = value * u + row[(i - 1u) * stretch.teams + team].x;
        }
        // Infinities are undefined in WGSL, so a step that would leave the frame is not taken.
        if abs(value) >= abs(slope) || abs(slope) <= FLOOR {
            break;
        }
        let step = value / slope;
        u = clamp(u - step, -1.0, 1.0);
        if abs(step) < header.grain {
            break;
        }
    }
    return u;
}

fn changes_sign(centre: i32, stretch: Stretch, team: u32) -> bool {
    let ends = vec2<f32>(vec2<i32>(centre - 4i, centre + 4i)) * header.grain;
    let reach = max(abs(ends.x), abs(ends.y));
    var value = vec2<f32>(0.0);
    var size = 0.0;
    for (var i = stretch.width; i > 0u; i--) {
        let coefficient = row[(i - 1u) * stretch.teams + team];
        value = value * ends + coefficient.x;
        size = size * reach + coefficient.y;
    }
    // A term goes through two operations for each power, and each may round either way, or be fused.
    let error = size * f32(2u * (stretch.width + stretch.height) + 4u) * ROUNDING + FLOOR;
    return reach <= 1.0 && min(value.x, value.y) < -error && max(value.x, value.y) > error;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let stretch = header.stretches[group.x];
    let team = lane & (stretch.teams - 1u);
    let member = lane / stretch.teams;
    let members = 64u / stretch.teams;
    let v = min(stretch.v + f32(team + 1u) * header.row_step, 1.0);
    for (var i = member; i < stretch.width; i += members) {
        var sums = vec2<f32>(0.0);
        for (var j = stretch.height; j > 0u; j--) {
            let c = numbers[stretch.coefficients + (j - 1u) * stretch.width + i];
            sums = sums * vec2<f32>(v, abs(v)) + vec2<f32>(c, abs(c));
        }
        row[i * stretch.teams + team] = sums;
    }
    workgroupBarrier();
    let share = f32(team + 1u) / f32(stretch.rows + 1u);
    for (var branch = member; branch < stretch.branches && team < stretch.rows; branch += members) {
        let guess = mix(numbers[stretch.roots + branch], numbers[stretch.roots + stretch.branches + branch], share);
        let centre = i32(round(correct(guess, stretch, team) / header.grain));
        let found = select(0u, u32(centre + ORIGIN), changes_sign(centre, stretch, team));
        results[stretch.results + team * stretch.branches + branch] = found | stamp(header.stamp_rounds);
    }
}
