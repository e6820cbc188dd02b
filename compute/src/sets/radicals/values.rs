//! What a term is on one cell: a product of powers of elements. Each is formed once, however many cells have it.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::ring::{Element, Ring, Symbol};
use crate::poly::Bivariate;
use crate::{Context, Error, Result, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ElementId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ValueId(usize);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Value {
    pub scale: Rational,
    /// Primitive, and no integers. Zero has none.
    pub factors: BTreeMap<ElementId, i64>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Operation {
    Sum(Vec<ValueId>),
    Product(Vec<ValueId>),
    Power(ValueId, i64),
    Root(ValueId, u32),
}

/// Items with a number each, which equal ones share.
struct Table<T> {
    items: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Table<T> {
    fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}

pub struct Algebra<'a> {
    pub ring: Ring,
    pub context: &'a Context,
    elements: Table<Element>,
    values: Table<Value>,
    results: HashMap<Operation, ValueId>,
}

fn bits(value: &Rational) -> u64 {
    value.numer().significant_bits().max(value.denom().significant_bits()).into()
}

fn too_long() -> Error {
    Error::Limit(format!("a coefficient would be longer than the limit of {} bits", limits::COEFFICIENT_BITS))
}

/// Integers a and b with a^`index` b = `value`, where a has at least the small factors that it can have.
fn split_off_powers(mut value: Integer, index: u32) -> [Integer; 2] {
    let mut outside = Integer::from(1);
    for small in 2..100u32 {
        let times = value.remove_factor_mut(&small.into());
        outside *= Integer::from(small).pow(times / index);
        value *= Integer::from(small).pow(times % index);
    }
    match value.clone().root_rem(Integer::new(), index) {
        (root, rest) if rest == 0 => [outside * root, 1.into()],
        _ => [outside, value],
    }
}

impl<'a> Algebra<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self {
            ring: Ring::default(),
            context,
            elements: Table::default(),
            values: Table::default(),
            results: HashMap::new(),
        }
    }

    pub fn element(&self, id: ElementId) -> &Element {
        &self.elements.items[id.0]
    }

    pub fn value(&self, id: ValueId) -> &Value {
        &self.values.items[id.0]
    }

    fn add(&mut self, mut value: Value) -> Result<ValueId> {
        value.factors.retain(|_, power| *power != 0 && value.scale != 0);
        if bits(&value.scale) > 2 * limits::COEFFICIENT_BITS as u64 {
            return Err(too_long());
        }
        if value.factors.values().any(|power| power.abs() > 1 << 20) {
            return Err(Error::Limit(format!("the degree would pass the limit of {}", limits::CURVE_DEGREE)));
        }
        Ok(ValueId(self.values.number(value)))
    }

    fn multiply(&mut self, value: &mut Value, element: Element, power: i64) {
        let content = element.content();
        if content != 0 && element.as_integer().is_none() {
            let id = ElementId(self.elements.number(element.divided(&content)));
            *value.factors.entry(id).or_default() += power;
        }
        value.scale *= Rational::from(content).pow(power as i32);
    }

    pub fn rational(&mut self, scale: &Rational, factors: &[(Bivariate, i64)]) -> Result<ValueId> {
        let mut value = Value { scale: scale.clone(), ..Value::default() };
        factors.iter().for_each(|(poly, power)| self.multiply(&mut value, poly.clone().into(), *power));
        self.add(value)
    }

    pub fn of_element(&mut self, element: Element) -> Result<ValueId> {
        let mut value = Value { scale: 1.into(), ..Value::default() };
        self.multiply(&mut value, element, 1);
        self.add(value)
    }

    pub fn negated(&mut self, id: ValueId) -> Result<ValueId> {
        let value = self.value(id);
        self.add(Value { scale: -value.scale.clone(), factors: value.factors.clone() })
    }

    /// `scale` times the powers, none of which is negative.
    fn expanded(&self, scale: Integer, mut powers: impl Iterator<Item = (ElementId, i64)>) -> Result<Element> {
        powers.try_fold(scale.into(), |product, (id, power)| {
            self.ring.product(&product, &self.ring.power(self.element(id), power as u32, self.context)?, self.context)
        })
    }

    /// The numerator and the denominator.
    pub fn fraction(&self, id: ValueId) -> Result<[Element; 2]> {
        let Value { scale, factors } = self.value(id);
        let side = |sign: i64| factors.iter().map(move |(&id, power)| (id, (power * sign).max(0)));
        Ok([self.expanded(scale.numer().clone(), side(1))?, self.expanded(scale.denom().clone(), side(-1))?])
    }

    fn remembered(&mut self, operation: Operation, work: impl FnOnce(&mut Self) -> Result<Value>) -> Result<ValueId> {
        if let Some(&known) = self.results.get(&operation) {
            return Ok(known);
        }
        let value = work(self)?;
        let id = self.add(value)?;
        self.results.insert(operation, id);
        Ok(id)
    }

    pub fn product(&mut self, parts: &[ValueId]) -> Result<ValueId> {
        self.remembered(Operation::Product(parts.into()), |this| {
            let mut product = Value { scale: 1.into(), ..Value::default() };
            for part in parts.iter().map(|&part| this.value(part)) {
                product.scale *= &part.scale;
                part.factors.iter().for_each(|(&id, power)| *product.factors.entry(id).or_default() += power);
            }
            Ok(product)
        })
    }

    /// The base must not be zero if the exponent is negative.
    pub fn power(&mut self, base: ValueId, exponent: i64) -> Result<ValueId> {
        self.remembered(Operation::Power(base, exponent), |this| {
            let Value { scale, factors } = this.value(base);
            if (bits(scale) - 1) * exponent.unsigned_abs() > 2 * limits::COEFFICIENT_BITS as u64 {
                return Err(too_long());
            }
            let factors = factors.iter().map(|(&id, power)| (id, power * exponent)).collect();
            Ok(Value { scale: scale.clone().pow(exponent as i32), factors })
        })
    }

    /// The powers that all parts share stay factors, and so does their common denominator.
    pub fn sum(&mut self, parts: &[ValueId]) -> Result<ValueId> {
        self.remembered(Operation::Sum(parts.into()), |this| {
            let parts: Vec<&Value> =
                parts.iter().map(|&part| this.value(part)).filter(|part| part.scale != 0).collect();
            let power_in = |part: &Value, id: &ElementId| part.factors.get(id).copied().unwrap_or(0);
            let least = |id: &ElementId| (*id, parts.iter().map(|part| power_in(part, id)).min().unwrap_or(0));
            let shared: BTreeMap<ElementId, i64> =
                parts.iter().flat_map(|part| part.factors.keys()).map(least).collect();
            let denominator = parts.iter().fold(Integer::from(1), |multiple, part| multiple.lcm(part.scale.denom()));
            let mut numerator = Element::default();
            for part in &parts {
                let scale = Rational::from(&part.scale * &denominator).into_numer_denom().0;
                let powers = shared.iter().map(|(id, least)| (*id, power_in(part, id) - least));
                numerator.add(&this.expanded(scale, powers.filter(|power| power.1 > 0))?);
            }
            let mut sum = Value { scale: (1, denominator).into(), factors: shared };
            this.multiply(&mut sum, numerator, 1);
            Ok(sum)
        })
    }

    /// Values a and b with a^`index` b = `radicand`, where the powers in b are positive and below the index.
    pub fn split(&mut self, radicand: ValueId, index: u32) -> Result<[ValueId; 2]> {
        let (Value { scale, factors }, index) = (self.value(radicand).clone(), i64::from(index));
        let outside = Value {
            scale: 1.into(),
            factors: factors.iter().map(|(&id, power)| (id, power.div_euclid(index))).collect(),
        };
        let inside =
            Value { scale, factors: factors.iter().map(|(&id, power)| (id, power.rem_euclid(index))).collect() };
        Ok([self.add(outside)?, self.add(inside)?])
    }

    /// The real root of a radicand that was [`split`](Self::split), for where it and the first part have these signs.
    pub fn real_root(
        &mut self,
        [outside, inside]: [ValueId; 2],
        index: u32,
        sign: Ordering,
        outside_sign: Ordering,
    ) -> Result<ValueId> {
        let is_inside_negative = sign.is_lt() != (outside_sign.is_lt() && index % 2 == 1);
        let positive = if is_inside_negative { self.negated(inside)? } else { inside };
        let radical = self.root(positive, index)?;
        let root = self.product(&[outside, radical])?;
        if outside_sign == sign { Ok(root) } else { self.negated(root) }
    }

    /// x times the denominator of a value in y alone, less its numerator.
    pub fn equation_of(&self, value: ValueId) -> Result<Element> {
        let [numerator, denominator] = self.fraction(value)?;
        let mut equation =
            self.ring.product(&Bivariate::from_terms([(1, 0, 1.into())]).into(), &denominator, self.context)?;
        equation.add(&numerator.negated());
        Ok(equation)
    }

    /// For where the radicand, which has no negative powers, is positive.
    fn root(&mut self, radicand: ValueId, index: u32) -> Result<ValueId> {
        self.remembered(Operation::Root(radicand, index), |this| {
            let Value { scale, factors } = this.value(radicand).clone();
            if bits(&scale) * u64::from(index) > 2 * limits::COEFFICIENT_BITS as u64 {
                return Err(too_long());
            }
            let (numerator, denominator) = scale.clone().abs().into_numer_denom();
            let [outside, inside] = split_off_powers(numerator * denominator.clone().pow(index - 1), index);
            let mut root = Value { scale: (outside, denominator).into(), ..Value::default() };
            let radicand = this.expanded(inside * scale.cmp0() as i32, factors.into_iter())?;
            let symbols = match radicand
                .as_integer()
                .filter(|number| index == 2 || **number == 1)
                .and_then(|number| this.known_surd(number))
            {
                Some((scale, symbols)) => {
                    root.scale *= scale;
                    symbols
                }
                None => vec![this.ring.adjoin(radicand, index)?],
            };
            symbols.into_iter().for_each(|symbol| this.multiply(&mut root, symbol.into(), 1));
            Ok(root)
        })
    }

    /// The square root of a number as a fraction times a few square roots that are known. So √6 costs nothing after √2 and √3.
    fn known_surd(&self, number: &Integer) -> Option<(Rational, Vec<Symbol>)> {
        let radicals = self.ring.radicals.iter().enumerate().filter(|(_, radical)| radical.index == 2);
        let surds: Vec<(usize, &Integer)> =
            radicals.filter_map(|(place, radical)| Some((place, radical.radicand.as_integer()?))).take(8).collect();
        (0..1u32 << surds.len()).find_map(|subset| {
            let chosen = surds.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, surd)| surd);
            let product: Integer = chosen.clone().map(|surd| surd.1).product();
            let square = Some(Integer::from(&product * number)).filter(Integer::is_perfect_square)?;
            Some(((square.sqrt(), product).into(), chosen.map(|surd| Symbol::Radical(surd.0)).collect()))
        })
    }
}
