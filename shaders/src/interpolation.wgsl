// The values of y^valuation times the sum of y^r P_r(y^order) are given at the points g^(j + 1) w^t. One invocation takes
// one prime and one r: a Fourier sum over each coset j gives P_r at a geometric sequence, and Newton's scheme its terms.

struct Header {
    invocations: u32,
    // Of the root of unity w: a power of two up to 32.
    order: u32,
    cosets: u32,
    valuation: u32,
    stamp_rounds: u32,
}

@group(0) @binding(0) var<storage, read> header: Header;
// For each prime: itself, its inverse modulo R, R^2 modulo it, g, w, and the values, by j and then by t with its bits reversed.
@group(0) @binding(1) var<storage, read> moduli: array<u32>;
@group(0) @binding(2) var<storage, read_write> results: array<u32>;

var<private> roots: array<u32, 32>;
var<private> nodes: array<u32, 200>;
var<private> terms: array<u32, 200>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= header.invocations {
        return;
    }
    let order = header.order;
    let count = header.cosets;
    let r = id.x % order;
    let base = id.x / order * (5u + order * count);
    prime = moduli[base];
    inverse = moduli[base + 1u];
    let r_squared = moduli[base + 2u];
    let one = mul(r_squared, 1u);
    let g = mul(moduli[base + 3u], r_squared);
    let back = mul_power(one, g, prime - 2u);
    let ratio = mul_power(one, g, order);
    let exponent = header.valuation + r;

    let turn = mul_power(one, mul(moduli[base + 4u], r_squared), (order - exponent % order) % order);
    var root = one;
    for (var t = 0u; t < order; t++) {
        roots[(reverseBits(t) >> 1u) >> (31u - countTrailingZeros(order))] = root;
        root = mul(root, turn);
    }
    let step = mul_power(one, back, exponent);
    var twist = one;
    var node = one;
    for (var j = 0u; j < count; j++) {
        var sum = 0u;
        for (var t = 0u; t < order; t++) {
            sum = add(sum, mul(moduli[base + 5u + j * order + t], roots[t]));
        }
        terms[j] = mul(sum, twist);
        nodes[j] = node;
        twist = mul(twist, step);
        node = mul(node, ratio);
    }

    var divisor = mul(order, r_squared);
    for (var k = 0u; k < count; k++) {
        for (var j = count - 1u; j > k; j--) {
            terms[j] = sub(terms[j], mul(nodes[k], terms[j - 1u]));
        }
        if k > 0u {
            divisor = mul(divisor, mul(nodes[k - 1u], sub(nodes[k], one)));
        }
        terms[k] = mul_power(terms[k], divisor, prime - 2u);
    }
    for (var k = count - 1u; k > 0u; k--) {
        for (var j = k; j < count; j++) {
            terms[j - 1u] = sub(terms[j - 1u], mul(nodes[k - 1u], terms[j]));
        }
    }

    let shrink = mul_power(one, back, order);
    var scale = step;
    for (var k = 0u; k < count; k++) {
        terms[k] = select(mul(terms[k], scale), UNDEFINED, divisor == 0u || g == 0u);
        scale = mul(scale, shrink);
    }
    let done = stamp(header.stamp_rounds);
    for (var k = 0u; k < count; k++) {
        results[(id.x / order * count + k) * order + r] = terms[k] | done;
    }
}
