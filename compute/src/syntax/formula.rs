//! A text that has been read, and the equations that it gives for values of its parameters.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use rug::{Integer, Rational};

use super::evaluate::Program;
use super::heading::Heading;
use super::parser::{self, Instruction, Operation};
use super::product::Product;
use super::token::{Kind, Relation, Tables};
use super::{ambiguity, lexer, parametric, table, words};
use crate::poly::{Bivariate, Polynomial};
use crate::{Context, Error, Result, limits};

/// The values of parameters, by name.
pub type Values = BTreeMap<String, Rational>;

/// An equation or inequality as it was typed, with its parameters still open.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(super) program: Vec<Instruction>,
    /// For `x = ..., y = ...` the program is the right side for x, and this is the one for y.
    pub(super) second: Option<Vec<Instruction>>,
    /// For `eig [[...]]` there is no program, and these are the entries.
    pub(crate) matrix: Option<Vec<Vec<Formula>>>,
    pub(super) tables: Tables,
    /// The places of the names that the program uses, in alphabetical order.
    pub(super) used: Vec<usize>,
    pub(super) relation: Option<Relation>,
    /// The arguments of a heading such as `f(u, v) =`.
    pub(super) arguments: Vec<String>,
    /// The name that is all of the left side, or that labels the text.
    pub(super) subject: Option<String>,
    /// The places of the names that stand directly before a bracket.
    called: Vec<u32>,
}

/// `polynomial / denominator`, in lowest terms, compared with zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equation {
    /// The numerator of the left side less the right one. Its zeros are the curve.
    pub polynomial: Polynomial,
    /// The denominator, unless it is constant.
    pub denominator: Option<Polynomial>,
    /// How the quotient compares with zero.
    pub relation: Relation,
    /// Whether this is the implicit equation of `x = ..., y = ...`, which can have points that no real value reaches.
    pub is_closure: bool,
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::with_values(text, &Values::new())
    }
}

/// Where a text stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Alone,
    /// In a system or a matrix, where `g = ...` is no label and `x = t, y = t^2` no parametrisation.
    AmongOthers,
}

