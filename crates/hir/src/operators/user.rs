//! The operators that types declare.

use whet_syntax::name;

use super::Overload;
use crate::convert::{Host, Operand};
use crate::{BinaryOp, MethodRef, MethodTarget, Name, Overflow, Program, Ty, UnaryOp, WellKnown};

pub(crate) fn unary_name(op: UnaryOp) -> Name {
    match op {
        UnaryOp::Plus => name!("op_UnaryPlus"),
        UnaryOp::Negate => name!("op_UnaryNegation"),
        UnaryOp::Not => name!("op_LogicalNot"),
        UnaryOp::Complement => name!("op_OnesComplement"),
        UnaryOp::Increment => name!("op_Increment"),
        UnaryOp::Decrement => name!("op_Decrement"),
        UnaryOp::True => name!("op_True"),
        UnaryOp::False => name!("op_False"),
    }
}

pub(crate) fn binary_name(op: BinaryOp) -> Name {
    match op {
        BinaryOp::Add | BinaryOp::Concat => name!("op_Addition"),
        BinaryOp::Subtract => name!("op_Subtraction"),
        BinaryOp::Multiply => name!("op_Multiply"),
        BinaryOp::Divide => name!("op_Division"),
        BinaryOp::Remainder => name!("op_Modulus"),
        BinaryOp::ShiftLeft => name!("op_LeftShift"),
        BinaryOp::ShiftRight => name!("op_RightShift"),
        BinaryOp::UnsignedShiftRight => name!("op_UnsignedRightShift"),
        BinaryOp::And => name!("op_BitwiseAnd"),
        BinaryOp::Or => name!("op_BitwiseOr"),
        BinaryOp::Xor => name!("op_ExclusiveOr"),
        BinaryOp::Equal => name!("op_Equality"),
        BinaryOp::NotEqual => name!("op_Inequality"),
        BinaryOp::Less => name!("op_LessThan"),
        BinaryOp::LessOrEqual => name!("op_LessThanOrEqual"),
        BinaryOp::Greater => name!("op_GreaterThan"),
        BinaryOp::GreaterOrEqual => name!("op_GreaterThanOrEqual"),
    }
}

/// The operators of one name: those of the type, then of each base class, then of its interfaces if it is an
/// interface or a type parameter.
pub(crate) fn declared_operators(db: &Program, ty: Ty, name: Name) -> impl Iterator<Item = Vec<MethodTarget>> {
    let declared = move |owner: Ty| {
        db.methods_named(owner, name).filter(move |it| db[it.def].is_static() && !db[it.def].can_be_named())
    };
    let is_parameter = db.type_param(ty).is_some();
    let classes = db.self_and_bases(ty).filter(move |&it| it != Ty::OBJECT && !db.is_interface(it));
    let interfaces = (is_parameter || db.is_interface(ty)).then(move || {
        let owners = [ty].into_iter().chain(db.all_interfaces(ty).iter().copied());
        let target = |method: MethodRef| {
            let is_dispatched = db[method.def].is_abstract() || db[method.def].is_virtual();
            (is_parameter || !is_dispatched)
                .then_some(MethodTarget { method, constrained_to: is_dispatched.then_some(ty) })
        };
        owners.flat_map(declared).filter_map(target).collect()
    });
    classes.map(move |owner| declared(owner).map(MethodTarget::from).collect()).chain(interfaces)
}

/// The `checked` form of an operator, where the context is checked and one is declared; else the operator itself.
pub(crate) fn checked_twin(db: &Program, plain: MethodTarget, overflow: Overflow) -> MethodTarget {
    let Some(suffix) = db[plain.method.def].name.as_str().strip_prefix("op_").filter(|_| overflow == Overflow::Check)
    else {
        return plain;
    };
    let same_signature = |twin: &MethodRef| {
        db.return_type(*twin) == db.return_type(plain.method) && db.param_types(*twin).eq(db.param_types(plain.method))
    };
    let twin = db.methods_named(plain.method.owner, Name::new(&format!("op_Checked{suffix}"))).find(same_signature);
    MethodTarget { method: twin.unwrap_or(plain.method), ..plain }
}

/// For each operand's type, the operators that apply from the most derived class that has any.
pub(super) fn applicable(
    host: &mut dyn Host<'_>,
    name: Name,
    operands: &[&Operand],
    overflow: Overflow,
    is_comparison: bool,
) -> Vec<Overload> {
    let db = host.db();
    let mut found: Vec<Overload> = Vec::new();
    let mut previous = None;
    for ty in operands.iter().filter_map(|it| it.ty).map(|ty| db.strip_nullable(ty)) {
        if previous.replace(ty) == Some(ty) || has_only_predefined(db, ty) {
            continue;
        }
        for level in declared_operators(db, ty, name) {
            let overloads = level.into_iter().filter(|it| db[it.method.def].params.len() == operands.len());
            let overloads = overloads.map(|target| Overload {
                params: db.param_types(target.method).collect(),
                result: db.return_type(target.method),
                method: Some(checked_twin(db, target, overflow)),
                is_lifted: false,
            });
            let fitting = super::applicable(host, overloads, operands, is_comparison);
            let is_last_level = !fitting.is_empty();
            for overload in fitting {
                if !found.contains(&overload) {
                    found.push(overload);
                }
            }
            if is_last_level {
                break;
            }
        }
    }
    let owner = |it: &Overload| it.method.map_or(Ty::ERROR, |target| target.method.owner);
    let is_hidden = |it: &Overload| found.iter().any(|other| db.implements(owner(other), owner(it)));
    found.iter().filter(|it| !is_hidden(it)).cloned().collect()
}

fn has_only_predefined(db: &Program, ty: Ty) -> bool {
    ty.keyword().is_some()
        || db.is_enum(ty)
        || db.is_delegate(ty)
        || matches!(db.as_well_known(ty), Some(WellKnown::Delegate | WellKnown::MulticastDelegate))
}
