// One invocation follows one branch of p(u, v) = 0 over some rows, by a secant predictor and Newton's corrector.
// On each row it reports an interval at whose ends p is proved to have opposite signs, or else nothing.

struct Header {
    starts: u32,
    rows: u32,
    // The degrees in u and v, each plus one.
    width: u32,
    height: u32,
    row_step: f32,
    // A quarter of the intervals' radius, and a power of two.
    grain: f32,
    // A bound on the error of a value, relative to the sum of the sizes of its terms.
    slack: f32,
    stamp_rounds: u32,
    coefficients: array<f32>,
}

@group(0) @binding(0) var<storage, read> header: Header;
@group(0) @binding(1) var<storage, read> starts: array<vec2<f32>>;
// For each row and start, the centre of the interval in grains plus ORIGIN, or zero. Then a stamp for each start.
@group(0) @binding(2) var<storage, read_write> results: array<u32>;

const ORIGIN = 0x40000000i;
// Covers whatever was flushed to zero: no coordinate exceeds 1, so such an error never grows.
const FLOOR = 1e-30;

var<private> values: array<f32, 204>;
var<private> sizes: array<f32, 204>;

fn fill_row(v: f32) {
    for (var i = 0u; i < header.width; i++) {
        var value = 0.0;
        var size = 0.0;
        for (var j = header.height; j > 0u; j--) {
            let c = header.coefficients[(j - 1u) * header.width + i];
            value = value * v + c;
            size = size * abs(v) + abs(c);
        }
        values[i] = value;
        sizes[i] = size;
    }
}

fn correct(guess: f32) -> f32 {
    var u = clamp(guess, -1.0, 1.0);
    for (var round = 0u; round < 4u; round++) {
        var value = 0.0;
        var slope = 0.0;
        for (var i = header.width; i > 0u; i--) {
            slope = slope * u + value;
            value = value * u + values[i - 1u];
        }
        // Infinities are undefined in WGSL, so a step that would leave the frame is not taken.
        if abs(value) < abs(slope) && abs(slope) > FLOOR {
            u = clamp(u - value / slope, -1.0, 1.0);
        }
    }
    return u;
}

fn changes_sign(centre: i32) -> bool {
    let ends = vec2<f32>(vec2<i32>(centre - 4i, centre + 4i)) * header.grain;
    let reach = max(abs(ends.x), abs(ends.y));
    var value = vec2<f32>(0.0);
    var size = 0.0;
    for (var i = header.width; i > 0u; i--) {
        value = value * ends + values[i - 1u];
        size = size * reach + sizes[i - 1u];
    }
    let error = size * header.slack + FLOOR;
    return reach <= 1.0 && min(value.x, value.y) < -error && max(value.x, value.y) > error;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= header.starts {
        return;
    }
    var u = starts[id.x].x;
    var previous = u;
    var v = starts[id.x].y;
    for (var row = 0u; row < header.rows; row++) {
        v = min(v + header.row_step, 1.0);
        fill_row(v);
        let next = correct(2.0 * u - previous);
        previous = u;
        u = next;
        let centre = i32(round(u / header.grain));
        results[row * header.starts + id.x] = select(0u, u32(centre + ORIGIN), changes_sign(centre));
    }
    results[header.rows * header.starts + id.x] = stamp(header.stamp_rounds);
}