impl Formula {
    /// Reads a text in which a word that has one of the `values` is one name, and no product of its letters.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn with_values(text: &str, values: &Values) -> Result<Self> {
        if let Some(rest) = text.trim_start().strip_prefix("eig")
            && rest.trim_start().starts_with(['[', '{', '('])
        {
            return Self::of_matrix(text, text.len() - rest.len());
        }
        Self::among(text, &words::with_values(values.keys()), Setting::Alone)
    }

    /// The `declared` names are read whole.
    pub(super) fn among(text: &str, declared: &[String], setting: Setting) -> Result<Self> {
        let (tokens, tables) = lexer::tokenize(text, declared)?;
        let sides = parametric::right_sides(&tokens, &tables).filter(|_| setting == Setting::Alone);
        let heading =
            if sides.is_some() { Heading::default() } else { Heading::of(&tokens, &tables, setting != Setting::Alone) };
        let mut called = Vec::new();
        match &sides {
            Some(sides) => {
                for side in sides {
                    called.extend(ambiguity::check(text, side, &tables)?);
                }
            }
            None => called = ambiguity::check(text, &tokens[heading.length..], &tables)?,
        }
        let (program, relation) = parser::parse(sides.as_ref().map_or(&tokens[heading.length..], |sides| &sides[0]))?;
        let (second, other) = sides.map(|sides| parser::parse(&sides[1])).transpose()?.unzip();
        if second.is_some() && relation.or(other.flatten()).is_some() {
            return Err(Error::at(0..text.len(), "x and y each take one = sign"));
        }
        let mut occurs = vec![false; tables.names.len()];
        for (operation, _) in program.iter().chain(second.iter().flatten()) {
            if let Operation::Name(place) = operation {
                occurs[*place as usize] = true;
            }
        }
        let mut used: Vec<usize> = (0..occurs.len()).filter(|&place| occurs[place]).collect();
        used.sort_by_key(|&place| (tables.names[place].0.to_lowercase(), &tables.names[place].0));
        let arguments = heading.arguments.iter().map(|&place| tables.names[place as usize].0.clone()).collect();
        let subject = match (tokens[0].kind, tokens.get(1).map(|token| token.kind)) {
            (Kind::Name(place), Some(Kind::Relation(_) | Kind::Define)) => Some(tables.names[place as usize].0.clone()),
            _ => None,
        };
        Ok(Self { program, second, matrix: None, tables, used, relation, arguments, subject, called })
    }

    /// For `eig` and a matrix that begins at `start`.
    fn of_matrix(text: &str, start: usize) -> Result<Self> {
        let places = table::layout(&text[start..]).map_err(|error| error.moved(start))?;
        if places.len() != places[0].len() || places.len() > limits::EIGENVALUE_SIDE {
            return Err(Error::at(
                start..text.len(),
                format!("eig needs a square matrix, within the limit of {} rows", limits::EIGENVALUE_SIDE),
            ));
        }
        let row = |row: &Vec<std::ops::Range<usize>>| {
            row.iter().map(|place| table::entry(text, &(place.start + start..place.end + start))).collect()
        };
        let rows: Vec<Vec<Self>> = places.iter().map(row).collect::<Result<_>>()?;
        let names: BTreeMap<_, _> = rows.iter().flatten().flat_map(|entry| entry.tables.names.clone()).collect();
        if let Some(span) = names.get("y") {
            return Err(Error::at(span.clone(), "y is the eigenvalue, so it cannot stand in the matrix"));
        }
        let (used, tables) =
            ((0..names.len()).collect(), Tables { numbers: Vec::new(), names: names.into_iter().collect() });
        Ok(Self {
            program: Vec::new(),
            second: None,
            matrix: Some(rows),
            tables,
            used,
            relation: None,
            arguments: Vec::new(),
            subject: None,
            called: Vec::new(),
        })
    }

    /// Whether the curve's equation has to be derived from what was typed.
    pub(super) fn is_derived(&self) -> bool {
        self.second.is_some() || self.matrix.is_some()
    }

    /// The names that occur, in alphabetical order. A spelled Greek letter is given as that letter.
    pub fn names(&self) -> Vec<&str> {
        self.used.iter().map(|&place| self.tables.names[place].0.as_str()).collect()
    }

    /// The names without a value.
    pub(super) fn free_names(&self, values: &Values) -> Vec<&str> {
        self.names().into_iter().filter(|name| value_of(values, name).is_none()).collect()
    }

    /// Where a name first occurs.
    pub(super) fn span_of(&self, name: &str) -> std::ops::Range<usize> {
        self.tables.names.iter().find(|entry| entry.0 == name).map_or(0..0, |entry| entry.1.clone())
    }

    /// Whether a name stands directly before a bracket.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.called.iter().any(|&place| self.tables.names[place as usize].0 == name)
    }

    /// Whether a name is used as a function is, and is a usual name for one.
    pub(super) fn is_function(&self, name: &str) -> bool {
        self.is_called(name) && name.starts_with(['f', 'g', 'h', 'F', 'G', 'H', 'γ', 'ζ', 'Γ'])
    }

    /// Whether a name such as `x2` stands without the `x1` that would make it one of a series.
    pub(super) fn is_lost_power(&self, name: &str) -> bool {
        let is_first = |other: &&str| matches!(other.strip_prefix(['x', 'y']), Some("0" | "1"));
        lost_power(name).is_some() && !self.names().iter().any(is_first)
    }

    /// The horizontal and the vertical axis. They are x and y; when neither occurs, they are the last two names in
    /// the alphabet that have no value.
    pub fn axes(&self, values: &Values) -> [&str; 2] {
        let free = if self.is_derived() { Vec::new() } else { self.free_names(values) };
        let find = |names: [&'static str; 2]| names.into_iter().find(|name| free.contains(name));
        match (&self.arguments[..], find(["x", "X"]), find(["y", "Y"]), &free[..]) {
            ([first, second], None, None, _) if first != second => [first, second],
            ([only], None, None, _) if only != "y" => [only, "y"],
            (_, None, None, [.., first, second]) => [first, second],
            (_, None, None, [only]) => [only, "y"],
            (_, x, y, _) => [x.unwrap_or("x"), y.unwrap_or("y")],
        }
    }

    /// Those of `values` that this formula uses, under its own spelling of their names: `alpha` gives `α`.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn values_of_names(&self, values: &Values) -> Values {
        self.names().into_iter().filter_map(|name| Some((name.to_owned(), value_of(values, name)?.clone()))).collect()
    }

    /// The names that need values: all but the axes, and a name that runs along the curve.
    pub fn parameters(&self, values: &Values) -> Vec<&str> {
        let axes = self.axes(values);
        self.names().into_iter().filter(|name| !axes.contains(name) && Some(*name) != self.running_name()).collect()
    }

    /// The equation of a curve or region. A text with no relation is set to zero, but `f(x) = ...` is a graph.
    pub fn equation(&self, values: &Values, context: &Context) -> Result<Equation> {
        self.equation_on(self.axes(values), values, context)
    }

    /// The same on given axes, for a curve that is to be compared with another.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn equation_on(&self, axes: [&str; 2], values: &Values, context: &Context) -> Result<Equation> {
        if let [Some(first), Some(second)] = axes.map(lost_power)
            && first[..1] != second[..1]
        {
            return Err(Error::at(self.span_of(axes[0]), format!("{} is ambiguous", axes[0]))
                .hint(format!("write {first} and {second} for powers")));
        }
        if self.is_derived() {
            let implicit = self.implicit(&axes, values, context)?.to_bivariate([0, 1]);
            let polynomial = Polynomial::new(axes.map(str::to_owned), 1.into(), [(implicit, 1)]);
            return Ok(Equation {
                polynomial,
                denominator: None,
                relation: Relation::Equal,
                is_closure: self.second.is_some(),
            });
        }
        let [polynomial, denominator] =
            self.evaluate(axes, self.is_graph(axes), limits::CURVE_DEGREE, values, context)?;
        let relation = self.relation.unwrap_or_default();
        Ok(Equation {
            polynomial,
            denominator: Some(denominator).filter(|poly| poly.degree() > 0),
            relation,
            is_closure: false,
        })
    }

    pub(super) fn is_graph(&self, axes: [&str; 2]) -> bool {
        self.relation.is_none() && self.arguments == [axes[0]] && !self.names().contains(&axes[1])
    }

    pub(super) fn require_equation(&self) -> Result<()> {
        match (self.relation, self.is_derived()) {
            (None | Some(Relation::Equal), false) => Ok(()),
            (_, false) => Err(Error::Invalid("a polynomial is needed here, and this is an inequality".into())),
            _ => Err(Error::Invalid("a polynomial is needed here, and this describes a curve in another way".into())),
        }
    }

    pub(super) fn unset(&self, place: usize) -> Error {
        let (name, span) = &self.tables.names[place];
        let error = |message: String| Error::at(span.clone(), message);
        let no_call = || error(format!("{name} has no value, and {name}(...) cannot call a function"));
        match lost_power(name) {
            Some(power) if self.is_lost_power(name) => {
                error(format!("{name} has no value, and may be a power that has lost its ^"))
                    .hint(format!("write {power} for a power; a parameter gets its value from --set {name}=1"))
            }
            _ if self.is_function(name) => {
                no_call().hint(format!("write the function out, or write {name}*(...) for a product"))
            }
            _ if self.is_called(name) => no_call().hint(format!("for a product, give it one with --set {name}=1")),
            _ => error(format!("the parameter {name} has no value")).hint(format!("give it one with --set {name}=1")),
        }
    }

    /// The left side less the right one, as a polynomial in at most two `variables`.
    pub fn polynomial(&self, variables: &[&str], values: &Values, context: &Context) -> Result<Polynomial> {
        let axes = match *variables {
            [] => ["", ""],
            [only] => ["", only],
            [first, second] => [first, second],
            _ => return Err(Error::Limit(format!("there are {} variables, and the limit is two", variables.len()))),
        };
        self.require_equation()?;
        match self.evaluate(axes, false, limits::ROOTS_DEGREE, values, context)? {
            [polynomial, denominator] if denominator.degree() == 0 => Ok(polynomial),
            [_, denominator] => Err(Error::Invalid(format!(
                "this is no polynomial: it has the denominator {:.200}",
                format!("{denominator:#}")
            ))),
        }
    }

    /// The numerator and the denominator. With `graph`, of the second axis less the formula.
    fn evaluate(
        &self,
        axes: [&str; 2],
        graph: bool,
        degree_limit: usize,
        values: &Values,
        context: &Context,
    ) -> Result<[Polynomial; 2]> {
        let variable = |axis: usize| Product { scale: 1.into(), monomial: [[1, 0], [0, 1]][axis], factors: Vec::new() };
        let mut names = vec![variable(1); self.tables.names.len() + 1];
        for &place in &self.used {
            let name = &self.tables.names[place].0;
            names[place] = match (value_of(values, name), axes.iter().position(|axis| axis == name)) {
                (Some(value), _) => value.clone().into(),
                (None, Some(axis)) => variable(axis),
                (None, None) => return Err(self.unset(place)),
            };
        }
        let ending = [(Operation::Negate, 0), (Operation::Name(names.len() as u32 - 1), 0), (Operation::Add, 0)];
        let of_graph = graph.then(|| [&self.program[..], &ending].concat());
        let instructions = of_graph.as_ref().unwrap_or(&self.program);
        let product =
            Program { instructions, numbers: &self.tables.numbers, names: &names, degree_limit, context }.run()?;
        Ok([1, -1].map(|side| {
            let variables = [(1, 0), (0, 1)].map(|(i, j)| Bivariate::from_terms([(i, j, Integer::from(1))]));
            let factors = product
                .factors
                .iter()
                .filter(|factor| factor.1 * side > 0)
                .map(|(factor, power)| (factor.poly.clone(), *power));
            let factors = variables.into_iter().zip(product.monomial).chain(factors);
            let scale = if side > 0 { product.scale.clone() } else { 1.into() };
            Polynomial::new(
                axes.map(str::to_owned),
                scale,
                factors.map(|(poly, power)| (poly, (power * side).max(0) as usize)),
            )
        }))
    }
}

