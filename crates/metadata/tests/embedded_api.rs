//! The embedded API answers the questions that a compiler asks of it.

use whet_metadata::{Access, EmbeddedApi, FieldFlags, Token, TypeDefRow, Value};

fn find(namespace: &str, name: &str) -> TypeDefRow {
    EmbeddedApi::get().find_type(namespace, name).unwrap_or_else(|| panic!("no {namespace}.{name}"))
}

#[test]
fn types_name_their_contract_assembly() {
    let api = EmbeddedApi::get();
    for (namespace, name, contract) in [
        ("System", "Object", "System.Runtime"),
        ("System", "Uri", "System.Runtime"),
        ("System", "Console", "System.Console"),
        ("System", "MemoryExtensions", "System.Memory"),
        ("System.Collections.Generic", "List`1", "System.Collections"),
        ("System.Threading", "Monitor", "System.Threading"),
        ("System.Threading", "Thread", "System.Threading.Thread"),
        ("System.Threading.Tasks", "Task`1", "System.Runtime"),
        ("System.Xml", "XmlDocument", "System.Xml.ReaderWriter"),
        ("System.Xml.Linq", "XElement", "System.Xml.XDocument"),
    ] {
        assert_eq!(api.image().assembly_ref(api.contract(find(namespace, name))).name, contract, "{name}");
    }
    assert!(api.has_assembly("netstandard") && api.has_assembly("mscorlib") && !api.has_assembly("System.Nope"));
}

#[test]
fn no_public_type_names_a_private_assembly() {
    let api = EmbeddedApi::get();
    for row in api.namespaces().flat_map(|namespace| namespace.types()) {
        let def = api.image().type_def(row);
        let contract = api.image().assembly_ref(api.contract(row));
        assert!(def.flags.access() != Access::Public || !contract.name.contains(".Private."), "{}", def.name);
    }
}

#[test]
fn a_name_finds_every_arity() {
    let api = EmbeddedApi::get();
    assert_eq!(api.namespace("System").unwrap().types_named("Action").len(), 17);
    assert!(api.namespace("Sys").is_none() && api.find_type("System", "Action`99").is_none());
}

#[test]
fn extension_classes_are_listed_by_namespace() {
    let classes: Vec<_> = EmbeddedApi::get().namespace("System.Linq").unwrap().extension_classes().collect();
    assert!(classes.contains(&find("System.Linq", "Enumerable")));
}

#[test]
fn what_the_language_reads_is_kept() {
    let image = EmbeddedApi::get().image();
    let field = |owner, name| image.fields(owner).find(|&row| image.field(row).name == name).unwrap();
    assert_eq!(image.constant(field(find("System", "Int32"), "MaxValue")), Some(Value::I32(i32::MAX)));
    let mut guid_fields = image.fields(find("System", "Guid")).map(|row| image.field(row).flags);
    assert!(guid_fields.any(|flags| flags.access() == Access::Private && !flags.contains(FieldFlags::STATIC)));
    let indexer = image.find_attribute(find("System", "String"), "System.Reflection", "DefaultMemberAttribute");
    assert_eq!(image.attribute_value(indexer.unwrap()).unwrap().positional, [Value::String("Chars".into())]);
    let services = "System.Runtime.CompilerServices";
    assert!(image.find_attribute(find("System", "Span`1"), services, "IsByRefLikeAttribute").is_some());
    assert!(image.find_attribute(Token::MODULE, services, "RefSafetyRulesAttribute").is_some());
}
