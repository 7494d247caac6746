//! Interned identifiers.

use std::{
    fmt,
    hash::{BuildHasher, Hash, Hasher},
    sync::{LazyLock, OnceLock},
};

use bumpalo::Bump;
use rustc_hash::FxBuildHasher;

/// An identifier, interned for the life of the process. Equality and hashing take constant time.
///
/// It has no order on purpose: compare [`Name::as_str`] where output depends on one.
#[derive(Clone, Copy)]
pub struct Name(&'static Entry);

struct Entry {
    hash: u64,
    text: &'static str,
}

/// The entries form trees that branch on the bits of their hashes. None ever moves, so finding one takes no lock.
struct Node {
    entry: Entry,
    branches: [Place; 2],
}

type Place = OnceLock<&'static Node>;

const ROOT_COUNT: usize = 8 << 10;

static ROOTS: LazyLock<Box<[Place]>> = LazyLock::new(|| (0..ROOT_COUNT).map(|_| OnceLock::new()).collect());

thread_local! {
    /// Keeps each entry beside its text, since a lookup reads both.
    static ENTRIES: &'static Bump = Box::leak(Box::default());
}

impl Node {
    fn allocate(hash: u64, text: &str) -> &'static Self {
        let arena = ENTRIES.with(|&arena| arena);
        arena.alloc(Self { entry: Entry { hash, text: arena.alloc_str(text) }, branches: Default::default() })
    }
}

impl Name {
    /// Interns `text`.
    pub fn new(text: &str) -> Self {
        let hash = Self::hash_text(text);
        let (mut place, mut path) = (&ROOTS[hash as usize % ROOT_COUNT], hash / ROOT_COUNT as u64);
        loop {
            let node = *place.get_or_init(|| Node::allocate(hash, text));
            if node.entry.hash == hash && node.entry.text == text {
                return Self(&node.entry);
            }
            (place, path) = (&node.branches[path as usize % 2], path / 2);
        }
    }

    /// What [`Name::text_hash`] gives for the name with this text, which need not be interned.
    #[doc(hidden)]
    pub fn hash_text(text: &str) -> u64 {
        FxBuildHasher.hash_one(text)
    }

    /// A hash of the text, the same in every run.
    #[doc(hidden)]
    pub fn text_hash(self) -> u64 {
        self.0.hash
    }

    /// The identifier, without `@` and with its escapes decoded.
    pub fn as_str(self) -> &'static str {
        self.0.text
    }
}

/// The [`Name`] of a string literal, interned once.
#[doc(hidden)]
#[macro_export]
macro_rules! name {
    ($text:expr) => {{
        static NAME: ::std::sync::OnceLock<$crate::Name> = ::std::sync::OnceLock::new();
        *NAME.get_or_init(|| $crate::Name::new($text))
    }};
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

#[cfg(test)]
mod tests {
    use std::{sync::Barrier, thread};

    use super::{Name, ROOT_COUNT};

    #[test]
    fn racing_threads_get_one_name_for_each_text() {
        let (texts, start): (Vec<_>, _) = ((0..ROOT_COUNT * 8).map(|n| format!("n{n}")).collect(), Barrier::new(4));
        let intern_all = || {
            start.wait();
            texts.iter().map(|text| Name::new(text)).collect::<Vec<Name>>()
        };
        let names = thread::scope(|scope| [(); 4].map(|()| scope.spawn(intern_all)).map(|it| it.join().unwrap()));
        assert!(names.iter().all(|others| *others == names[0]));
        assert!(names[0].iter().map(|name| name.as_str()).eq(&texts));
    }
}
