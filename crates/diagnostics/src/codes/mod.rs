//! The table of diagnostic codes: Roslyn's `CS` codes, XCST's, and our own `WH` codes.

use std::{
    collections::BTreeMap,
    fmt,
    sync::{Mutex, PoisonError},
};

/// How serious a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No code is made.
    Error,
    /// A warning, shown from this `-warn` level up.
    Warning(u8),
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning(_) => "warning",
        })
    }
}

/// Names a kind of diagnostic, such as `Code::CS0165`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Code(&'static CodeInfo);

/// What a [`Code`] stands for. A lint outside whet declares its own: `Code::new(&CodeInfo::new(...))`.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CodeInfo {
    /// The code as it is printed, such as `CS0165`.
    pub name: &'static str,
    /// The severity that its diagnostics start with.
    pub severity: Severity,
    /// What it means, in one line.
    pub meaning: &'static str,
}

/// Declares codes as constants of [`Code`], and lists them in the module's `CODES`.
macro_rules! codes {
    ($($name:ident $severity:ident $(($level:literal))? $meaning:literal;)*) => {
        impl super::Code {
            $(
                #[doc = concat!("`` ", $meaning, " ``")]
                pub const $name: Self = Self(&super::CodeInfo {
                    name: stringify!($name),
                    severity: super::Severity::$severity $(($level))?,
                    meaning: $meaning,
                });
            )*
        }

        pub(super) const CODES: &[super::Code] = &[$(super::Code::$name),*];
    };
}

mod bodies;
mod declarations;
mod driver;
mod emit;
mod flow;
mod syntax;
mod xcst;

impl CodeInfo {
    /// Describes a code. Choose a prefix of your own for `name`: `CS`, `WH` and `XT` start those of whet.
    pub const fn new(name: &'static str, severity: Severity, meaning: &'static str) -> Self {
        Self { name, severity, meaning }
    }
}

impl Code {
    /// A code that is not in whet's table.
    pub const fn new(info: &'static CodeInfo) -> Self {
        Self(info)
    }

    /// This code under a name that the input chooses. Each such name is kept for the life of the process.
    #[doc(hidden)]
    pub fn renamed(self, name: &str) -> Self {
        static RENAMED: Mutex<BTreeMap<(&str, String), Code>> = Mutex::new(BTreeMap::new());
        let mut renamed = RENAMED.lock().unwrap_or_else(PoisonError::into_inner);
        *renamed.entry((self.name(), name.to_owned())).or_insert_with(|| {
            Self(Box::leak(Box::new(CodeInfo::new(
                crate::printable(name).into_owned().leak(),
                self.severity(),
                self.meaning(),
            ))))
        })
    }

    /// Every code that whet can report.
    pub fn all() -> impl Iterator<Item = Self> {
        [syntax::CODES, declarations::CODES, bodies::CODES, flow::CODES, emit::CODES, driver::CODES, xcst::CODES]
            .into_iter()
            .flatten()
            .copied()
    }

    /// The code spelled `name`, in any case; a bare number is a `CS` code.
    pub fn find(name: &str) -> Option<Self> {
        let name = Self::canonical_name(name);
        Self::all().find(|code| code.name() == name)
    }

    /// Spells a code as the table does: `168` and `cs0168` are `CS0168`.
    #[doc(hidden)]
    pub fn canonical_name(name: &str) -> String {
        name.parse::<u32>().map_or_else(|_| name.to_ascii_uppercase(), |number| format!("CS{number:04}"))
    }

    /// The code as it is printed.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The severity that its diagnostics start with.
    pub fn severity(self) -> Severity {
        self.0.severity
    }

    /// What the code means, in one line.
    pub fn meaning(self) -> &'static str {
        self.0.meaning
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
