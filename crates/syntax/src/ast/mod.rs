//! The syntax tree of C# 12.
//!
//! Nodes live in the arenas of one [`SyntaxTree`] and refer to each other by id: `tree[id]`. A keyword that opens a
//! node is `span.first(n)`, and its closing bracket `span.last(1)`; other tokens that diagnostics point at are fields.
//! The enums are exhaustive, so that a new construct is a compile error in every phase that must handle it. That is
//! why extenders are promised only [`SyntaxTree::outline`].

mod arena;
mod declaration;
mod directive;
mod expr;
mod function;
mod literal;
mod modifier;
mod operator;
mod pattern;
mod query;
mod stmt;
mod ty;
mod walk;

use std::ops::Index;

use la_arena::Idx;
use whet_diagnostics::{FileId, Span};

pub(crate) use self::arena::Part;
pub use self::{
    arena::Arena, declaration::*, directive::*, expr::*, function::*, literal::*, modifier::*, operator::*, pattern::*,
    query::*, stmt::*, ty::*, walk::Node,
};
use crate::Name;

/// One parsed file. [`SyntaxTree::outline`] lists its nodes.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct SyntaxTree {
    /// The file that it was parsed from.
    pub file: FileId,
    /// What the file declares outside any namespace.
    #[doc(hidden)]
    pub root: NamespaceBody,
    /// `[assembly: ...]` and `[module: ...]`.
    #[doc(hidden)]
    pub attributes: Vec<Attribute>,
    /// The top-level statements, in order.
    #[doc(hidden)]
    pub statements: Vec<StmtId>,
    #[doc(hidden)]
    pub directives: Directives,
    /// The tree lacks the statements and members that have them, and compilation stops.
    pub has_syntax_errors: bool,
    #[doc(hidden)]
    pub exprs: Arena<Expr>,
    #[doc(hidden)]
    pub stmts: Arena<Stmt>,
    #[doc(hidden)]
    pub types: Arena<Type>,
    #[doc(hidden)]
    pub patterns: Arena<Pattern>,
    #[doc(hidden)]
    pub members: Arena<Member>,
    #[doc(hidden)]
    pub type_decls: Arena<TypeDecl>,
    /// Where each [`Designation::Variable`] starts, in order.
    pub(crate) designated_variables: Vec<u32>,
}

/// An arena node, so that `tree.alloc(node)` finds its arena.
pub trait ArenaNode: Sized {
    /// The arena of `tree` that holds nodes of this type.
    fn arena(tree: &mut SyntaxTree) -> &mut Arena<Self>;
}

impl SyntaxTree {
    /// An empty tree for `file`.
    #[doc(hidden)]
    pub fn new(file: FileId) -> Self {
        Self { file, ..Self::default() }
    }

    /// Adds a node.
    #[doc(hidden)]
    pub fn alloc<N: ArenaNode>(&mut self, node: N) -> Idx<N> {
        N::arena(self).alloc(node)
    }

    /// Whether a pattern, an `out` argument or a deconstruction inside `span` declares a variable.
    #[doc(hidden)]
    pub fn designates_variable(&self, span: Span) -> bool {
        let first = self.designated_variables.partition_point(|&start| start < span.start);
        self.designated_variables.get(first).is_some_and(|&start| start < span.end)
    }
}

macro_rules! arenas {
    ($($id:ident: $node:ident in $field:ident;)*) => {
        $(
            #[doc = concat!("Identifies a [`", stringify!($node), "`] within its tree.")]
            pub type $id = Idx<$node>;

            impl Index<$id> for SyntaxTree {
                type Output = $node;

                fn index(&self, id: $id) -> &$node {
                    self.$field.get(id)
                }
            }

            impl ArenaNode for $node {
                fn arena(tree: &mut SyntaxTree) -> &mut Arena<Self> {
                    &mut tree.$field
                }
            }
        )*

        impl SyntaxTree {
            /// Takes over the nodes of a later part of the file.
            pub(crate) fn join(&mut self, part: Self) {
                $(self.$field.join(part.$field);)*
                self.designated_variables.extend(part.designated_variables);
            }

            pub(crate) fn shrink_to_fit(&mut self) {
                $(self.$field.shrink_to_fit();)*
            }
        }
    };
}

arenas! {
    ExprId: Expr in exprs;
    StmtId: Stmt in stmts;
    TypeId: Type in types;
    PatternId: Pattern in patterns;
    MemberId: Member in members;
    TypeDeclId: TypeDecl in type_decls;
}

/// An identifier where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

impl Ident {
    /// Whether it is the contextual keyword `word`, written without `@` or escapes.
    pub fn is_contextual(self, word: &str) -> bool {
        self.name == word && self.span.range().len() == word.len()
    }
}
