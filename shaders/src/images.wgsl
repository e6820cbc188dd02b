// One invocation takes one prime and one point. It evaluates two polynomials there, and computes a principal
// subresultant coefficient of the results by pseudo-remainders. Residues are in Montgomery form with R = 2^32.

struct Header {
    points: u32,
    invocations: u32,
    // The coefficients in x of the first polynomial, and of both.
    first_length: u32,
    both_lengths: u32,
    index: u32,
    // The words of one prime in `moduli`.
    stride: u32,
    stamp_rounds: u32,
    // The length of each coefficient as a polynomial in y.
    lengths: array<u32>,
}

@group(0) @binding(0) var<storage, read> header: Header;
// For each prime: itself, its inverse modulo R, R^2 modulo it, the coefficients, and the points.
@group(0) @binding(1) var<storage, read> moduli: array<u32>;
@group(0) @binding(2) var<storage, read_write> results: array<u32>;

const UNDEFINED = 0x7fffffffu;

var<private> prime: u32;
var<private> inverse: u32;
// The two polynomials, one after the other.
var<private> work: array<u32, 408>;

fn high_product(a: u32, b: u32) -> u32 {
    let low = (a & 0xffffu) * (b & 0xffffu);
    let first = (a >> 16u) * (b & 0xffffu) + (low >> 16u);
    let second = (a & 0xffffu) * (b >> 16u) + (first & 0xffffu);
    return (a >> 16u) * (b >> 16u) + (first >> 16u) + (second >> 16u);
}

fn sub(a: u32, b: u32) -> u32 {
    return min(a - b, a - b + prime);
}

fn add(a: u32, b: u32) -> u32 {
    return min(a + b, a + b - prime);
}

fn mul(a: u32, b: u32) -> u32 {
    return sub(high_product(a, b), high_product(a * b * inverse, prime));
}

fn mul_power(factor: u32, base: u32, exponent: u32) -> u32 {
    var product = factor;
    var square = base;
    for (var rest = exponent; rest > 0u; rest >>= 1u) {
        product = select(product, mul(product, square), (rest & 1u) == 1u);
        square = mul(square, square);
    }
    return product;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= header.invocations {
        return;
    }
    let base = id.x / header.points * header.stride;
    prime = moduli[base];
    inverse = moduli[base + 1u];
    let r_squared = moduli[base + 2u];
    let one = mul(r_squared, 1u);
    let y = mul(moduli[base + header.stride - header.points + id.x % header.points], r_squared);

    var next = base + 3u;
    for (var i = 0u; i < header.both_lengths; i++) {
        var sum = 0u;
        for (var j = header.lengths[i]; j > 0u; j--) {
            sum = add(mul(sum, y), moduli[next + j - 1u]);
        }
        work[i] = mul(sum, r_squared);
        next += header.lengths[i];
    }

    // With r = a mod b, psc_j(a, b) = (-1)^((deg a - j)(deg b - j)) lc(b)^(deg a - deg r) psc_j(b, r).
    var a = 0u;
    var b = header.first_length;
    var n = header.first_length - 1u;
    var m = header.both_lengths - header.first_length - 1u;
    var numerator = one;
    var denominator = one;
    var scale = one;
    var negative = 0u;
    while m > header.index {
        let leading = work[b + m];
        var multiplier = one;
        for (var step = n - m + 1u; step > 0u; step--) {
            let shift = a + step - 1u;
            work[shift] = mul(work[shift], multiplier);
            let top = work[shift + m];
            for (var i = 0u; i < m; i++) {
                work[shift + i] = sub(mul(leading, work[shift + i]), mul(top, work[b + i]));
            }
            multiplier = mul(multiplier, leading);
        }
        scale = mul(scale, multiplier);
        var degree = m - 1u;
        while degree > header.index && work[a + degree] == 0u {
            degree--;
        }
        negative ^= (n - header.index) & (m - header.index) & 1u;
        numerator = mul_power(mul(numerator, multiplier), leading, m - 1u - degree);
        denominator = mul_power(denominator, scale, m - degree);
        let remainder = a;
        a = b;
        b = remainder;
        n = m;
        m = degree;
    }
    numerator = mul_power(numerator, work[b + m], n - m);
    let value = mul(mul_power(numerator, denominator, prime - 2u), 1u);
    let signed_value = select(value, sub(0u, value), negative == 1u);
    results[id.x] = select(signed_value, UNDEFINED, denominator == 0u) | stamp(header.stamp_rounds);
}
