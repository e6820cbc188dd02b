//! The texts that one with `±` or lists stands for.
//!
//! Lists go in step. Each `±` is chosen on its own, unless a `∓` shows that the signs go together.

use rug::Rational;

use super::leaves::Leaves;
use crate::syntax::{Id, Node, Product, Tree};
use crate::{Context, Error, Result, limits};

enum Items {
    Listed(Vec<Id>),
    Progression { first: Rational, step: Rational, length: usize },
}

impl Items {
    fn len(&self) -> usize {
        match self {
            Self::Listed(items) => items.len(),
            Self::Progression { length, .. } => *length,
        }
    }
}

fn too_many(tree: &Tree, id: Id) -> Error {
    Error::at(
        tree.span(id),
        format!("the lists and signs stand for more curves than the limit of {}", limits::VARIANTS),
    )
}

fn progression(tree: &Tree, id: Id, names: &[Option<Product>], context: &Context) -> Result<Items> {
    let leaves = Leaves::new(tree, &[id], names, None, context)?;
    let fraction = |item: Id| {
        let product = leaves.is_rational(item).then(|| leaves.expansion().of(item)).transpose()?;
        let value = product.and_then(|product| product.constant().cloned());
        value.ok_or_else(|| Error::at(tree.span(item), "a list with ... needs fractions or parameters with values"))
    };
    let items: Vec<Rational> = tree.children(id).map(fraction).collect::<Result<_>>()?;
    let (first, last) = (items[0].clone(), &items[items.len() - 1]);
    let step = if items.len() > 2 {
        Rational::from(&items[1] - &first)
    } else {
        Rational::from(if *last < first { -1 } else { 1 })
    };
    let steps = (step != 0).then(|| (Rational::from(last - &first) / &step).floor()).filter(|steps| *steps >= 0);
    let steps = steps.ok_or_else(|| Error::at(tree.span(id), "these steps never reach the end of the list"))?;
    let steps = steps.numer().to_usize().filter(|&steps| steps < limits::VARIANTS).ok_or_else(|| too_many(tree, id))?;
    Ok(Items::Progression { first, step, length: steps + 1 })
}

/// Calls `visit` with each tree in which all choices under the `roots` are made, and with the values of its names.
pub fn for_each(
    tree: &Tree,
    roots: &[Id],
    names: &[Option<Product>],
    context: &Context,
    mut visit: impl FnMut(&Tree, &[Option<Product>]) -> Result<()>,
) -> Result<()> {
    let (mut lists, mut signs, mut are_signs_linked) = (Vec::new(), Vec::new(), false);
    for id in tree.under(roots) {
        match tree.node(id) {
            Node::List(items) => lists.push((id, Items::Listed(tree.ids(items).collect()))),
            Node::Progression(_) => lists.push((id, progression(tree, id, names, context)?)),
            Node::EitherSign { is_flipped, .. } => {
                signs.push(id);
                are_signs_linked |= is_flipped;
            }
            _ => {}
        }
    }
    let Some(&any) = lists.first().map(|list| &list.0).or(signs.first()) else { return visit(tree, names) };
    let length = lists.first().map_or(1, |(_, items)| items.len());
    if let Some((id, items)) = lists.iter().find(|(_, items)| items.len() != length) {
        return Err(Error::at(
            tree.span(*id),
            format!("this list has {} items, and an earlier one has {length}", items.len()),
        ));
    }
    let free_signs = if are_signs_linked { 1 } else { signs.len().min(32) };
    if (length as u64) << free_signs > limits::VARIANTS as u64 {
        return Err(too_many(tree, any));
    }

    let (mut chosen, mut names) = (tree.clone(), names.to_vec());
    let counters: Vec<u32> = lists.iter().map(|(id, _)| chosen.add_name(tree.span(*id))).collect();
    names.resize(chosen.tables.names.len(), None);
    for (item, pattern) in (0..length).flat_map(|item| (0..1 << free_signs).map(move |pattern| (item, pattern))) {
        for ((id, items), &counter) in lists.iter().zip(&counters) {
            match items {
                Items::Listed(items) => chosen.redirect(*id, items[item]),
                Items::Progression { first, step, .. } => {
                    names[counter as usize] = Some((step.clone() * item as u32 + first).into());
                    chosen.replace(*id, Node::Name(counter));
                }
            }
        }
        for (number, &id) in signs.iter().enumerate() {
            let Node::EitherSign { value, is_flipped } = tree.node(id) else { continue };
            let is_minus = pattern >> if are_signs_linked { 0 } else { number } & 1 == 1;
            if is_minus == is_flipped { chosen.redirect(id, value) } else { chosen.replace(id, Node::Negation(value)) }
        }
        visit(&chosen, &names)?;
    }
    Ok(())
}
