//! Guesses at how many symbols and types a compilation will make, from what its sources declare.
//!
//! They size tables, so a wrong one costs time or memory and nothing else.

use whet_syntax::SyntaxTree;
use whet_syntax::ast::MemberKind;

/// What the sources declare, counted.
#[derive(Clone, Copy, Default)]
#[doc(hidden)]
pub struct Census {
    types: usize,
    methods: usize,
    fields: usize,
    properties: usize,
    type_params: usize,
    files: usize,
    /// How much of the references is used: it grows with the code, but not without end.
    imports: usize,
}

impl Census {
    pub(crate) fn of(trees: &[SyntaxTree]) -> Self {
        let expressions: usize = trees.iter().map(|tree| tree.exprs.count()).sum();
        let mut census = Self { imports: (expressions / 24).min(2000) + 64, files: trees.len(), ..Self::default() };
        for member in trees.iter().flat_map(|tree| tree.members.values()) {
            match &member.kind {
                MemberKind::Field { .. } | MemberKind::EnumMember { .. } => census.fields += 1,
                MemberKind::Property(_) => census.properties += 1,
                MemberKind::Method(method) => {
                    census.methods += 1;
                    census.type_params += method.function.type_params.len();
                }
                _ => census.methods += 1,
            }
        }
        census.types = trees.iter().map(|tree| tree.type_decls.count()).sum();
        census
    }

    pub(crate) fn type_defs(self) -> usize {
        self.types + self.imports / 3 + 32
    }

    pub(crate) fn type_params(self) -> usize {
        self.type_params * 2 + self.types / 4 + self.imports / 2
    }

    pub(crate) fn methods(self) -> usize {
        self.methods + self.types + self.properties * 2 + self.imports * 9 / 8
    }

    pub(crate) fn fields(self) -> usize {
        self.fields + self.properties + self.imports / 8
    }

    pub(crate) fn properties(self) -> usize {
        self.properties + self.imports / 6
    }

    /// The methods and accessors that have code.
    pub fn bodies(self) -> usize {
        self.methods + self.types / 2 + self.properties * 3 / 2
    }

    /// Types of every kind, constructed ones included.
    pub fn types(self) -> usize {
        self.types + self.methods / 2 + self.type_params * 5 + self.imports + 64
    }

    /// The type names that are looked up through `using` directives, counted once for each file.
    pub(crate) fn imported_names(self) -> usize {
        self.files * 6 + self.imports / 2
    }
}
