// Arithmetic modulo a prime below 2^31, in Montgomery form with R = 2^32.

var<private> prime: u32;
// Of the prime, modulo R.
var<private> inverse: u32;

fn sub(a: u32, b: u32) -> u32 {
    return min(a - b, a - b + prime);
}

fn add(a: u32, b: u32) -> u32 {
    return min(a + b, a + b - prime);
}

fn mul(a: u32, b: u32) -> u32 {
    return sub(high_product(a, b), high_product(a * b * inverse, prime));
}

// a b + c d, with one reduction.
fn mul_add(a: u32, b: u32, c: u32, d: u32) -> u32 {
    return sub(high_sum(a, b, c, d), high_product((a * b + c * d) * inverse, prime));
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
