//! Merging ascending lists of numbers whose comparison can be costly, and can be cancelled.

use std::cmp::Ordering;

use crate::Result;

/// Sorts items by their numbers, and gathers those with equal ones under the number of least `cost`. The numbers of one
/// list are distinct and ascending. Gathered items keep the order of their lists.
pub fn merge_by<N, T>(
    mut lists: Vec<Vec<(N, T)>>,
    compare: &impl Fn(&N, &N) -> Result<Ordering>,
    cost: &impl Fn(&N) -> usize,
) -> Result<Vec<(N, Vec<T>)>> {
    lists.retain(|list| !list.is_empty());
    if lists.len() <= 1 {
        return Ok(lists.into_iter().flatten().map(|(number, item)| (number, vec![item])).collect());
    }
    let later = lists.split_off(lists.len() / 2);
    let mut later = merge_by(later, compare, cost)?.into_iter().peekable();
    let mut merged = Vec::new();
    for (mut number, mut items) in merge_by(lists, compare, cost)? {
        while let Some((other, _)) = later.peek() {
            let order = compare(other, &number)?;
            let Some((other, others)) = later.next_if(|_| order.is_le()) else { break };
            if order.is_lt() {
                merged.push((other, others));
                continue;
            }
            number = if cost(&other) < cost(&number) { other } else { number };
            items.extend(others);
            break;
        }
        merged.push((number, items));
    }
    merged.extend(later);
    Ok(merged)
}
