//! Modifiers of declarations and parameters.

use whet_diagnostics::Span;

/// How a value is passed, returned or held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum RefKind {
    #[default]
    None,
    Ref,
    Out,
    In,
    RefReadonly,
}

bitflags::bitflags! {
    /// A set of modifier keywords.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ModifierSet: u32 {
        const PUBLIC = 1;
        const PRIVATE = 1 << 1;
        const PROTECTED = 1 << 2;
        const INTERNAL = 1 << 3;
        const FILE = 1 << 4;
        const STATIC = 1 << 5;
        const ABSTRACT = 1 << 6;
        const SEALED = 1 << 7;
        const VIRTUAL = 1 << 8;
        const OVERRIDE = 1 << 9;
        const NEW = 1 << 10;
        const READONLY = 1 << 11;
        const VOLATILE = 1 << 12;
        const EXTERN = 1 << 13;
        const UNSAFE = 1 << 14;
        const ASYNC = 1 << 15;
        const PARTIAL = 1 << 16;
        const REQUIRED = 1 << 17;
        const CONST = 1 << 18;
        /// Of a fixed-size buffer.
        const FIXED = 1 << 19;
        /// Of a `ref struct` or a parameter. A `ref` return or field is part of its [`RefType`](super::RefType).
        const REF = 1 << 20;
        const OUT = 1 << 21;
        const IN = 1 << 22;
        const THIS = 1 << 23;
        const PARAMS = 1 << 24;
        const SCOPED = 1 << 25;
    }
}

/// One modifier keyword.
#[derive(Clone, Copy, Debug)]
pub struct Modifier {
    /// Exactly one flag.
    pub kind: ModifierSet,
    pub span: Span,
}

/// The modifiers of one declaration. The parser accepts any of them anywhere, repeats included.
#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    pub set: ModifierSet,
    /// In source order.
    pub list: Box<[Modifier]>,
}

impl Modifiers {
    /// Whether any modifier of `kinds` is present.
    pub fn has(&self, kinds: ModifierSet) -> bool {
        self.set.intersects(kinds)
    }

    /// Where the first modifier of `kinds` is written.
    pub fn span_of(&self, kinds: ModifierSet) -> Option<Span> {
        self.list.iter().find(|modifier| kinds.contains(modifier.kind)).map(|modifier| modifier.span)
    }

    /// How a parameter with these modifiers is passed.
    pub fn ref_kind(&self) -> RefKind {
        if self.set.contains(ModifierSet::REF | ModifierSet::READONLY) {
            RefKind::RefReadonly
        } else if self.has(ModifierSet::REF) {
            RefKind::Ref
        } else if self.has(ModifierSet::OUT) {
            RefKind::Out
        } else if self.has(ModifierSet::IN) {
            RefKind::In
        } else {
            RefKind::None
        }
    }
}

impl From<Vec<Modifier>> for Modifiers {
    fn from(list: Vec<Modifier>) -> Self {
        Self { set: list.iter().map(|modifier| modifier.kind).collect(), list: list.into() }
    }
}

impl ModifierSet {
    /// The keywords of the set, separated by spaces.
    pub fn keywords(self) -> String {
        self.iter_names().map(|(name, _)| name.to_ascii_lowercase()).collect::<Vec<_>>().join(" ")
    }
}
