// One invocation takes one prime and one point. It evaluates two polynomials there, and computes a principal
// subresultant coefficient of the results by pseudo-remainders.
// A workgroup has one prime, whose coefficients it reads once, side by side, into its own memory.

struct Header {
    // For each prime: a multiple of 64.
    points: u32,
    terms: u32,
    // The coefficients in x of the first polynomial, and of both.
    first_length: u32,
    both_lengths: u32,
    index: u32,
    stamp_rounds: u32,
}

@group(0) @binding(0) var<storage, read> header: Header;
// For each prime: itself, its inverse modulo R, R^2 modulo it, the coefficients, and the points. The coefficients of
// each polynomial in y descend, and the last has its top bit set.
@group(0) @binding(1) var<storage, read> moduli: array<u32>;
@group(0) @binding(2) var<storage, read_write> results: array<u32>;

// The two polynomials, one after the other.
var<private> work: array<u32, 408>;

const TILE = 256u;
var<workgroup> tile: array<u32, TILE>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let base = id.x / header.points * (3u + header.terms + header.points);
    prime = moduli[base];
    inverse = moduli[base + 1u];
    let r_squared = moduli[base + 2u];
    let one = mul(r_squared, 1u);
    let y = mul(moduli[base + 3u + header.terms + id.x % header.points], r_squared);

    var filled = 0u;
    var sum = 0u;
    for (var first = 0u; first < header.terms; first += TILE) {
        let count = min(TILE, header.terms - first);
        workgroupBarrier();
        for (var k = lane; k < count; k += 64u) {
            tile[k] = moduli[base + 3u + first + k];
        }
        workgroupBarrier();
        for (var k = 0u; k < count; k++) {
            sum = add(mul(sum, y), tile[k] & 0x7fffffffu);
            if tile[k] >= 0x80000000u {
                work[filled] = mul(sum, r_squared);
                filled++;
                sum = 0u;
            }
        }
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
