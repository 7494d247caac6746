//! Which name was meant by one that is misspelt.

use crate::Name;

/// The candidate that is a likely typo away from `wanted`. Ties go to the first in the alphabet.
#[doc(hidden)]
pub fn nearest(wanted: Name, candidates: impl IntoIterator<Item = Name>) -> Option<Name> {
    let text: Vec<char> = wanted.as_str().to_lowercase().chars().collect();
    let limit = (text.len() / 3).min(3);
    let close =
        candidates.into_iter().filter(|&name| name != wanted && name.as_str().len().abs_diff(text.len()) <= limit);
    let scored = close.map(|name| (distance(&text, &name.as_str().to_lowercase().chars().collect::<Vec<_>>()), name));
    scored.filter(|entry| entry.0 <= limit).min_by_key(|entry| (entry.0, entry.1.as_str())).map(|entry| entry.1)
}

/// The number of insertions, deletions, replacements and swaps of neighbours between two words.
fn distance(a: &[char], b: &[char]) -> usize {
    let (mut older, mut previous): (Vec<usize>, Vec<usize>) = (Vec::new(), (0..=b.len()).collect());
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (previous[j] + usize::from(a[i] != b[j])).min(previous[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(older[j - 1] + 1);
            }
            row.push(best);
        }
        older = std::mem::replace(&mut previous, row);
    }
    previous[b.len()]
}
