//! The signatures of the predefined operators that could apply to some operands.

use super::Overload;
use crate::convert::{self, Conversion, Form, Operand};
use crate::{BinaryOp, Program, Ty, UnaryOp, WellKnown};

const INTEGERS: [Ty; 6] = [Ty::INT, Ty::UINT, Ty::NINT, Ty::NUINT, Ty::LONG, Ty::ULONG];
const FRACTIONS: [Ty; 3] = [Ty::FLOAT, Ty::DOUBLE, Ty::DECIMAL];
const SMALL: [Ty; 5] = [Ty::SBYTE, Ty::BYTE, Ty::SHORT, Ty::USHORT, Ty::CHAR];

/// The native integers take part only when an operand is one.
fn integers(db: &Program, operands: &[&Operand]) -> impl Iterator<Item = Ty> {
    let is_native = |ty| matches!(ty, Ty::NINT | Ty::NUINT);
    let has_native = operands.iter().filter_map(|it| it.ty).any(|ty| is_native(db.strip_nullable(ty)));
    INTEGERS.into_iter().filter(move |&ty| has_native || !is_native(ty))
}

pub(super) fn unary(db: &Program, op: UnaryOp, operand: &Operand) -> Vec<Overload> {
    let own = operand.ty.map(|ty| db.strip_nullable(ty));
    let own_enum = own.filter(|&ty| db.is_enum(ty));
    let integers = integers(db, &[operand]).collect::<Vec<_>>().into_iter();
    let types: Vec<Ty> = match op {
        UnaryOp::Plus => integers.chain(FRACTIONS).collect(),
        UnaryOp::Negate if matches!(own, Some(Ty::ULONG | Ty::NUINT)) => Vec::new(),
        UnaryOp::Negate => integers.filter(|ty| !ty.is_unsigned()).chain(FRACTIONS).collect(),
        UnaryOp::Not => vec![Ty::BOOL],
        UnaryOp::Complement => integers.chain(own_enum).collect(),
        UnaryOp::Increment | UnaryOp::Decrement => {
            let own_pointer = own.filter(|&ty| db.pointee(ty).is_some());
            SMALL.into_iter().chain(integers).chain(FRACTIONS).chain(own_enum).chain(own_pointer).collect()
        }
        UnaryOp::True | UnaryOp::False => Vec::new(),
    };
    types.into_iter().map(|ty| Overload::predefined(&[ty], ty)).collect()
}

/// The answer for operands whose types leave no choice, which is most of them.
pub(super) fn obvious(db: &Program, op: BinaryOp, [left, right]: [&Operand; 2]) -> Option<Overload> {
    let promote = |ty: Ty| if SMALL.contains(&ty) { Ty::INT } else { ty };
    let is_null_test = op.is_equality() && matches!(right.form, Form::Null);
    if is_null_test && let Some(ty @ (Ty::STRING | Ty::OBJECT)) = left.ty {
        return Some(Overload::predefined(&[ty, ty], Ty::BOOL));
    }
    let (ty, other) = (promote(left.ty?), promote(right.ty?));
    if op.is_comparison() && ty == other && db.is_enum(ty) {
        return Some(Overload::predefined(&[ty, ty], Ty::BOOL));
    }
    let is_defined = match ty {
        _ if op.is_shift() => INTEGERS.contains(&ty) && other == Ty::INT,
        _ if ty != other => false,
        Ty::BOOL => op.is_bitwise() || op.is_equality(),
        Ty::STRING => op == BinaryOp::Add || op.is_equality(),
        _ => INTEGERS.contains(&ty) || (FRACTIONS.contains(&ty) && !op.is_bitwise()),
    };
    is_defined.then(|| Overload::predefined(&[ty, other], if op.is_comparison() { Ty::BOOL } else { ty }))
}

