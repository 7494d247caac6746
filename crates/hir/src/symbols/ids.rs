//! The ids of symbols, and the append-only tables behind them. Ids come in racy order, so they have no `Ord`.

use std::marker::PhantomData;
use std::ops::Index;

use crate::{Assembly, Event, Field, Method, Namespace, Program, Property, TypeDef, TypeParam};

use crate::census::Census;
use crate::shared::Slots;

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Symbols that refer to each other are made in two steps: reserve the id, then fill it.
pub(crate) struct Table<I, T> {
    slots: Slots<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> Table<I, T> {
    fn expecting(count: usize) -> Self {
        Self { slots: Slots::expecting(count), id: PhantomData }
    }

    pub(crate) fn reserve(&self) -> I {
        I::new(self.slots.reserve())
    }

    pub(crate) fn fill(&self, id: I, value: T) -> I {
        self.slots.fill(id.index(), value);
        id
    }

    pub(crate) fn push(&self, value: T) -> I {
        I::new(self.slots.push(value))
    }

    pub(crate) fn get_mut(&mut self, id: I) -> &mut T {
        &mut self.slots[id.index()]
    }
}

macro_rules! symbol_tables {
    ($($table:ident: $id:ident => $symbol:ident,)*) => {
        pub(crate) struct Symbols { $(pub(crate) $table: Table<$id, $symbol>,)* }

        impl Symbols {
            /// Becomes `room`, which is empty, with every symbol kept under its id.
            pub(crate) fn move_into(&mut self, room: Self) {
                $(self.$table.slots.move_into(room.$table.slots);)*
            }
        }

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

                #[inline]
                fn index(&self, id: $id) -> &$symbol {
                    &self.symbols.$table.slots[id.index()]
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

impl Symbols {
    pub(crate) fn expecting(census: Census) -> Self {
        Self {
            assemblies: Table::expecting(16),
            namespaces: Table::expecting(256),
            type_defs: Table::expecting(census.type_defs()),
            type_params: Table::expecting(census.type_params()),
            methods: Table::expecting(census.methods()),
            fields: Table::expecting(census.fields()),
            properties: Table::expecting(census.properties()),
            events: Table::expecting(0),
        }
    }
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
