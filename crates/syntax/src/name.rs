//! Interned identifiers.

use std::{
    cell::RefCell,
    fmt,
    hash::{BuildHasher, Hash, Hasher},
    sync::{Mutex, PoisonError},
};

use bumpalo::Bump;
use hashbrown::HashTable;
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

const SHARD_COUNT: usize = 32;
const CACHE_SIZE: usize = 4096;

static SHARDS: [Mutex<HashTable<Name>>; SHARD_COUNT] = [const { Mutex::new(HashTable::new()) }; SHARD_COUNT];

thread_local! {
    /// The names this thread met last, by hash, so that most lookups take no lock.
    static RECENT: RefCell<[Option<Name>; CACHE_SIZE]> = const { RefCell::new([None; CACHE_SIZE]) };
    /// Keeps each entry beside its text, since a lookup reads both.
    static ENTRIES: &'static Bump = Box::leak(Box::default());
}

impl Name {
    /// Interns `text`.
    pub fn new(text: &str) -> Self {
        let hash = Self::hash_text(text);
        RECENT.with_borrow_mut(|recent| {
            let slot = &mut recent[hash as usize % CACHE_SIZE];
            match *slot {
                Some(name) if name.0.hash == hash && name.as_str() == text => name,
                _ => *slot.insert(Self::intern(hash, text)),
            }
        })
    }

    fn intern(hash: u64, text: &str) -> Self {
        let mut shard = SHARDS[(hash >> 32) as usize % SHARD_COUNT].lock().unwrap_or_else(PoisonError::into_inner);
        let entry = shard.entry(hash, |name| name.as_str() == text, |name| name.0.hash);
        let new = || ENTRIES.with(|&arena| Self(arena.alloc(Entry { hash, text: arena.alloc_str(text) })));
        *entry.or_insert_with(new).get()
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
