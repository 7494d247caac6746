//! The ids of symbols, and the append-only tables behind them. Ids come in racy order, so they have no `Ord`.

use std::marker::PhantomData;
use std::ops::Index;
use std::sync::OnceLock;

use crate::{Assembly, Event, Field, Method, Namespace, Program, Property, TypeDef, TypeParam};

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Symbols that refer to each other are made in two steps: reserve the id, then fill it.
pub(crate) struct Table<I, T> {
    slots: boxcar::Vec<OnceLock<T>>,
    id: PhantomData<I>,
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self { slots: boxcar::Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Table<I, T> {
    pub(crate) fn reserve(&self) -> I {
        I::new(self.slots.push(OnceLock::new()))
    }

    pub(crate) fn fill(&self, id: I, value: T) -> I {
        assert!(self.slots[id.index()].set(value).is_ok(), "a symbol is defined once");
        id
    }

    pub(crate) fn push(&self, value: T) -> I {
        I::new(self.slots.push(OnceLock::from(value)))
    }

    /// The symbol, unless it is still being declared.
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.slots[id.index()].get()
    }

    pub(crate) fn get_mut(&mut self, id: I) -> &mut T {
        self.slots.get_mut(id.index()).and_then(OnceLock::get_mut).expect("an id is shared only once it is filled")
    }
}

macro_rules! symbol_tables {
    ($($table:ident: $id:ident => $symbol:ident,)*) => {
        #[derive(Default)]
        pub(crate) struct Symbols { $(pub(crate) $table: Table<$id, $symbol>,)* }

        $(
            #[doc = concat!("The id of a [`", stringify!($symbol), "`]; `program[id]` is the symbol.")]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct $id(u32);

            impl Id for $id {
                fn new(index: usize) -> Self {
                    Self(index as u32)
                }

                fn index(self) -> usize {
                    self.0 as usize
                }
            }

            impl $id {
                /// A small number that is unique to the symbol, for dense side tables. It differs from run to run.
                #[doc(hidden)]
                pub fn index(self) -> usize {
                    self.0 as usize
                }
            }

            impl Index<$id> for Program {
                type Output = $symbol;

                fn index(&self, id: $id) -> &$symbol {
                    self.symbols.$table.get(id).expect("an id is shared only once it is filled")
                }
            }
        )*
    };
}

symbol_tables! {
    assemblies: AssemblyId => Assembly,
    namespaces: NamespaceId => Namespace,
    type_defs: TypeDefId => TypeDef,
    type_params: TypeParamId => TypeParam,
    methods: MethodId => Method,
    fields: FieldId => Field,
    properties: PropertyId => Property,
    events: EventId => Event,
}

impl TypeDefId {
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

impl AssemblyId {
    /// The assembly being compiled.
    pub const SOURCE: Self = Self(0);
}

impl NamespaceId {
    /// `global::`.
    pub const GLOBAL: Self = Self(0);
}
