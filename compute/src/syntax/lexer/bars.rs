//! Which `|` opens an absolute value, which closes one, and which means "or".
//!
//! Most are settled by their neighbours. Where an operand stands on both sides, the likelier meaning is tried first, and the
//! other if the bars then fail to pair.

use crate::syntax::token::{Kind, Token};
use crate::{Error, Result};

/// The choices that may be taken back. Text that people write needs a few.
const MOST_RETRIES: usize = 2000;

/// What is known at one place inside a pair of brackets.
#[derive(Clone, Copy, Default)]
struct State {
    /// The next token.
    at: usize,
    /// The bars that are open.
    depth: usize,
    /// Whether a comparison has come since the last "or".
    has_comparison: bool,
    /// Whether an "or" still waits for its right side.
    needs_comparison: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Open,
    Close,
    /// With the number of its bars.
    Or(usize),
}

/// The tokens of one pair of brackets, in which a pair inside counts as one.
#[derive(Clone, Copy)]
enum Item {
    Token(usize),
    Brackets { has_comparison: bool },
}

struct Group<'a> {
    tokens: &'a mut [Token],
    items: Vec<Item>,
}

impl Group<'_> {
    fn kind(&self, at: usize) -> Kind {
        match self.items.get(at) {
            Some(Item::Token(place)) => self.tokens[*place].kind,
            Some(Item::Brackets { .. }) => Kind::Name(0),
            None => Kind::End,
        }
    }

    /// What the bar at `state.at` can be, the likeliest last. `last` is the meaning of the bar before it.
    fn meanings(&self, state: State, last: Option<&(State, Meaning)>) -> Vec<Meaning> {
        let (before, next) = (self.kind(state.at.wrapping_sub(1)), self.kind(state.at + 1));
        let has_closed = before == Kind::Bar && last.is_some_and(|(_, meaning)| *meaning == Meaning::Close);
        if !(before.ends_operand() || has_closed) {
            return vec![Meaning::Open];
        }
        let mut meanings: Vec<Meaning> =
            (next.begins_operand() || next == Kind::Bar).then_some(Meaning::Open).into_iter().collect();
        if state.depth > 0 {
            // Nobody writes |2|, so |2|x| - 1| has one pair inside another.
            let holds_a_number = before.is_number()
                && last.is_some_and(|(open, meaning)| *meaning == Meaning::Open && open.at + 2 == state.at);
            meanings.insert(if holds_a_number { 0 } else { meanings.len() }, Meaning::Close);
        } else if state.has_comparison {
            let follows_brackets = matches!(self.items[state.at - 1], Item::Brackets { has_comparison: true });
            meanings.extend(follows_brackets.then_some(Meaning::Or(1)));
            meanings.extend((next == Kind::Bar).then_some(Meaning::Or(2)));
        }
        meanings
    }

    /// Goes on to the next bar or the end, unless something on the way cannot stand where it would.
    fn advance(&self, mut state: State) -> Option<State> {
        while state.at < self.items.len() && self.kind(state.at) != Kind::Bar {
            let kind = self.kind(state.at);
            let compares = matches!(kind, Kind::Compare(_) | Kind::In);
            if state.depth > 0 && (compares || matches!(kind, Kind::Comma | Kind::And | Kind::Or | Kind::Define)) {
                return None;
            }
            if compares || matches!(self.items[state.at], Item::Brackets { has_comparison: true }) {
                (state.has_comparison, state.needs_comparison) = (true, false);
            }
            state.at += 1;
        }
        let is_unfinished = state.at == self.items.len() && (state.depth > 0 || state.needs_comparison);
        (!is_unfinished).then_some(state)
    }

    fn after(state: State, meaning: Meaning) -> State {
        match meaning {
            Meaning::Open => State { at: state.at + 1, depth: state.depth + 1, ..state },
            Meaning::Close => State { at: state.at + 1, depth: state.depth - 1, ..state },
            Meaning::Or(bars) => State { at: state.at + bars, depth: 0, has_comparison: false, needs_comparison: true },
        }
    }

    /// A meaning for each bar, by a search that takes back its last choice when it fails.
    fn search(&self) -> Option<Vec<(State, Meaning)>> {
        let (mut chosen, mut untried) = (Vec::new(), Vec::<Vec<Meaning>>::new());
        let (mut reached, mut retries) = (self.advance(State::default()), 0);
        loop {
            let mut state = match reached {
                Some(state) if state.at == self.items.len() => return Some(chosen),
                Some(state) => {
                    untried.push(self.meanings(state, chosen.last()));
                    state
                }
                None => chosen.pop()?.0,
            };
            while untried.pop_if(|meanings| meanings.is_empty()).is_some() {
                state = chosen.pop()?.0;
                retries += 1;
            }
            let meaning = untried.last_mut()?.pop().filter(|_| retries < MOST_RETRIES)?;
            chosen.push((state, meaning));
            reached = self.advance(Self::after(state, meaning));
        }
    }

    /// Returns whether the group holds a comparison. The second bar of `||` becomes a further "or".
    fn resolve(self) -> Result<bool> {
        let is_condition = |at: usize| {
            matches!(self.kind(at), Kind::Compare(_) | Kind::In)
                || matches!(self.items[at], Item::Brackets { has_comparison: true })
        };
        let has_comparison = (0..self.items.len()).any(is_condition);
        let place = |at: usize| if let Item::Token(place) = self.items[at] { place } else { 0 };
        let Some(last) = (0..self.items.len()).rfind(|&at| self.kind(at) == Kind::Bar) else {
            return Ok(has_comparison);
        };
        let unpaired = || {
            Error::at(self.tokens[place(last)].span(), "a | is missing its partner")
                .hint("write abs(x) for |x|, and \"or\" between conditions")
        };
        for (state, meaning) in self.search().ok_or_else(unpaired)? {
            let (kind, bars) = match meaning {
                Meaning::Open => (Kind::Open(b'|'), 1),
                Meaning::Close => (Kind::Close(b'|'), 1),
                Meaning::Or(bars) => (Kind::Or, bars),
            };
            (state.at..state.at + bars).for_each(|at| self.tokens[place(at)].kind = kind);
        }
        Ok(has_comparison)
    }
}

/// The tokens without a [`Kind::Bar`].
pub fn resolve(mut tokens: Vec<Token>) -> Result<Vec<Token>> {
    if tokens.iter().all(|token| token.kind != Kind::Bar) {
        return Ok(tokens);
    }
    let (mut outer, mut items) = (Vec::new(), Vec::new());
    for place in 0..tokens.len() {
        match tokens[place].kind {
            Kind::Open(_) => outer.push(std::mem::take(&mut items)),
            Kind::Close(bracket) if let Some(around) = outer.pop() => {
                let inside = Group { tokens: &mut tokens, items: std::mem::replace(&mut items, around) };
                items.push(Item::Brackets { has_comparison: inside.resolve()? && bracket != b'}' });
            }
            _ => items.push(Item::Token(place)),
        }
    }
    for items in outer.into_iter().chain([items]) {
        Group { tokens: &mut tokens, items }.resolve()?;
    }
    tokens.dedup_by(|second, first| {
        first.kind == Kind::Or
            && second.kind == Kind::Or
            && first.length == 1
            && first.span().end == second.span().start
    });
    Ok(tokens)
}
