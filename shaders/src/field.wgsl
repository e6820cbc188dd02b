// Arithmetic modulo a prime below 2^31, in Montgomery form with R = 2^32.

// Stands for a result that would need a division by zero.
const UNDEFINED = 0x7fffffffu;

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

fn mul_power(factor: u32, base: u32, exponent: u32) -> u32 {
    var product = factor;
    var square = base;
    for (var rest = exponent; rest > 0u; rest >>= 1u) {
        product = select(product, mul(product, square), (rest & 1u) == 1u);
        square = mul(square, square);
    }
    return product;
}
