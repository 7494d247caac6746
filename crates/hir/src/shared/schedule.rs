//! Sharing out work of very uneven sizes.
//!
//! Each thread has a share, a stretch of the items, and helps with the others once that is done. Every phase lists its
//! items in source order, so a thread mostly meets what it made itself, and need not fetch it from another core.

use std::{
    cmp::Reverse,
    ops::RangeInclusive,
    sync::atomic::{AtomicUsize, Ordering},
};

use rayon::prelude::*;

use super::Padded;

/// Maps the items in parallel and returns the results in their order.
///
/// The largest of a share are started first, so that no thread is left with a long one when the others are done.
pub fn largest_first<T: Sync, R: Send>(
    items: &[T],
    size: impl Fn(&T) -> usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let shares = shares(items, rayon::current_num_threads(), size);
    run(shares.into_iter().map(|(items, sizes)| items.iter().zip(sizes)), work)
}

/// Maps runs of neighbouring items in parallel, each of about `limit` in size, and returns the results in their order.
pub fn in_batches<T: Sync, R: Send>(
    items: &[T],
    limit: usize,
    size: impl Fn(&T) -> usize,
    work: impl Fn(&[T]) -> R + Sync,
) -> Vec<R> {
    let threads = rayon::current_num_threads();
    let last_limit = if threads == 1 { limit } else { limit / 16 };
    let in_batches = |(items, sizes): (_, Vec<usize>)| {
        // Batches of the usual size stay in order, since neighbours use the same symbols.
        batches(items, &sizes, last_limit..=limit).into_iter().map(|(batch, size)| (batch, size / (limit + 1)))
    };
    run(shares(items, threads, size).into_iter().map(in_batches), work)
}

/// The tasks of one share, each with the position of its result.
struct Queue<Task> {
    tasks: Vec<(usize, Task)>,
    started: Padded<AtomicUsize>,
}

/// Does the tasks of the shares, in each those of higher priority first.
fn run<Task: Copy + Sync, R: Send>(
    shares: impl Iterator<Item = impl Iterator<Item = (Task, usize)>>,
    work: impl Fn(Task) -> R + Sync,
) -> Vec<R> {
    let (mut queues, mut count) = (Vec::new(), 0);
    for share in shares {
        let mut tasks: Vec<_> = (count..).zip(share).collect();
        count += tasks.len();
        tasks.sort_by_key(|&(_, (_, priority))| Reverse(priority));
        let tasks = tasks.into_iter().map(|(position, (task, _))| (position, task)).collect();
        queues.push(Queue { tasks, started: Padded::default() });
    }
    let take_next = |_| {
        let (others, own_first) = queues.split_at(rayon::current_thread_index().unwrap_or(0) % queues.len());
        let mut queues = own_first.iter().chain(others);
        let next = queues.find_map(|queue| queue.tasks.get(queue.started.0.fetch_add(1, Ordering::Relaxed)));
        let &(position, task) = next.expect("there are as many tasks as turns");
        (position, work(task))
    };
    let mut results: Vec<(usize, R)> = (0..count).into_par_iter().with_max_len(1).map(take_next).collect();
    results.sort_by_cached_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

/// Cuts the items into `count` stretches of about equal size, each with the sizes of its items.
fn shares<T>(items: &[T], count: usize, size: impl Fn(&T) -> usize) -> Vec<(&[T], Vec<usize>)> {
    let sizes: Vec<usize> = items.iter().map(size).collect();
    let (total, mut end, mut covered) = (sizes.iter().sum::<usize>(), 0, 0);
    let share = |number| {
        let start = end;
        while end < items.len() && (number == count || covered + sizes[end] / 2 < total / count * number) {
            (covered, end) = (covered + sizes[end], end + 1);
        }
        (&items[start..end], sizes[start..end].to_vec())
    };
    (1..=count).map(share).collect()
}

/// Cuts the items into runs of at most the upper limit in size, each with its size. A larger item is a run of its own.
///
/// The last runs shrink to the lower limit, so that the threads that take them in order finish together.
fn batches<'a, T>(items: &'a [T], sizes: &[usize], limits: RangeInclusive<usize>) -> Vec<(&'a [T], usize)> {
    let (mut batches, mut end, mut total, mut later) = (Vec::new(), items.len(), 0, 0);
    for (position, &size) in sizes.iter().enumerate().rev() {
        if position + 1 < end && total + size > (later / 2).clamp(*limits.start(), *limits.end()) {
            batches.push((&items[position + 1..end], total));
            (end, total, later) = (position + 1, 0, later + total);
        }
        total += size;
    }
    batches.extend((end > 0).then_some((&items[..end], total)));
    batches.reverse();
    batches
}

#[cfg(test)]
mod tests {
    use super::{batches, in_batches, largest_first, shares};

    #[test]
    fn each_item_is_mapped_once_and_the_results_come_in_order() {
        for (threads, count) in [(1, 50), (2, 0), (2, 1), (3, 500), (16, 5)] {
            let items: Vec<usize> = (0..count).collect();
            let size = |item: &usize| item * 7 % 11;
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                assert_eq!(largest_first(&items, size, |&item| item), items);
                assert_eq!(in_batches(&items, 32, size, <[usize]>::to_vec).concat(), items);
            });
        }
    }

    #[test]
    fn shares_are_stretches_of_about_equal_size() {
        let items: Vec<_> = shares(&[2, 3, 4, 9, 1, 1, 7], 3, |&size| size).into_iter().map(|share| share.0).collect();
        assert_eq!(items, [&[2, 3, 4][..], &[9], &[1, 1, 7]]);
    }

    #[test]
    fn a_batch_ends_before_it_passes_the_limit() {
        let (sizes, expected): (_, [(&[usize], usize); 3]) = ([2, 3, 9, 1, 1], [(&[2, 3], 5), (&[9], 9), (&[1, 1], 2)]);
        assert_eq!(batches(&sizes, &sizes, 5..=5), expected);
    }

    #[test]
    fn batches_shrink_towards_the_end() {
        let sizes: Vec<usize> = batches(&[(); 60], &[1; 60], 1..=16).iter().map(|batch| batch.1).collect();
        assert_eq!(sizes, [2, 16, 14, 9, 6, 4, 3, 2, 1, 1, 1, 1]);
    }
}