pub(super) fn binary(db: &Program, op: BinaryOp, operands: [&Operand; 2]) -> Vec<Overload> {
    let symmetric = |ty: Ty| Overload::predefined(&[ty, ty], if op.is_comparison() { Ty::BOOL } else { ty });
    if op.is_shift() {
        return integers(db, &operands).map(|ty| Overload::predefined(&[ty, Ty::INT], ty)).collect();
    }
    if op.is_equality() && compares_references(db, operands) {
        return vec![symmetric(Ty::OBJECT)];
    }
    let mut all: Vec<Overload> = integers(db, &operands).map(symmetric).collect();
    if !op.is_bitwise() {
        all.extend(FRACTIONS.map(symmetric));
    }
    if op.is_bitwise() || op.is_equality() {
        all.push(symmetric(Ty::BOOL));
    }
    if op.is_equality() || op == BinaryOp::Add {
        all.push(symmetric(Ty::STRING));
    }
    if op == BinaryOp::Add {
        all.extend(
            [[Ty::STRING, Ty::OBJECT], [Ty::OBJECT, Ty::STRING]].map(|it| Overload::predefined(&it, Ty::STRING)),
        );
    }

    let [left, right] = operands.map(|it| it.ty.map(|ty| db.strip_nullable(ty)));
    let delegate = db.well_known_type(WellKnown::Delegate, &[]);
    let both_typed_delegates = [left, right].iter().all(|it| it.is_some_and(|ty| is_delegate_like(db, ty)));
    if op.is_equality() && both_typed_delegates {
        return vec![symmetric(delegate)];
    }
    let is_additive = matches!(op, BinaryOp::Add | BinaryOp::Subtract);
    for ty in left.into_iter().chain(right.filter(|_| left != right)) {
        if let Some(underlying) = db.enum_underlying(ty) {
            match op {
                BinaryOp::Subtract => all.push(Overload::predefined(&[ty, ty], underlying)),
                _ if op.is_comparison() || op.is_bitwise() => all.push(symmetric(ty)),
                _ => {}
            }
            if is_additive {
                all.extend([[ty, underlying], [underlying, ty]].map(|params| Overload::predefined(&params, ty)));
            }
        } else if (db.is_delegate(ty) && is_additive) || (is_delegate_like(db, ty) && op.is_equality()) {
            all.push(symmetric(ty));
        } else if db.is_pointer(ty) {
            pointer_operators(db, op, ty, &mut all);
        }
    }
    all
}

fn pointer_operators(db: &Program, op: BinaryOp, pointer: Ty, all: &mut Vec<Overload>) {
    let comparison = Overload::predefined(&[db.pointer(Ty::VOID); 2], Ty::BOOL);
    let offsets = [Ty::INT, Ty::UINT, Ty::LONG, Ty::ULONG];
    match op {
        _ if op.is_comparison() && !all.contains(&comparison) => all.push(comparison),
        BinaryOp::Add | BinaryOp::Subtract if db.pointee(pointer).is_some() => {
            all.extend(offsets.map(|offset| Overload::predefined(&[pointer, offset], pointer)));
            match op {
                BinaryOp::Add => all.extend(offsets.map(|offset| Overload::predefined(&[offset, pointer], pointer))),
                _ => all.push(Overload::predefined(&[pointer, pointer], Ty::LONG)),
            }
        }
        _ => {}
    }
}

fn is_delegate_like(db: &Program, ty: Ty) -> bool {
    db.is_delegate(ty) || matches!(db.as_well_known(ty), Some(WellKnown::Delegate | WellKnown::MulticastDelegate))
}

/// Whether `==` on the operands can only mean that they are the same object.
fn compares_references(db: &Program, operands: [&Operand; 2]) -> bool {
    let is_null = |it: &Operand| matches!(it.form, Form::Null);
    let is_typeless_null = |it: &Operand| matches!(it.form, Form::Null | Form::Default);
    match operands.map(|it| it.ty) {
        [Some(a), Some(b)] => {
            let has_own_equality =
                (a == Ty::STRING && b == Ty::STRING) || (is_delegate_like(db, a) && is_delegate_like(db, b));
            let may_be_same = |a, b| {
                let conversion = convert::standard_explicit(db, a, b).or_else(|| convert::standard_explicit(db, b, a));
                matches!(
                    conversion,
                    Some(Conversion::Identity | Conversion::Upcast | Conversion::Downcast | Conversion::Unbox)
                )
            };
            let bound = |ty| db.type_param(ty).map_or(ty, |param| db.effective_base_class(param));
            !has_own_equality
                && db.is_reference_type(a)
                && db.is_reference_type(b)
                && (may_be_same(a, b) || may_be_same(bound(a), bound(b)))
        }
        [Some(ty), None] | [None, Some(ty)] => {
            let is_open = db.type_param(ty).is_some() && !db.is_value_type(ty);
            (db.is_reference_type(ty) && ty != Ty::STRING && operands.into_iter().any(is_typeless_null))
                || (is_open && operands.into_iter().any(is_null))
        }
        [None, None] => operands.into_iter().all(is_null),
    }
}
