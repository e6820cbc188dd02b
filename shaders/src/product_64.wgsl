// The high half of a product, on adapters with 64-bit integers.
fn high_product(a: u32, b: u32) -> u32 {
    return u32((u64(a) * u64(b)) >> 32u);
}

// The high half of a b + c d, which must be below 2^64.
fn high_sum(a: u32, b: u32, c: u32, d: u32) -> u32 {
    return u32((u64(a) * u64(b) + u64(c) * u64(d)) >> 32u);
}
