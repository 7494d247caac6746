//! Numeric conversions of constants.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::{Fault, Folded, fits, narrow, round_to};
use crate::{Const, Overflow, Ty};

/// Converts a number between two primitive types.
pub(crate) fn convert(value: &Const, from: Ty, to: Ty, overflow: Overflow) -> Folded {
    match (value, to) {
        _ if from == to => Ok(value.clone()),
        (&Const::Int(n), Ty::FLOAT) => Ok(Const::Float(f64::from(n as f32))),
        (&Const::Int(n), Ty::DOUBLE) => Ok(Const::Float(n as f64)),
        (&Const::Int(n), Ty::DECIMAL) => Ok(Const::Decimal(Decimal::from_i128_with_scale(n, 0))),
        // What a wrapped native integer holds depends on the machine.
        (&Const::Int(n), _) if from == Ty::NINT && n < 0 && to == Ty::NUINT => Err(Fault::NotConstant),
        (&Const::Int(..0), Ty::NUINT) if overflow == Overflow::Check => Err(Fault::Overflow),
        (&Const::Int(n), _) => narrow(n, to, overflow),

        (&Const::Float(x), Ty::FLOAT | Ty::DOUBLE) => Ok(round_to(x, to)),
        (&Const::Float(x), Ty::DECIMAL) => float_to_decimal(x, from).map(Const::Decimal).ok_or(Fault::DecimalOverflow),
        (&Const::Float(x), _) if !x.is_nan() && fits(x as i128, to) => Ok(Const::Int(x as i128)),
        (Const::Float(_), Ty::NINT | Ty::NUINT) => Err(Fault::NotConstant),
        // The language leaves the value open; Roslyn picks zero.
        (Const::Float(_), _) if overflow == Overflow::Wrap => Ok(Const::Int(0)),
        (Const::Float(_), _) => Err(Fault::Overflow),

        (Const::Decimal(d), Ty::FLOAT | Ty::DOUBLE) => {
            Ok(round_to(d.mantissa() as f64 / 10_f64.powi(d.scale() as i32), to))
        }
        (Const::Decimal(d), _) => {
            d.trunc().to_i128().filter(|&n| fits(n, to)).map(Const::Int).ok_or(Fault::DecimalOverflow)
        }
        _ => Err(Fault::NotConstant),
    }
}

/// The runtime keeps 7 digits of a `float` and 15 of a `double`.
fn float_to_decimal(value: f64, from: Ty) -> Option<Decimal> {
    if !value.is_finite() {
        return None;
    }
    let decimals = if from == Ty::FLOAT { 6 } else { 14 };
    let text = if value.abs() < 1e-14 { format!("{value:.28}") } else { format!("{value:.decimals$e}") };
    let parsed = if text.contains('e') { Decimal::from_scientific(&text) } else { text.parse() };
    parsed.ok().map(|number| number.normalize())
}
