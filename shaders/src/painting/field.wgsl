// The sign and size of a function at each pixel, as a soft colour with lines at levels. It illustrates, and proves nothing.
//
// The function is a program for a stack. A number is its sign, or UNDEFINED, and the binary logarithm of its size, so no
// product overflows. The stack is a chain of variables that a push or a pop shifts, since an array would spill.

// The number of steps; four words for each; and the coefficients of the polynomials.
@group(1) @binding(0) var<storage, read> program: array<u32>;

const UNDEFINED = 2.0;
const POLYNOMIAL = 0u;
const CONSTANT = 1u;
const SUM = 2u;
const PRODUCT = 3u;
const POWER = 4u;
const ROOT = 5u;
const BY_SIGN = 6u;
const COMPARE = 7u;

// Twelve numbers, the top one first.
var<private> upper: mat4x2<f32>;
var<private> middle: mat4x2<f32>;
var<private> lower: mat4x2<f32>;

fn push(number: vec2<f32>) {
    lower = mat4x2<f32>(middle[3], lower[0], lower[1], lower[2]);
    middle = mat4x2<f32>(upper[3], middle[0], middle[1], middle[2]);
    upper = mat4x2<f32>(number, upper[0], upper[1], upper[2]);
}

fn pop() -> vec2<f32> {
    let top = upper[0];
    upper = mat4x2<f32>(upper[1], upper[2], upper[3], middle[0]);
    middle = mat4x2<f32>(middle[1], middle[2], middle[3], lower[0]);
    lower = mat4x2<f32>(lower[1], lower[2], lower[3], lower[3]);
    return top;
}

fn from_value(value: f32, octaves: f32) -> vec2<f32> {
    return vec2<f32>(sign(value), log2(max(abs(value), 1e-37)) + octaves);
}

fn polynomial(start: u32, width: u32, height: u32, point: vec2<f32>) -> vec2<f32> {
    var sum = 0.0;
    for (var j = height; j > 0u; j--) {
        var row = 0.0;
        for (var i = width; i > 0u; i--) {
            row = clamp(row * point.x, -1e30, 1e30) + bitcast<f32>(program[start + (j - 1u) * width + i - 1u]);
        }
        sum = clamp(sum * point.y, -1e30, 1e30) + row;
    }
    return from_value(sum, 0.0);
}

fn sum(a: vec2<f32>, b: vec2<f32>) -> vec2<f32> {
    let octaves = max(select(a.y, b.y, a.x == 0.0), select(b.y, a.y, b.x == 0.0));
    return from_value(a.x * exp2(min(a.y - octaves, 0.0)) + b.x * exp2(min(b.y - octaves, 0.0)), octaves);
}

fn evaluate(point: vec2<f32>) -> vec2<f32> {
    for (var step = 0u; step < program[0]; step++) {
        let kind = program[4u * step + 1u];
        let words = vec3<u32>(program[4u * step + 2u], program[4u * step + 3u], program[4u * step + 4u]);
        if kind <= CONSTANT {
            if kind == CONSTANT { push(bitcast<vec2<f32>>(words.xy)); } else { push(polynomial(words.x, words.y, words.z, point)); }
            continue;
        }
        let top = pop();
        let is_odd = (words.x & 1u) == 1u;
        let exponent = f32(bitcast<i32>(words.x));
        var is_defined = top.x != UNDEFINED;
        var result = top;
        if kind == SUM || kind == PRODUCT {
            let other = pop();
            is_defined = is_defined && other.x != UNDEFINED;
            result = select(vec2<f32>(top.x * other.x, top.y + other.y), sum(top, other), kind == SUM);
        } else if kind == POWER {
            is_defined = is_defined && (top.x != 0.0 || exponent >= 0.0);
            result = vec2<f32>(select(select(abs(top.x), top.x, is_odd), 1.0, exponent == 0.0), top.y * exponent);
        } else if kind == ROOT {
            is_defined = is_defined && (is_odd || top.x >= 0.0);
            result.y = top.y / exponent;
        } else if kind == BY_SIGN {
            let positive = pop();
            let zero = pop();
            result = select(select(pop(), zero, top.x == 0.0), positive, top.x > 0.0);
        } else {
            result = vec2<f32>(select(0.0, f32((words.x >> u32(top.x + 1.0)) & 1u), is_defined), 0.0);
            is_defined = true;
        }
        push(select(vec2<f32>(UNDEFINED, 0.0), result, is_defined));
    }
    return upper[0];
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4<f32> {
    return vec4<f32>(f32(corner & 1u) * 4.0 - 1.0, f32(corner >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn fragment(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let number = evaluate((position.xy - draw.offset) / draw.scale);
    let level = number.y / draw.lengths.y;
    let slope = length(vec2<f32>(dpdx(level), dpdy(level)));
    let size = clamp((number.y - draw.lengths.x) / draw.lengths.y, -20.0, 20.0);
    // Lines fade where they would crowd.
    let line = clamp(draw.width / 2.0 + 0.5 - abs(level - round(level)) / max(slope, 1e-9), 0.0, 1.0) * clamp(2.0 - 12.0 * slope * draw.width, 0.0, 1.0);
    let opacity = 0.04 + 0.32 / (1.0 + exp2(-size)) + 0.22 * line;
    return for_target(select(draw.other_colour, draw.colour, number.x > 0.0) * select(0.0, opacity, abs(number.x) == 1.0));
}
