//! Which parameter each argument goes to, by position and by name.

use smallvec::SmallVec;

use super::Arg;
use crate::Param;

/// Why the arguments do not line up with the parameters. The order is the one in which they are worth reporting.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mismatch {
    DuplicateName {
        argument: usize,
    },
    Missing {
        parameter: usize,
    },
    AlreadyPositional {
        argument: usize,
    },
    UnknownName {
        argument: usize,
    },
    TooMany,
    /// A named argument out of its place, with a positional one after it.
    OutOfPosition {
        argument: usize,
    },
}

/// How the arguments are matched to a parameter list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// One argument for each parameter.
    Exact,
    Normal,
    Expanded,
}

pub(super) fn map_arguments(params: &[Param], args: &[Arg], fit: Fit) -> Result<SmallVec<[u16; 8]>, Mismatch> {
    let array = (fit == Fit::Expanded).then(|| params.len() - 1);
    let mut positions: SmallVec<[u16; 8]> = SmallVec::new();
    let mut displaced = None;
    for (argument, arg) in args.iter().enumerate() {
        let position = match arg.name {
            None if let Some(argument) = displaced => return Err(Mismatch::OutOfPosition { argument }),
            None => array.map_or(argument, |array| argument.min(array)),
            Some(name) => {
                params.iter().position(|param| param.name == name.name).ok_or(Mismatch::UnknownName { argument })?
            }
        };
        if position >= params.len() {
            return Err(Mismatch::TooMany);
        }
        let earlier = || positions.iter().position(|&taken| usize::from(taken) == position);
        match arg.name {
            Some(_) if let Some(earlier) = earlier() => {
                return Err(match args[earlier].name {
                    Some(_) => Mismatch::DuplicateName { argument },
                    None => Mismatch::AlreadyPositional { argument },
                });
            }
            Some(_) if position != argument || Some(position) == array => displaced = displaced.or(Some(argument)),
            _ => {}
        }
        positions.push(position as u16);
    }
    let may_omit = |position: usize| Some(position) == array || (fit != Fit::Exact && params[position].is_optional);
    match (0..params.len()).find(|&position| !positions.contains(&(position as u16)) && !may_omit(position)) {
        Some(parameter) => Err(Mismatch::Missing { parameter }),
        None => Ok(positions),
    }
}
