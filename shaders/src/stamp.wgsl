// The top bit, if loops still run to their end. A driver that limits loops cuts short every later one too, so an
// invocation that calls this last and gets the bit has done all its work. `rounds` is 3, but no compiler knows that.
fn stamp(rounds: u32) -> u32 {
    var state = 1u;
    for (var round = 0u; round < rounds; round++) {
        state = state * state + 1u;
    }
    return select(0u, 0x80000000u, state == 26u);
}
