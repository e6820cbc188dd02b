// One invocation runs a program on intervals for one cell of a grid, and reports the signs that its results can have there.
// `compute/src/enclosure/sieve/bounds.rs` has the same steps, and the reason for each bound.

struct Header {
    // The corner of the grid, and the step from one cell to the next.
    origin: vec2<f32>,
    step: vec2<f32>,
    columns: u32,
    // The cells of this dispatch.
    first: u32,
    count: u32,
    stamp_rounds: u32,
    // Each has its kind in the low byte and its register above that, and then three operands.
    program: array<vec4<u32>>,
}

struct Bounds {
    ends: vec2<f32>,
    state: u32,
}

@group(0) @binding(0) var<storage, read> header: Header;
@group(0) @binding(1) var<storage, read_write> results: array<u32>;

const WORKGROUP = 64u;
const REGISTERS = 21u;
var<workgroup> lows: array<f32, WORKGROUP * REGISTERS>;
var<workgroup> highs: array<f32, WORKGROUP * REGISTERS>;
var<workgroup> states: array<u32, WORKGROUP * REGISTERS>;

const DEFINED = 0u;
const PARTIAL = 1u;
const UNKNOWN = 2u;
const NOWHERE = 3u;

const CONSTANT = 0u;
const INPUT = 1u;
const NEGATE = 2u;
const ABS = 3u;
const RECIPROCAL = 4u;
const SQRT = 5u;
const FLOOR = 6u;
const SIN = 7u;
const EXP = 8u;
const LN = 9u;
const ATAN = 10u;
const TEST = 11u;
const REPORT = 12u;
const ADD = 13u;
const MULTIPLY = 14u;
const MINIMUM = 15u;

const HUGE = 1e18;
const TINY = 1e-25;
const ROUNDING = 1e-6;
const OUTWARD = vec2<f32>(-1.0, 1.0);

fn load(number: u32, lane: u32) -> Bounds {
    let place = number * WORKGROUP + lane;
    return Bounds(vec2<f32>(lows[place], highs[place]), states[place]);
}

fn widened(ends: vec2<f32>, sizes: vec2<f32>) -> vec2<f32> {
    return ends + OUTWARD * (sizes * ROUNDING + TINY);
}

fn signs(a: Bounds) -> u32 {
    let negative = u32(a.ends.x < 0.0);
    let zero = u32(a.ends.x <= 0.0 && a.ends.y >= 0.0);
    let known = negative | (zero << 1u) | (u32(a.ends.y > 0.0) << 2u) | (a.state << 3u);
    return select(known, select(15u, 8u, a.state == NOWHERE), a.state >= UNKNOWN);
}

fn sine(a: Bounds) -> Bounds {
    let rough = a.ends * 0.15915494;
    let turns = widened(rough, abs(rough) + 1.0);
    let within = turns - floor(turns + 0.5);
    let z = 6.2831855 * max(min(within, 0.5 - within), -0.5 - within);
    let square = z * z;
    let values = z * (1.0 - square / 6.0 * (1.0 - square / 20.0 * (1.0 - square / 42.0 * (1.0 - square / 72.0))));
    let is_wild = a.state == UNKNOWN || max(-turns.x, turns.y) > 1e5;
    let has_least = is_wild || floor(turns.y + 0.25) >= turns.x + 0.25;
    let has_greatest = is_wild || floor(turns.y - 0.25) >= turns.x - 0.25;
    let low = select(min(values.x, values.y) - 1e-5, -1.0, has_least);
    let high = select(max(values.x, values.y) + 1e-5, 1.0, has_greatest);
    return Bounds(vec2<f32>(low, high), select(a.state, PARTIAL, a.state == UNKNOWN));
}

fn exponential(a: Bounds) -> Bounds {
    let octaves = clamp(a.ends, vec2<f32>(-60.0), vec2<f32>(42.0)) * 1.442695;
    let whole = floor(octaves + 0.5);
    let z = (octaves - whole) * 0.6931472;
    let series = 1.0 + z * (1.0 + z / 2.0 * (1.0 + z / 3.0 * (1.0 + z / 4.0 * (1.0 + z / 5.0))));
    let values = series * bitcast<vec2<f32>>(vec2<u32>(whole + 127.0) << vec2<u32>(23u));
    return Bounds(widened(values, values * 50.0), a.state);
}

fn logarithm(a: Bounds) -> Bounds {
    let bits = bitcast<vec2<u32>>(max(a.ends, vec2<f32>(TINY)));
    let mantissa = bitcast<vec2<f32>>((bits & vec2<u32>(0x7fffffu)) | vec2<u32>(0x3f800000u));
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let square = s * s;
    let series = s * (2.0 + square * (2.0 / 3.0 + square * (0.4 + square * (2.0 / 7.0 + square * (2.0 / 9.0)))));
    let values = series + (vec2<f32>(bits >> vec2<u32>(23u)) - 127.0) * 0.6931472;
    let state = select(select(DEFINED, UNKNOWN, a.ends.x < TINY), NOWHERE, a.ends.y < 0.0);
    return Bounds(values + OUTWARD * 5e-5, max(a.state, state));
}

