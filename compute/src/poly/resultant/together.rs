//! Modular images from the threads and a GPU at once.
//!
//! Both draw on one debt of bits: the threads pay in groups of wide primes, and the GPU in batches of narrow ones, sized by
//! its measured rate. The threads never count on what the GPU has not delivered, so a slow or lost one holds nothing up.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use acnode_shaders::Gpu;
use acnode_shaders::images::{Images, Pace};
use rayon::prelude::*;

use super::gpu::GpuProblem;
use super::{Image, Problem, images};
use crate::arith::field::LANES;
use crate::arith::simd::InstructionSet;
use crate::arith::{Prime, PrimeSize};
use crate::backend::Shared;
use crate::context::GpuTicket;
use crate::{Context, Result, Stage};

/// The share of the threads' rate below which a GPU is not worth what serving it costs them.
const LEAST_SHARE: f64 = 0.25;
/// A job that the threads finish sooner is over before a GPU could answer.
const ROUND_TRIP_SECONDS: f64 = 0.002;

#[derive(Default)]
struct Account {
    images: Vec<Image>,
    /// Of the images, and of the groups on which threads are working.
    paid: f64,
    promised: f64,
    /// The images from the GPU.
    from_gpu: usize,
}

struct Debt {
    bits: f64,
    account: Mutex<Account>,
    is_settled: Arc<AtomicBool>,
}

fn bits_of(primes: impl Iterator<Item = Prime>) -> f64 {
    primes.map(|prime| (prime.value as f64).log2()).sum()
}

impl Debt {
    fn account(&self) -> MutexGuard<'_, Account> {
        self.account.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn pay(&self, images: Vec<Image>) -> MutexGuard<'_, Account> {
        let mut account = self.account();
        account.paid += bits_of(images.iter().map(|image| image.0));
        account.images.extend(images);
        self.is_settled.fetch_or(account.paid > self.bits, Relaxed);
        account
    }

    /// Whether a group of primes is still needed.
    fn promise(&self, bits: f64) -> bool {
        let mut account = self.account();
        let is_needed = account.paid + account.promised <= self.bits;
        account.promised += if is_needed { bits } else { 0.0 };
        is_needed
    }
}

/// Ends the GPU's part when the threads leave, for whatever reason.
struct Settling(Arc<AtomicBool>);

impl Drop for Settling {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// What the thread that serves the GPU needs.
struct Helper {
    problem: GpuProblem,
    debt: Arc<Debt>,
    ticket: GpuTicket,
    /// The bits a second of all threads together.
    threads_rate: f64,
}

impl Helper {
    /// The GPU's bits a second, once they are known.
    fn rate(&self, gpu: &Gpu) -> Option<f64> {
        Some(gpu.rate()? / self.problem.products_per_prime() * f64::from(PrimeSize::Narrow.bits()))
    }

    fn is_too_slow(&self, gpu: &Gpu) -> bool {
        self.rate(gpu).is_some_and(|rate| rate < LEAST_SHARE * self.threads_rate)
    }

