use std::collections::BTreeSet;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::*;
use crate::poly::{Bivariate, Poly};
use crate::{Analysis, Error, Polynomial, Real, Result, Stage, random};

/// Runs `work` as the leader of two workers that get every unit as bytes. Returns the stages that they ran too.
fn on_cluster<T: Send>(devices: [&Context; 3], work: impl FnOnce(&Context) -> T + Send) -> (T, BTreeSet<Stage>) {
    let mut board = Board::new(2);
    board.sends_everything = true;
    let (board, contexts) = (Arc::new(board), devices.map(Context::next_job));
    let mut workers = [1, 2].map(|rank| Worker::new(&contexts[rank]).with::<Countdown>());
    // A pool of its own, since the leader's threads sleep while the workers' must run.
    let (leader, pool) = (lead(&contexts[0], board.clone()), rayon::ThreadPoolBuilder::new().num_threads(2).build());
    let result = std::thread::scope(|scope| {
        let leading = scope.spawn(|| pool.unwrap().install(|| work(&leader)));
        while !leading.is_finished() {
            let orders = [(0, false), (1, false), (1, true)]
                .map(|(rank, ahead)| board.order(rank, ahead).map(|order| workers[rank].accept(&order).unwrap()));
            orders.into_iter().rev().flatten().for_each(|batch| board.deliver(&batch()).unwrap());
            std::thread::park_timeout(Duration::from_micros(50));
        }
        leading.join().unwrap()
    });
    (result, contexts[1..].iter().flat_map(Context::timeline).map(|task| task.stage).collect())
}

fn describe(polynomial: &Polynomial, context: &Context) -> String {
    let analysis = Analysis::new(polynomial, context).unwrap();
    let pair = |x: &Real, y: &Real| [x, y].map(|number| number.to_decimal(40));
    let points =
        analysis.critical_points().iter().map(|p| (pair(&p.x, &p.y), p.singular, p.below, p.above, p.component));
    let starts = analysis.stripes().iter().flat_map(|stripe| &stripe.starting_points);
    format!("{:?} {:?}", points.collect::<Vec<_>>(), starts.map(|p| (pair(&p.x, &p.y), p.ends)).collect::<Vec<_>>())
}

#[test]
fn an_analysis_is_that_of_one_process() {
    let mut rng = fastrand::Rng::with_seed(80);
    let names = || ["x", "y"].map(String::from);
    let drawn =
        (0..12).map(|case| Polynomial::new(names(), 1.into(), [(random::bivariate(&mut rng, 2 + case % 6, 6, 8), 1)]));
    let awkward = [
        "x^2 = (y^2 - 2)^3",
        "x (y^2 - 2) = 1",
        "(x^2 - 2)^2 + (y^2 - 3)^2",
        "(y^2 - 3)(x^2 + y^2 - 3)(x - y)(x + 2y - 1)(x^2 - y)(x y - 1)",
        "x^2 = y^20 - 2 (1000 y - 1)^2",
    ];
    let (cpu, mut stages) = (Context::default(), BTreeSet::new());
    for polynomial in drawn.chain(awkward.map(|text| text.parse().unwrap())) {
        let (found, ran) = on_cluster([&cpu; 3], |context| describe(&polynomial, context));
        assert_eq!(found, describe(&polynomial, &cpu), "{polynomial}");
        stages.extend(ran);
    }
    assert_eq!(stages, [Stage::Images, Stage::Remaindering, Stage::Isolation, Stage::Lifting].into());
}

fn resultants_agree(devices: [&Context; 3]) {
    let mut rng = fastrand::Rng::with_seed(81);
    // The first prime of either size divides a leading coefficient, and so has to be dropped.
    let unlucky =
        [crate::arith::PrimeSize::Wide, crate::arith::PrimeSize::Narrow].map(|size| size.primes(0..1)[0].value);
    for bits in [3, 200, 3000] {
        let rows = (0..5).map(|_| random::poly(&mut rng, 30, bits));
        let a = Bivariate::new(rows.chain([Poly::constant(unlucky[0]).scaled(&unlucky[1].into())]).collect());
        for b in [a.x_derivative(), random::bivariate(&mut rng, 4, 9, bits)] {
            let (found, _) = on_cluster(devices, |context| poly::resultant::resultant(&a, &b, context));
            assert_eq!(found, poly::resultant::resultant(&a, &b, &Context::default()));
        }
    }
}

#[test]
fn a_resultant_is_that_of_one_process() {
    resultants_agree([&Context::default(); 3]);
}

#[cfg(feature = "gpu")]
#[test]
fn ranks_with_and_without_a_gpu_share_a_resultant() {
    let (gpu, cpu) = (Context::new(crate::Backend::Gpu).unwrap(), Context::default());
    resultants_agree([&gpu, &gpu, &cpu]);
    resultants_agree([&cpu, &gpu, &cpu]);
    assert_eq!(gpu.gpu_failure(), None);
}

/// A unit n leaves two units n - 1, down to 0.
#[derive(Serialize, Deserialize)]
struct Countdown {
    fails_at: Option<u32>,
    panics_at: Option<u32>,
}

impl Work for Countdown {
    type Unit = u32;
    type Output = u32;
    const STAGE: Stage = Stage::Checking;

    fn cost(&self, _: &u32) -> f64 {
        1e-3
    }

    fn run(&self, unit: u32, rest: &mut Vec<u32>, _: &Context) -> Result<u32> {
        assert_ne!(Some(unit), self.panics_at);
        rest.extend(unit.checked_sub(1).iter().flat_map(|&less| [less; 2]));
        if Some(unit) == self.fails_at { Err(Error::Limit("too far".into())) } else { Ok(unit) }
    }
}

#[test]
fn every_unit_runs_once_and_a_failure_arrives_as_it_is() {
    let count = |fails_at, context: &Context| {
        Countdown { fails_at, panics_at: None }.share(vec![8], context).map(|outputs| outputs.len())
    };
    let cpu = Context::default();
    for (fails_at, expected) in [(None, Ok(511)), (Some(3), Err(Error::Limit("too far".into())))] {
        assert_eq!(count(fails_at, &cpu), expected);
        assert_eq!(on_cluster([&cpu; 3], |context| count(fails_at, context)).0, expected);
    }
    cpu.cancel();
    assert_eq!(count(None, &cpu), Err(Error::Cancelled));
}

#[test]
#[should_panic(expected = "left != right")]
fn a_panic_in_a_unit_reaches_the_caller() {
    drop(Countdown { fails_at: None, panics_at: Some(2) }.share(vec![8], &Context::default()));
}

#[test]
fn a_foreign_message_is_refused() {
    let mut worker = Worker::new(&Context::default());
    for message in [&[][..], &[0, 0, 99, 0], &[0, 0, 1, 0, 0], &[0, 0, 1, 1, 255]] {
        assert!(worker.accept(message).is_err());
    }
    assert_eq!(Board::new(1).deliver(&[]), Err(Garbled));
}
