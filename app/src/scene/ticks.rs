//! Round numbers along an axis, exact at any depth. Long ones are written as an offset and short differences.

use acnode_compute::View;
use rug::{Integer, Rational};

use super::style::Style;
use crate::document::Layers;
use crate::notation;
use crate::numbers::{self, round_step};

pub struct Tick {
    /// Pixels from the lower bound.
    pub distance: f64,
    /// Only every few ticks have one.
    pub label: Option<String>,
}

pub struct Ticks {
    pub ticks: Vec<Tick>,
    /// What to add to every label.
    pub offset: Option<Rational>,
}

/// Labels have at most this many significant digits.
const DIGITS: u32 = 6;

/// The multiple of the largest power of ten from `low` to `high`.
fn roundest(low: &Integer, high: &Integer) -> Integer {
    let mut best = low.clone();
    let mut unit = Integer::from(10);
    loop {
        let candidate = high.clone().div_rem_floor(unit.clone()).0 * &unit;
        if candidate < *low || best == 0 {
            return best;
        }
        (best, unit) = (candidate, unit * 10);
    }
}

impl Ticks {
    /// Along each axis.
    pub fn of_view(view: &View, layers: Layers, style: Style) -> [Self; 2] {
        let pixels = view.pixel_size();
        [(view.x(), layers.pi_x, &pixels[0]), (view.y(), layers.pi_y, &pixels[1])].map(|(bounds, in_pi, pixel)| {
            // Labels with a power of ten need more room.
            let room = if !(-6..3).contains(&numbers::decade(pixel)) {
                105.0
            } else if style.is_print {
                36.0
            } else {
                70.0
            };
            let in_pi = in_pi.then(|| Self::in_pi(bounds, pixel, room * style.scale)).flatten();
            in_pi.unwrap_or_else(|| Self::new(bounds, pixel, room * style.scale))
        })
    }

    /// At multiples of π, unless those would be long.
    fn in_pi(bounds: &[Rational; 2], pixel: &Rational, spacing: f64) -> Option<Self> {
        let [low, high, pixel] = [&bounds[0], &bounds[1], pixel].map(|value| value.to_f64() / std::f64::consts::PI);
        let least =
            Some(spacing * pixel).filter(|least| (0.03..1e3).contains(least) && low.abs().max(high.abs()) < 1e5)?;
        let fraction = [12, 6, 4, 2].into_iter().find(|&parts| 1.0 / f64::from(parts) >= least);
        let step =
            fraction.map_or_else(|| round_step(&numbers::exact(least.max(1.0))), |parts| Rational::from((1, parts)));
        let half = step.to_f64() / 2.0;
        let tick = |count: i64| {
            let label = (count % 2 == 0).then(|| match (step.clone() * (count / 2)).to_string() {
                zero if zero == "0" => zero,
                text => {
                    let (above, below) = text.split_at(text.find('/').unwrap_or(text.len()));
                    format!(
                        "{}π{below}",
                        if above.trim_start_matches('-') == "1" { &above[..above.len() - 1] } else { above }
                    )
                    .replace('-', "−")
                }
            });
            Tick { distance: (count as f64 * half - low) / pixel, label }
        };
        Some(Self {
            ticks: ((low / half).floor() as i64..=(high / half).ceil() as i64).map(tick).collect(),
            offset: None,
        })
    }

    /// With labels at least `spacing` pixels apart.
    fn new(bounds: &[Rational; 2], pixel: &Rational, spacing: f64) -> Self {
        let step = round_step(&(numbers::exact(spacing) * pixel));
        let parts = if step == numbers::power_of_ten(numbers::decade(&step)) * 2 { 4 } else { 5 };
        let steps = bounds.each_ref().map(|bound| Rational::from(bound / &step));
        let first = steps[0].clone().floor().into_numer_denom().0;
        let count = (steps[1].clone().ceil() - &first).numer().to_u32_wrapping();
        let is_long = first.clone().abs() >= 10u32.pow(DIGITS - 1);
        let origin =
            if is_long { roundest(&(first.clone() + 1), &(first.clone() + count.max(2) - 1)) } else { Integer::new() };
        let (start, stride) = ((Rational::from(&first) - &steps[0]).to_f64(), Rational::from(&step / pixel).to_f64());
        let tick = |k: u32| {
            let label = k.is_multiple_of(parts).then(|| {
                let value = step.clone() * (Integer::from(&first - &origin) + k / parts);
                format!("{}{}", if is_long && value > 0 { "+" } else { "" }, notation::number(&numbers::text(&value)))
            });
            Tick { distance: (start + f64::from(k) / f64::from(parts)) * stride, label }
        };
        Self { ticks: (0..=count * parts).map(tick).collect(), offset: is_long.then(|| step.clone() * &origin) }
    }
}

#[cfg(test)]
mod tests {
    use acnode_compute::parse_number;

    use super::*;

    fn labels(low: &str, high: &str) -> (Vec<String>, Option<String>) {
        let bounds = [low, high].map(|bound| parse_number(bound).unwrap());
        let ticks = Ticks::new(&bounds, &(Rational::from(&bounds[1] - &bounds[0]) / 400), 100.0);
        let inside = ticks.ticks.into_iter().filter(|tick| (0.0..=400.0).contains(&tick.distance));
        (inside.filter_map(|tick| tick.label).collect(), ticks.offset.as_ref().map(numbers::text))
    }

    #[test]
    fn multiples_of_pi_are_in_lowest_terms() {
        let ticks = Ticks::in_pi(&[-4, 5].map(Rational::from), &(1, 50).into(), 70.0).unwrap().ticks;
        let inside = ticks.into_iter().filter(|tick| (0.0..=450.0).contains(&tick.distance));
        assert_eq!(inside.filter_map(|tick| tick.label).collect::<Vec<_>>(), ["−π", "−π/2", "0", "π/2", "π", "3π/2"]);
    }

    #[test]
    fn deep_ticks_have_an_offset_and_short_labels() {
        assert_eq!(labels("-1.1", "0.9"), (["−1", "−0.5", "0", "0.5"].map(String::from).into(), None));
        assert_eq!(labels("1e-300/2", "4.5e-300").0, ["10⁻³⁰⁰", "2×10⁻³⁰⁰", "3×10⁻³⁰⁰", "4×10⁻³⁰⁰"]);
        let (labels, offset) = labels("-0.6 - 1.5e-100", "-0.6 + 2.5e-100");
        assert_eq!(labels, ["−10⁻¹⁰⁰", "0", "+10⁻¹⁰⁰", "+2×10⁻¹⁰⁰"]);
        assert_eq!(offset.as_deref(), Some("-0.6"));
    }
}
