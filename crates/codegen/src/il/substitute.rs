//! Replacing generic parameters by types.

use super::{
    Field, Instruction, Method, MethodData, MethodDef, Signature, SignatureData, Symbols, Type, TypeData, TypeList,
};

/// What `!n` and `!!n` become. A parameter past the end of its list stays.
#[derive(Clone, Copy)]
pub(crate) struct Substitution<'a> {
    pub(crate) symbols: &'a Symbols,
    pub(crate) type_arguments: &'a [Type],
    pub(crate) method_arguments: &'a [Type],
}

impl Substitution<'_> {
    fn is_identity(&self) -> bool {
        self.type_arguments.is_empty() && self.method_arguments.is_empty()
    }

    #[inline]
    pub(crate) fn ty(&self, ty: Type) -> Type {
        if self.is_identity() || ty.primitive().is_some() { ty } else { self.rebuild(ty) }
    }

    fn rebuild(&self, ty: Type) -> Type {
        let data = match self.symbols[ty] {
            TypeData::Primitive(_) => return ty,
            TypeData::Named { ref arguments, .. } => return self.symbols.construct(ty, &self.list(arguments)),
            TypeData::TypeParameter(index) => return self.type_arguments.get(index as usize).copied().unwrap_or(ty),
            TypeData::MethodParameter(index) => {
                return self.method_arguments.get(index as usize).copied().unwrap_or(ty);
            }
            TypeData::Vector(element) => TypeData::Vector(self.ty(element)),
            TypeData::Array { element, rank } => TypeData::Array { element: self.ty(element), rank },
            TypeData::Pointer(inner) => TypeData::Pointer(self.ty(inner)),
            TypeData::ByRef(inner) => TypeData::ByRef(self.ty(inner)),
            TypeData::Pinned(inner) => TypeData::Pinned(self.ty(inner)),
            TypeData::FunctionPointer(signature) => TypeData::FunctionPointer(self.signature(signature)),
            TypeData::Modified { is_required, modifier, inner } => {
                TypeData::Modified { is_required, modifier, inner: self.ty(inner) }
            }
        };
        self.symbols.ty(&data)
    }

    pub(crate) fn list(&self, types: &[Type]) -> TypeList {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    pub(crate) fn signature(&self, signature: Signature) -> Signature {
        let data = &self.symbols[signature];
        let (return_type, parameters) = (self.ty(data.return_type), self.list(&data.parameters));
        self.symbols.signature(&SignatureData { return_type, parameters, ..*data })
    }

    fn method(&self, method: Method) -> Method {
        let data = &self.symbols[method];
        // An array's methods have no declaration of their own to stay faithful to.
        let is_of_array = matches!(self.symbols[data.owner], TypeData::Array { .. });
        let signature = if is_of_array { self.signature(data.signature) } else { data.signature };
        let (owner, type_arguments) = (self.ty(data.owner), self.list(&data.type_arguments));
        self.symbols.intern_method(&MethodData { owner, type_arguments, signature, name: data.name })
    }

    fn field(&self, field: Field) -> Field {
        self.symbols.field_on(self.ty(self.symbols[field].owner), field)
    }

    /// Rewrites what a method uses; its own signature is left alone.
    pub(crate) fn apply_to_body(&self, method: &mut MethodDef) {
        if self.is_identity() {
            return;
        }
        for overridden in &mut method.overrides {
            *overridden = self.method(*overridden);
        }
        let Some(code) = &mut method.code else { return };
        for local in &mut code.locals {
            local.ty = self.ty(local.ty);
        }
        for instruction in &mut code.instructions {
            match instruction {
                Instruction::Type(_, ty) | Instruction::Catch(ty) => *ty = self.ty(*ty),
                Instruction::Field(_, field) => *field = self.field(*field),
                Instruction::Method(_, method) => *method = self.method(*method),
                Instruction::CallIndirect(signature) => *signature = self.signature(*signature),
                _ => {}
            }
        }
    }
}