    fn help(&self, devices: &Shared) -> Option<()> {
        let gpu = &devices.opened_gpu()?;
        Images::prepare(gpu).inspect_err(|error| devices.give_up(gpu, error)).ok()?;
        let stop = || self.debt.is_settled.load(Relaxed) || self.ticket.is_cancelled() || self.is_too_slow(gpu);
        let mut used = 0;
        while !stop() {
            // What it can do by the time that the threads have done the rest.
            let share = self.rate(gpu).map_or(0.0, |rate| rate / (rate + self.threads_rate));
            let owed = self.debt.bits - self.debt.account().paid;
            let count = ((share * owed / 30.9).ceil() as usize)
                .max(1)
                .next_multiple_of(self.problem.granularity())
                .min(self.problem.most_primes());
            let (primes, pace) =
                (PrimeSize::Narrow.primes(used..used + count), Pace { is_cautious: true, stop: &stop });
            let images = self.ticket.run(Stage::Images, gpu, devices, || self.problem.images(gpu, &primes, pace))?;
            self.debt.pay(images).from_gpu += count;
            used += count;
        }
        Some(())
    }
}

/// The threads' images, until the debt is settled.
fn pay_on_threads(problem: &Problem, debt: &Debt, set: InstructionSet, context: &Context) -> Result<()> {
    let (working, mut used) = (context.until(debt.is_settled.clone()), 0);
    // Ends: the only primes that give no image divide a leading coefficient.
    while !debt.is_settled.load(Relaxed) {
        let count = (((debt.bits - debt.account().paid) / 49.9) as usize + 1).next_multiple_of(LANES);
        context.begin(Stage::Images, count * problem.grid.points());
        PrimeSize::Wide.primes(used..used + count).par_chunks(LANES).for_each(|primes| {
            let bits = bits_of(primes.iter().copied());
            if debt.promise(bits) {
                let found = images::images(problem, primes, set, &working).unwrap_or_default();
                debt.pay(found).promised -= bits;
            }
        });
        context.check()?;
        (used, debt.account().promised) = (used + count, 0.0);
    }
    Ok(())
}

/// Images to `bits`, and whether the GPU gave any. `None` if the job is one for the threads alone.
pub fn images(
    problem: &Problem,
    bits: f64,
    set: InstructionSet,
    context: &Context,
) -> Result<Option<(Vec<Image>, bool)>> {
    let (devices, threads) = (context.devices(), rayon::current_num_threads() as f64);
    let (group_bits, coset_products) =
        (f64::from(PrimeSize::Wide.bits()) * LANES as f64, (problem.grid.order * problem.products_per_point()) as f64);
    let seconds = |product_seconds: f64| {
        bits / group_bits * problem.grid.cosets as f64 * coset_products * product_seconds / threads
    };
    if seconds(images::PRODUCT_SECONDS) < ROUND_TRIP_SECONDS || !devices.may_share(seconds(images::PRODUCT_SECONDS)) {
        return Ok(None);
    }
    let product_seconds = devices.product_seconds(|| {
        let (primes, start) = (PrimeSize::Wide.primes(0..LANES), Instant::now());
        images::values(problem, &primes.as_chunks().0[0], &(0..1), set, &context.quiet())?;
        Ok(start.elapsed().as_secs_f64() / coset_products)
    })?;
    let Some(own) = GpuProblem::new(problem) else { return Ok(None) };
    let debt = Arc::new(Debt { bits, account: Mutex::default(), is_settled: Arc::default() });
    let helper = Helper {
        problem: own,
        debt: debt.clone(),
        ticket: context.gpu_ticket(),
        threads_rate: bits / seconds(product_seconds),
    };
    if devices.gpu().is_some_and(|gpu| helper.is_too_slow(&gpu)) {
        return Ok(None);
    }
    let _settling = Settling(debt.is_settled.clone());
    devices.serve(move |devices| helper.help(devices).unwrap_or_default());
    pay_on_threads(problem, &debt, set, context)?;
    let Account { images, from_gpu, .. } = std::mem::take(&mut *debt.account());
    Ok(Some((images, from_gpu > 0)))
}

#[cfg(test)]
mod tests {
    use acnode_shaders::Adapters;

    use super::*;
    use crate::poly::resultant::{bounds, lift, resultant};
    use crate::{Backend, random};

    /// The threads are said to be idle, so that even a software adapter is given its share.
    #[test]
    fn wide_and_narrow_images_together_give_the_resultant() {
        let mut rng = fastrand::Rng::with_seed(17);
        let [a, b] =
            [(); 2].map(|()| crate::poly::Bivariate::new((0..6).map(|_| random::poly(&mut rng, 7, 200)).collect()));
        let (problem, context) = (Problem::new(&a, &b, 0).unwrap(), Context::for_window(Backend::Gpu));
        context.adopt(Gpu::new(Adapters::Any).unwrap());
        let bits = bounds::coefficient_bits(&a, &b, 0) + 1.0;
        let debt = Arc::new(Debt { bits: bits / 2.0, account: Mutex::default(), is_settled: Arc::default() });
        let helper = Helper {
            problem: GpuProblem::new(&problem).unwrap(),
            debt: debt.clone(),
            ticket: context.gpu_ticket(),
            threads_rate: 1e-9,
        };
        assert_eq!(helper.help(context.devices()), Some(()));
        let debt = Debt { bits, account: std::mem::take(&mut *debt.account()).into(), is_settled: Arc::default() };
        pay_on_threads(&problem, &debt, InstructionSet::best(), &context).unwrap();

        let Account { images, from_gpu, .. } = &*debt.account();
        assert!(*from_gpu > 30 && (8..40).contains(&(images.len() - from_gpu)), "{from_gpu} of {}", images.len());
        let mut coefficients = vec![rug::Integer::new(); problem.grid.points()];
        lift(images, &mut coefficients, &context).unwrap();
        assert_eq!(crate::poly::Poly::new(coefficients), resultant(&a, &b, &Context::default()).unwrap());
    }
}
