// The values of y^valuation times the sum of y^r P_r(y^order) are given at the points g^(j + 1) w^t. One workgroup takes
// one prime and one r. A Fourier sum over each coset j gives P_r at q^(j + 1), where q = g^order.
//
// On a geometric sequence, both Newton's differences and the way back to powers are convolutions (Bostan and Schost,
// "Polynomial evaluation and interpolation on special sets of points", 2005). With u_k the product of q^i - 1 up to k,
// both have the weights (-1)^k q^(k(k - 1)/2) / u_k.

struct Header {
    // The first workgroup of this dispatch.
    first: u32,
    // Of the root of unity w: a power of two.
    order: u32,
    cosets: u32,
    valuation: u32,
    stamp_rounds: u32,
}

@group(0) @binding(0) var<storage, read> header: Header;
// For each prime: itself, its inverse modulo R, R modulo it, and in Montgomery form 1/g and the powers of 1/w. Then for
// each k the weight, and the factors before, between and after the convolutions.
@group(0) @binding(1) var<storage, read> tables: array<u32>;
// By prime, then by j, then by t with its bits reversed.
@group(0) @binding(2) var<storage, read> values: array<u32>;
// By prime, from the valuation up.
@group(0) @binding(3) var<storage, read_write> coefficients: array<u32>;

const MOST_COSETS = 1344u;
var<workgroup> weights: array<u32, MOST_COSETS>;
var<workgroup> samples: array<u32, MOST_COSETS>;
var<workgroup> differences: array<u32, MOST_COSETS>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let order = header.order;
    let count = header.cosets;
    let modulus = (header.first + group.x) / order;
    let r = (header.first + group.x) % order;
    let base = modulus * (4u + order + 4u * count);
    let factors = base + 4u + order;
    prime = tables[base];
    inverse = tables[base + 1u];
    let exponent = header.valuation + r;
    let back = mul_power(tables[base + 2u], tables[base + 3u], exponent);
    let unused_bits = 31u - countTrailingZeros(order);

    // Each value is read for one coefficient, which gets no stamp unless those values have theirs.
    var stamps = 0x80000000u;
    for (var j = lane; j < count; j += 64u) {
        var sum = 0u;
        for (var place = 0u; place < order; place++) {
            let value = values[(modulus * count + j) * order + place];
            let t = (reverseBits(place) >> 1u) >> unused_bits;
            stamps &= value;
            sum = add(sum, mul(value & 0x7fffffffu, tables[base + 4u + ((t * exponent) & (order - 1u))]));
        }
        weights[j] = tables[factors + 4u * j];
        samples[j] = mul_power(mul(sum, tables[factors + 4u * j + 1u]), back, j + 1u);
    }
    workgroupBarrier();
    for (var k = lane; k < count; k += 64u) {
        var sum = 0u;
        for (var i = 0u; i <= k; i++) {
            sum = add(sum, mul(samples[i], weights[k - i]));
        }
        differences[k] = mul(sum, tables[factors + 4u * k + 2u]);
    }
    workgroupBarrier();
    for (var i = lane; i < count; i += 64u) {
        var sum = 0u;
        for (var k = i; k < count; k++) {
            sum = add(sum, mul(differences[k], weights[k - i]));
        }
        coefficients[(modulus * count + i) * order + r] = mul(sum, tables[factors + 4u * i + 3u]) | (stamps & stamp(header.stamp_rounds));
    }
}
