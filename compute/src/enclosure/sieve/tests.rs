use rug::Float;

use super::{Grid, LANES, Program};
use crate::arith::simd::InstructionSet;
use crate::enclosure::interval::{Interval, Signs};
use crate::enclosure::machine::Machine;
use crate::enclosure::pieces::Pieces;
use crate::{Context, Formula, Values};

const FUNCTIONS: &str = "sin(x); cos(x); tan(x); arcsin(x); arccos(x); arctan(x); sinh(x); cosh(x); tanh(x); arsinh(x); \
    arcosh(x); artanh(x); exp(x); ln(x); floor(x); ceil(x); round(x); mod(x, 0.7); erf(x); gamma(x); sqrt(x); cbrt(x); \
    x^(1/4); x^7; x^-2; x^x; 2^x; atan2(x, -1); atan2(1, x); sinc(x); |x|; sgn(x); min(x, 1 - x); {x < 1: x, x > 2: -x}";

/// Multiples of π/2 and of 1/2, and every size from the subnormal to the huge.
fn awkward(rng: &mut fastrand::Rng) -> f32 {
    let size = match rng.u8(..6) {
        0 => f32::from(rng.u8(..9)) / 2.0,
        1 => f32::from(rng.u8(..)) * std::f32::consts::FRAC_PI_2,
        2 => f32::from_bits(rng.u32(..1e30f32.to_bits())),
        3 => f32::from_bits(rng.u32(..1 << 24)),
        _ => rng.f32() * 4.0,
    };
    if rng.bool() { size } else { -size }
}

/// The sign of f(x) - y is asked where y is at the value of f, and a little beside it. That tries both bounds.
fn check(cases: usize, run: impl Fn(&Program, Grid) -> [u32; LANES]) {
    let mut rng = fastrand::Rng::with_seed(7);
    for text in FUNCTIONS.split("; ") {
        let formula = Formula::with_values(&format!("y = {text}"), &Values::new()).unwrap();
        let Pieces { mut tape, curves, .. } = Pieces::new(&formula, &Values::new(), &Context::default()).unwrap();
        let (value, height) = (curves[0].coordinates[1], tape.add(crate::enclosure::tape::Operation::Input(1)));
        let difference = tape.difference(value, height);
        let (program, steps) = (Program::new(&tape, &[difference]), tape.program(&[difference]));
        let (mut machine, mut decided) = (Machine::<Float>::new(&tape, 300), 0);
        let mut exactly = |point: [Float; 2]| {
            point.into_iter().enumerate().for_each(|(axis, at)| machine.set(axis, Interval::point(at)));
            machine.run(&steps);
            (machine.values[value].low.to_f32().clamp(-1e30, 1e30), machine.values[difference].signs())
        };
        for _ in 0..cases {
            let x = awkward(&mut rng);
            let y = exactly([x, 0.0].map(|at| Float::with_val(300, at))).0;
            let rise = (y.abs() + 1e-3) * [1e-7, 1e-5, 1e-3, 0.1][rng.usize(..4)];
            let grid =
                Grid { origin: [x, y - 2.0 * rise], step: [[0.0, 1e-3, awkward(&mut rng)][rng.usize(..3)], rise] };
            for (lane, word) in run(&program, grid).into_iter().enumerate() {
                let at = |axis: usize, cell: usize| {
                    Float::with_val(300, grid.step[axis]) * (cell as f64 + [0.0, 1.0, 0.3][lane % 3])
                        + grid.origin[axis]
                };
                let (found, signs) = (Signs(word as u8), exactly([at(0, lane % 4), at(1, lane / 4)]).1);
                assert!(signs.meets(found), "{text} on {grid:?}, cell {lane}: {found:?} and not {signs:?}");
                decided += usize::from(found.is_decided());
            }
        }
        assert!(decided > 0 || text == "gamma(x)", "{text}");
    }
}

#[test]
fn the_lanes_allow_the_sign_that_mpfr_computes() {
    for &set in InstructionSet::available() {
        check(150, |program, grid| program.run(grid, set, &mut Vec::new()));
    }
}

#[cfg(feature = "gpu")]
#[test]
fn the_shader_allows_the_sign_that_mpfr_computes() {
    let gpu = acnode_shaders::Gpu::new(acnode_shaders::Adapters::Any).unwrap();
    check(100, |program, Grid { origin, step }| {
        let sieve = acnode_shaders::sieve::Sieve { program: &program.words(), origin, step, size: [4, 4] };
        sieve.run(&gpu, &|| false).unwrap().try_into().unwrap()
    });
}
