//! What the writer writes, the reader reads; and no damage to it makes the reader panic.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use whet_metadata::*;

fn type_sig() -> impl Strategy<Value = TypeSig> {
    let handle = || (1..70_000u32).prop_map(|row| TypeHandle::Ref(TypeRefRow(row)));
    let leaf = prop_oneof![
        Just(TypeSig::Primitive(Primitive::I32)),
        (0..300u32).prop_map(TypeSig::TypeParameter),
        (0..300u32).prop_map(TypeSig::MethodParameter),
    ];
    leaf.prop_recursive(4, 16, 3, move |inner| {
        prop_oneof![
            inner.clone().prop_map(|sig| TypeSig::Vector(Box::new(sig))),
            (inner.clone(), 1..5u32).prop_map(|(sig, rank)| TypeSig::Array { element: Box::new(sig), rank }),
            (handle(), any::<bool>(), inner.clone()).prop_map(|(modifier, is_required, sig)| TypeSig::Modified {
                is_required,
                modifier,
                inner: Box::new(sig)
            }),
            (handle(), any::<bool>(), prop::collection::vec(inner, 0..3))
                .prop_map(|(handle, is_value_type, arguments)| TypeSig::Named { handle, is_value_type, arguments }),
        ]
    })
}

/// One generic type for each entry, with a generic method and a constant field of that name, type and value.
fn library(entries: &[(String, TypeSig, i64)]) -> Vec<u8> {
    let mut builder = MetadataBuilder::new("sample.dll");
    builder.set_assembly(&AssemblyIdentity { name: "sample", version: [1, 2, 3, 4], ..AssemblyIdentity::default() });
    for (name, sig, value) in entries {
        let owner = builder.add_type_def(&TypeDef { flags: TypeFlags::PUBLIC, namespace: "N", name, base: None });
        let mut blob = Blob::default();
        blob.byte(Blob::FIELD).type_sig(sig);
        let field = builder.add_field(&Field { flags: FieldFlags::LITERAL, name, signature_blob: &blob.0 });
        builder.add_constant(field.into(), &Value::I64(*value));
        let (flags, impl_flags) = (MethodFlags::STATIC, MethodImplFlags::empty());
        let method = builder.add_method(&Method { flags, impl_flags, name, signature_blob: &[0x20, 0, 1] });
        for generic in [owner.into(), method.into()] {
            let param = GenericParam { index: 0, flags: GenericParamFlags::empty(), name };
            let param = builder.add_generic_param(generic, &param);
            builder.add_constraint(param, TypeHandle::Def(owner));
            builder.add_attribute(param.into(), method.into(), &[1, 0, 0, 0]);
        }
    }
    builder.into_image(ImageKind::Library)
}

/// Reads everything and returns how many rows it saw.
fn walk(image: &Image) -> usize {
    let mut seen = 0;
    for owner in image.rows::<TypeDefRow>() {
        let _ = (image.type_def(owner), image.enclosing_type(owner), image.properties(owner), image.events(owner));
        seen += image.nested_types(owner).count() + image.interfaces(owner).count() + image.method_impls(owner).count();
        seen += image.fields(owner).filter_map(|row| image.field(row).signature().zip(image.constant(row))).count();
        seen += image.methods(owner).filter_map(|row| image.method(row).signature()).count();
        seen += image.generic_params(owner).flat_map(|row| image.constraints(row)).count();
    }
    seen + image.rows().filter_map(|row| image.attribute_value(row).map(|_| image.attribute_name(row))).count()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(335), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn written_rows_read_back(entries in prop::collection::vec(("[a-zé]{1,9}", type_sig(), any::<i64>()), 1..20)) {
        let image = Image::open(library(&entries)).unwrap();
        prop_assert_eq!(image.identity().unwrap().version, [1, 2, 3, 4]);
        for ((name, sig, value), owner) in entries.iter().zip(image.rows::<TypeDefRow>().skip(1)) {
            let field = image.fields(owner).next().unwrap();
            let method = image.methods(owner).next().unwrap();
            prop_assert_eq!(image.type_def(owner).name, name);
            prop_assert_eq!(&image.field(field).signature().unwrap(), sig);
            prop_assert_eq!(image.constant(field), Some(Value::I64(*value)));
            for param in image.generic_params(owner).chain(image.generic_params(method)) {
                prop_assert_eq!(image.constraints(param).next().unwrap().1, TypeHandle::Def(owner));
                prop_assert_eq!(image.attribute_name(image.attributes(param).next().unwrap()).name, name);
            }
        }
    }

    #[test]
    fn damage_is_an_error_or_reads_as_bounded_garbage(edits in prop::collection::vec((0..1400usize, any::<u8>()), 1..12)) {
        let entry = |name: &str| (name.to_owned(), TypeSig::Primitive(Primitive::I64), 7);
        let mut bytes = library(&[entry("A"), entry("B"), entry("C")]);
        let size = bytes.len();
        for (offset, byte) in edits {
            bytes[offset % size] = byte;
        }
        prop_assert!(Image::open(bytes).map_or(0, |image| walk(&image)) < size);
    }
}

#[test]
fn files_that_are_not_assemblies_say_why() {
    let bytes = library(&[]);
    assert_eq!(Image::open(b"hello".to_vec()).unwrap_err(), ReadError::NotPortableExecutable);
    assert_eq!(Image::open(bytes[..0x260].to_vec()).unwrap_err(), ReadError::Truncated);
    let mut native = bytes;
    native[0x168..0x170].fill(0);
    assert_eq!(Image::open(native).unwrap_err(), ReadError::Native);
}
