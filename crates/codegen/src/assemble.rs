//! Puts compiled bodies and declarations together into one module, in the order of the source.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use whet_diagnostics::Diagnostic;
use whet_hir::{MethodId, Ty, TypeDefId};

use crate::declare::{declare_assembly, declare_type};
use crate::il::{Module, TypeDef, TypeName};
use crate::translate::Translator;
use crate::unit::{Output, Unit};
use crate::{CompiledBody, ModuleOptions, PARALLEL_THRESHOLD};

pub(crate) fn assemble(
    translate: Translator<'_>,
    bodies: Vec<CompiledBody>,
    options: ModuleOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Module {
    let db = translate.db;
    let is_large = bodies.len() >= PARALLEL_THRESHOLD;
    let positions: FxHashMap<TypeDefId, usize> = db.source_types().iter().copied().zip(0..).collect();
    let mut work: Vec<_> = db.source_types().iter().map(|&def| (def, Vec::new())).collect();
    for body in bodies {
        work[positions[&db[body.owner].owner]].1.push(body);
    }
    let finish = |(def, bodies)| finish_type(&translate, def, bodies);
    let finish_assembly = || {
        let unit = Unit::of_type(&translate, db.type_def(Ty::OBJECT).expect("`object` always has a definition"));
        (declare_assembly(&unit, &options.assembly_name), unit.finish())
    };
    let ((parts, for_assembly), mut finished): (_, Vec<_>) = if is_large {
        rayon::join(finish_assembly, || work.into_par_iter().with_max_len(4).map(finish).collect())
    } else {
        (finish_assembly(), work.into_iter().map(finish).collect())
    };

    // Declaring an anonymous delegate can name further anonymous types.
    let mut anonymous: FxHashMap<TypeDefId, Output> = FxHashMap::default();
    while let Some(def) = translate.anonymous_types().into_iter().find(|def| !anonymous.contains_key(def)) {
        for def in translate.anonymous_types().into_iter().skip_while(|&other| other != def) {
            anonymous.entry(def).or_insert_with(|| finish_type(&translate, def, Vec::new()));
        }
    }
    finished.extend(translate.anonymous_types().iter().filter_map(|def| anonymous.remove(def)));
    finished.push(for_assembly);

    let (mut types, mut shared) = (Vec::new(), Merger::default());
    for mut output in finished {
        diagnostics.append(&mut output.diagnostics);
        types.append(&mut output.types);
        shared.extend(output.shared_types);
    }
    types.append(&mut shared.finish());
    Module {
        file_name: options.file_name,
        assembly: parts.identity,
        assembly_attributes: parts.assembly_attributes,
        module_attributes: parts.module_attributes,
        global_methods: parts.global_methods,
        types,
        forwarded_types: parts.forwarded_types,
        resources: options.resources,
        entry_point: db.entry_point().map(|main| translate.method_def(main)),
        is_windowed: options.is_windowed,
        primitive_names: translate.primitive_names(),
        symbols: translate.into_symbols(),
    }
}

/// One type, then the types synthesized in it.
fn finish_type(translate: &Translator<'_>, id: TypeDefId, bodies: Vec<CompiledBody>) -> Output {
    let unit = Unit::of_type(translate, id);
    let mut bodies: FxHashMap<MethodId, CompiledBody> = bodies.into_iter().map(|body| (body.owner, body)).collect();
    let mut outputs = Vec::new();
    let mut def = declare_type(&unit, |method, def| {
        if let Some(body) = bodies.remove(&method) {
            def.code = body.compiled.code;
            def.attributes.extend(body.compiled.attribute);
            outputs.extend(body.synthesized.map(|output| *output));
        }
    });
    outputs.push(unit.finish());
    let (mut nested, mut result) = (Merger::default(), Output::default());
    for mut output in outputs {
        def.methods.append(&mut output.methods);
        nested.extend(output.types);
        result.shared_types.append(&mut output.shared_types);
        result.diagnostics.append(&mut output.diagnostics);
    }
    result.types = [def].into_iter().chain(nested.finish()).collect();
    result
}

/// Joins the parts of types that several members add to.
#[derive(Default)]
struct Merger {
    types: Vec<TypeDef>,
    positions: FxHashMap<TypeName, usize>,
}

impl Merger {
    fn extend(&mut self, parts: Vec<TypeDef>) {
        for mut part in parts {
            let position = *self.positions.entry(part.name).or_insert(self.types.len());
            match self.types.get_mut(position) {
                Some(whole) => {
                    whole.fields.append(&mut part.fields);
                    whole.methods.append(&mut part.methods);
                }
                None => self.types.push(part),
            }
        }
    }

    fn finish(mut self) -> Vec<TypeDef> {
        let (mut fields, mut methods) = (FxHashSet::default(), FxHashSet::default());
        for def in &mut self.types {
            def.fields.retain(|it| fields.insert(it.field));
            def.methods.retain(|it| methods.insert(it.method));
        }
        self.types
    }
}
