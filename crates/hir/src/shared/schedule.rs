//! Sharing out work of very uneven sizes.

use std::{
    cmp::Reverse,
    sync::atomic::{AtomicUsize, Ordering},
};

use rayon::prelude::*;

/// Maps the items in parallel and returns the results in their order.
///
/// The largest are started first, so that no thread is left with a long one when the others are done.
pub fn largest_first<T: Sync, R: Send>(
    items: &[T],
    size: impl Fn(&T) -> usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_cached_key(|&position| Reverse(size(&items[position])));
    let started = AtomicUsize::new(0);
    let take_next = |_| {
        let position = order[started.fetch_add(1, Ordering::Relaxed)];
        (position, work(&items[position]))
    };
    let mut results: Vec<(usize, R)> = (0..items.len()).into_par_iter().with_max_len(1).map(take_next).collect();
    results.sort_by_cached_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

/// Maps runs of neighbouring items in parallel, each of about `limit` in size, and returns the results in their order.
pub fn in_batches<T: Sync, R: Send>(
    items: &[T],
    limit: usize,
    size: impl Fn(&T) -> usize,
    work: impl Fn(&[T]) -> R + Sync,
) -> Vec<R> {
    let batches = batches(items, limit, rayon::current_num_threads(), size);
    // Batches of the usual size stay in order, since neighbours use the same symbols.
    largest_first(&batches, |batch| batch.1 / (limit + 1), |batch| work(batch.0))
}

/// Cuts the items into runs of at most `limit` in size, each with its size. A larger item is a run of its own.
///
/// The last runs get ever smaller, so that the `threads` that take them in order finish together.
fn batches<T>(items: &[T], limit: usize, threads: usize, size: impl Fn(&T) -> usize) -> Vec<(&[T], usize)> {
    let (mut batches, mut end, mut total, mut later) = (Vec::new(), items.len(), 0, 0);
    for (position, size) in items.iter().map(size).enumerate().rev() {
        let limit = if threads == 1 { limit } else { (later / threads).clamp(limit / 16, limit) };
        if position + 1 < end && total + size > limit {
            batches.push((&items[position + 1..end], total));
            (end, total, later) = (position + 1, 0, later + total);
        }
        total += size;
    }
    batches.push((&items[..end], total));
    batches.reverse();
    batches
}

#[cfg(test)]
mod tests {
    use super::{batches, largest_first};

    #[test]
    fn results_come_in_the_order_of_the_items() {
        assert_eq!(largest_first(&[3, 9, 1, 7], |&size| size, |size| size * 2), [6, 18, 2, 14]);
    }

    #[test]
    fn a_batch_ends_before_it_passes_the_limit() {
        let expected: [(&[usize], usize); 3] = [(&[2, 3], 5), (&[9], 9), (&[1, 1], 2)];
        assert_eq!(batches(&[2, 3, 9, 1, 1], 5, 1, |&size| size), expected);
    }

    #[test]
    fn batches_shrink_towards_the_end_when_threads_share_them() {
        let sizes: Vec<usize> = batches(&[1; 60], 16, 2, |&size| size).iter().map(|batch| batch.1).collect();
        assert_eq!(sizes, [2, 16, 14, 9, 6, 4, 3, 2, 1, 1, 1, 1]);
    }
}