fn arctangent(a: Bounds) -> Bounds {
    let halved = a.ends / (1.0 + sqrt(1.0 + a.ends * a.ends));
    let v = halved / (1.0 + sqrt(1.0 + halved * halved));
    let square = v * v;
    let series = v * (4.0 - square * (4.0 / 3.0 - square * (0.8 - square * (4.0 / 7.0 - square * (4.0 / 9.0)))));
    return Bounds(series + OUTWARD * 5e-5, a.state);
}

fn of_one(kind: u32, a: Bounds, accepted: u32) -> Bounds {
    let ends = a.ends;
    switch kind {
        case NEGATE: { return Bounds(-ends.yx, a.state); }
        case ABS: { return Bounds(vec2<f32>(max(max(ends.x, -ends.y), 0.0), max(-ends.x, ends.y)), a.state); }
        case RECIPROCAL: {
            let is_clear = ends.x > TINY || ends.y < -TINY;
            let values = 1.0 / select(vec2<f32>(1.0), ends.yx, is_clear);
            return Bounds(widened(values, abs(values)), max(a.state, select(UNKNOWN, DEFINED, is_clear)));
        }
        case SQRT: {
            let values = sqrt(max(ends, vec2<f32>(TINY)));
            let state = select(select(DEFINED, PARTIAL, ends.x < 0.0), NOWHERE, ends.y < 0.0);
            return Bounds(widened(values, values) - vec2<f32>(1e-12, 0.0), max(a.state, state));
        }
        case FLOOR: { return Bounds(floor(ends), a.state); }
        case SIN: { return sine(a); }
        case EXP: { return exponential(a); }
        case LN: { return logarithm(a); }
        case ATAN: { return arctangent(a); }
        default: {
            let own = signs(a);
            return Bounds(vec2<f32>(f32((own & ~accepted) == 0u), f32((own & accepted) != 0u)), DEFINED);
        }
    }
}

fn of_two(kind: u32, a: Bounds, b: Bounds) -> Bounds {
    let state = max(a.state, b.state);
    if kind == ADD {
        return Bounds(widened(a.ends + b.ends, abs(a.ends) + abs(b.ends)), state);
    }
    if kind == MINIMUM {
        return Bounds(min(a.ends, b.ends), state);
    }
    let least = min(a.ends.x * b.ends, a.ends.y * b.ends);
    let greatest = max(a.ends.x * b.ends, a.ends.y * b.ends);
    let ends = vec2<f32>(min(least.x, least.y), max(greatest.x, greatest.y));
    return Bounds(widened(ends, abs(ends)), state);
}

fn choice(condition: Bounds, then: Bounds, otherwise: Bounds) -> Bounds {
    if condition.ends.x > 0.5 { return then; }
    if condition.ends.y < 0.5 { return otherwise; }
    let ends = vec2<f32>(min(then.ends.x, otherwise.ends.x), max(then.ends.y, otherwise.ends.y));
    return Bounds(ends, min(max(then.state, otherwise.state), UNKNOWN));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let number = header.first + id.x;
    let cell = vec2<f32>(f32(number % header.columns), f32(number / header.columns));
    var reported = 0u;
    for (var place = 0u; place < arrayLength(&header.program); place++) {
        let words = header.program[place];
        let kind = words.x & 255u;
        var value = Bounds(bitcast<vec2<f32>>(words.yz), words.w);
        if kind == INPUT {
            let is_y = words.y == 1u;
            let origin = select(header.origin.x, header.origin.y, is_y);
            let offsets = (select(cell.x, cell.y, is_y) + vec2<f32>(0.0, 1.0)) * select(header.step.x, header.step.y, is_y);
            let ends = origin + vec2<f32>(min(offsets.x, offsets.y), max(offsets.x, offsets.y));
            value = Bounds(widened(ends, vec2<f32>(abs(origin) + abs(offsets.y))), DEFINED);
        } else if kind == REPORT {
            reported |= signs(load(words.y, lane)) << words.z;
            continue;
        } else if kind > MINIMUM {
            value = choice(load(words.y, lane), load(words.z, lane), load(words.w, lane));
        } else if kind >= ADD {
            value = of_two(kind, load(words.y, lane), load(words.z, lane));
        } else if kind != CONSTANT {
            value = of_one(kind, load(words.y, lane), words.z);
        }
        let state = max(value.state, select(UNKNOWN, DEFINED, max(-value.ends.x, value.ends.y) <= HUGE));
        let ends = select(value.ends, vec2<f32>(1.0), state >= UNKNOWN);
        let own = (words.x >> 8u) * WORKGROUP + lane;
        lows[own] = ends.x;
        highs[own] = ends.y;
        states[own] = state;
    }
    if id.x < header.count {
        results[id.x] = reported | stamp(header.stamp_rounds);
    }
}