/// The value of a name, under any of its spellings.
fn value_of<'a>(values: &'a Values, name: &str) -> Option<&'a Rational> {
    let spells = |key: &str| words::greek(key) == Some(name) || key.contains('_') && key.replace('_', "") == name;
    values.get(name).or_else(|| values.iter().find(|(key, _)| spells(key)).map(|entry| entry.1))
}

/// The power that a name such as `x2` may have been before its superscript was lost.
pub(super) fn lost_power(name: &str) -> Option<String> {
    let power: u32 = name.strip_prefix(['x', 'y'])?.parse().ok().filter(|&power| power >= 2)?;
    Some(format!("{}^{power}", &name[..1]))
}

/// Reads an exact number: a decimal, a fraction, or any formula without names.
pub fn parse_number(text: &str) -> Result<Rational> {
    let formula: Formula = text.parse()?;
    if let Some(&place) = formula.used.first() {
        return Err(Error::at(formula.tables.names[place].1.clone(), "expected a number, such as 2, -0.5 or 1/3"));
    }
    if formula.relation.is_some() {
        return Err(Error::at(0..text.len(), "expected a number, and this is an equation"));
    }
    Ok(formula.polynomial(&[], &Values::new(), &Context::default())?.scale().clone())
}

impl Equation {
    /// The numerator times the denominator, which has the sign of the quotient.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn sign_polynomial(&self) -> Polynomial {
        let factors =
            [&self.polynomial].into_iter().chain(&self.denominator).flat_map(|poly| poly.factors().iter().cloned());
        Polynomial::new(self.polynomial.names().clone(), self.polynomial.scale().clone(), factors)
    }
}

impl fmt::Display for Equation {
    /// With the factors that are known. The denominator of an equation is cleared, and that of an inequality stays.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.denominator.as_ref().filter(|_| self.relation != Relation::Equal) {
            Some(denominator) => write!(f, "({:#})/({denominator:#})", self.polynomial)?,
            None => write!(f, "{:#}", self.polynomial)?,
        }
        write!(f, " {} 0", self.relation.symbol())
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    /// The polynomial of [`Formula::equation`], for a text without parameters.
    fn from_str(text: &str) -> Result<Self> {
        Ok(text.parse::<Formula>()?.equation(&Values::new(), &Context::default())?.polynomial)
    }
}
