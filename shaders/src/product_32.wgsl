// The high half of a product, from 16-bit halves, since WGSL has no widening multiplication.
fn high_product(a: u32, b: u32) -> u32 {
    let low = (a & 0xffffu) * (b & 0xffffu);
    let first = (a >> 16u) * (b & 0xffffu) + (low >> 16u);
    let second = (a & 0xffffu) * (b >> 16u) + (first & 0xffffu);
    return (a >> 16u) * (b >> 16u) + (first >> 16u) + (second >> 16u);
}

// The high half of a b + c d, which must be below 2^64.
fn high_sum(a: u32, b: u32, c: u32, d: u32) -> u32 {
    return high_product(a, b) + high_product(c, d) + u32(a * b + c * d < a * b);
}
