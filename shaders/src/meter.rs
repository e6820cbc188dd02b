//! What a device has been asked to do, and how fast it has turned out to be.

use std::time::Duration;

/// The workgroups that fill a large GPU several times over.
const FULL: usize = 2048;
/// The workgroups of the first dispatch on a device that may be very slow.
const PROBE: usize = 16;
/// The seconds that a dispatch aims at. A frame of the window may have to wait for one.
const SLICE: f64 = 0.01;
/// The products of one dispatch. At a billion a second, which no GPU is below, drivers allow twice as many.
const MOST_PRODUCTS: usize = 1 << 30;
/// In a shorter dispatch, latency hides the rate.
const TELLING: Duration = Duration::from_millis(5);

/// Sums since the device was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Of compute kernels.
    pub dispatches: usize,
    /// In all dispatches.
    pub workgroups: usize,
    /// The times that the host waited for the device.
    pub waits: usize,
    /// Bytes.
    pub uploaded: usize,
    /// Bytes.
    pub downloaded: usize,
}

#[derive(Debug, Default)]
pub struct Meter {
    pub counts: Counts,
    /// Modular products a second, once a dispatch has told.
    pub rate: Option<f64>,
    /// The products of the largest dispatch that was too short to tell.
    probed: usize,
}

impl Meter {
    /// The workgroups of the next dispatch, if each takes so many products. A `cautious` start is small.
    pub fn workgroups(&self, products: usize, cautious: bool) -> usize {
        let wanted = match self.rate {
            Some(rate) => ((rate * SLICE) as usize / products).max(FULL),
            None if cautious => (8 * self.probed / products).clamp(PROBE, FULL),
            None => FULL,
        };
        wanted.min(MOST_PRODUCTS / products).clamp(1, 65_535 / 2)
    }

    pub fn record(&mut self, workgroups: usize, products: usize, time: Duration) {
        let rate = (workgroups * products) as f64 / time.as_secs_f64();
        if time >= TELLING || workgroups >= FULL {
            self.rate = Some(self.rate.map_or(rate, |earlier| earlier.midpoint(rate)));
        } else {
            self.probed = self.probed.max(workgroups * products);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dispatches_grow_until_they_tell_the_rate_and_then_follow_it() {
        let (mut meter, mut sizes) = (Meter::default(), Vec::new());
        for _ in 0..6 {
            let workgroups = meter.workgroups(100_000, true);
            // A device with 10^11 products a second, and a latency of 0.2 ms.
            meter.record(workgroups, 100_000, Duration::from_secs_f64(2e-4 + workgroups as f64 * 1e-6));
            sizes.push(workgroups);
        }
        assert_eq!(sizes[..4], [16, 128, 1024, 2048]);
        assert!((9000..10_000).contains(&sizes[5]), "{sizes:?}");
        assert_eq!(meter.workgroups(1 << 28, false), 4);
    }
}
