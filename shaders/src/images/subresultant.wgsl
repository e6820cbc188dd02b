// A team of invocations takes one prime and one point. It evaluates two polynomials there, and computes a principal
// subresultant coefficient of the results. Their coefficients are in the workgroup's memory, which its teams share.
//
// Let D(a, b) be the determinant for the formal degrees n >= m > j, and α and β the top coefficients. Then
//     D(a, b) = (-1)^(m - j) β^(1 - (m - j)) D(β a - α x^(n - m) b, b), with n - 1 for n, if β is not zero;
//     D(a, b) = α D(a, b), with m - 1 for m, if it is;
//     D(a, b) = (-1)^((n - j)(m - j)) D(b, a); and D(a, b) = β^(n - j) for m = j.
// Each step lowers n + m by one. So all teams take equally many, however their remainders fall, and no point fails.

struct Header {
    // The first pair of a prime and a point of this dispatch, and the number of all pairs.
    first: u32,
    pairs: u32,
    // For each prime.
    points: u32,
    // The points of a coset, and the first coset.
    order: u32,
    first_coset: u32,
    // The teams of a workgroup: a power of two.
    teams: u32,
    // The words of each prime.
    stride: u32,
    // The coefficients in x of the first polynomial, of both, and of those that have to be evaluated. Any others are
    // those of the first one's derivative.
    first_length: u32,
    both_lengths: u32,
    evaluated: u32,
    index: u32,
    stamp_rounds: u32,
    // Where each evaluated coefficient begins among a prime's words, and where the last one ends.
    starts: array<u32>,
}

@group(0) @binding(0) var<storage, read> header: Header;
// For each prime: itself, its inverse modulo R, R^2 modulo it, g, w, and the terms of the coefficients, ascending.
@group(0) @binding(1) var<storage, read> moduli: array<u32>;
// By prime, then by coset j, then by t with its bits reversed: the value at g^(j + 1) w^t.
@group(0) @binding(2) var<storage, read_write> values: array<u32>;

// By coefficient and then by team, so that neighbouring invocations use neighbouring words.
var<workgroup> work: array<u32, 4088>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let teams = header.teams;
    let team = lane & (teams - 1u);
    let member = lane / teams;
    let members = 64u / teams;
    let pair = header.first + group.x * teams + team;
    let base = min(pair, header.pairs - 1u) / header.points * header.stride;
    let point = pair % header.points;
    prime = moduli[base];
    inverse = moduli[base + 1u];
    let r_squared = moduli[base + 2u];
    let one = mul(r_squared, 1u);
    let turn = (reverseBits(point) >> 1u) >> (31u - countTrailingZeros(header.order));
    let shift = mul_power(one, mul(moduli[base + 3u], r_squared), header.first_coset + point / header.order + 1u);
    let y = mul_power(shift, mul(moduli[base + 4u], r_squared), turn);

    for (var row = member; row < header.evaluated; row += members) {
        let start = header.starts[row];
        var sum = 0u;
        for (var term = header.starts[row + 1u]; term > start; term--) {
            sum = add(mul(sum, y), moduli[base + term - 1u]);
        }
        sum = mul(sum, r_squared);
        work[row * teams + team] = sum;
        if row > 0u && header.evaluated < header.both_lengths {
            work[(header.first_length + row - 1u) * teams + team] = mul(sum, mul(row, r_squared));
        }
    }

    let j = header.index;
    var a = team;
    var b = header.first_length * teams + team;
    var n = header.first_length - 1u;
    var m = header.both_lengths - header.first_length - 1u;
    var numerator = one;
    var denominator = one;
    // The product of the β so far. Each later fall of m that leaves it above j brings it into the denominator.
    var scale = one;
    var negative = 0u;
    for (var step = 2u * j + 2u; step < header.both_lengths; step++) {
        workgroupBarrier();
        let alpha = work[a + n * teams];
        let beta = work[b + m * teams];
        let before = m;
        if m == j {
            numerator = mul(numerator, beta);
            n--;
        } else if beta == 0u {
            numerator = mul(numerator, alpha);
            m--;
        } else {
            let weight = sub(0u, alpha);
            let gap = (n - m) * teams;
            let end = n * teams;
            for (var i = member * teams; i < end; i += 64u) {
                work[a + i] = mul_add(beta, work[a + i], select(0u, weight, i >= gap), work[b + max(i, gap) - gap]);
            }
            scale = mul(scale, beta);
            negative ^= m - j;
            n--;
            if n < m {
                // One of n - j and m - j is even, so the sign stays.
                let other = a;
                a = b;
                b = other;
                n = m;
                m--;
            }
        }
        denominator = select(denominator, mul(denominator, scale), m < before && m > j);
    }
    let value = mul(mul_power(numerator, denominator, prime - 2u), 1u);
    if member == 0u && pair < header.pairs {
        values[pair] = select(value, sub(0u, value), (negative & 1u) == 1u) | stamp(header.stamp_rounds);
    }
}
