//! The opcodes of ECMA-335 partition III that whet emits.

macro_rules! opcodes {
    ($($op:ident($name:literal, $code:literal, $stack:literal)),* $(,)?) => {
        /// An opcode. Where one has a short form, this is the long one: the encoder chooses.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = concat!("`", $name, "`")] $op),*
        }

        impl Op {
            /// The name in ILAsm.
            pub fn name(self) -> &'static str {
                match self { $(Self::$op => $name),* }
            }

            /// The encoding: one byte, or `0xFE` and a second.
            pub fn code(self) -> u16 {
                match self { $(Self::$op => $code),* }
            }

            /// How much the stack grows, leaving aside the arguments and result of a call.
            pub(crate) fn stack_effect(self) -> i32 {
                match self { $(Self::$op => $stack),* }
            }
        }
    };
}

opcodes! {
    Nop("nop", 0x00, 0), Ldarg("ldarg", 0xFE09, 1), Ldarga("ldarga", 0xFE0A, 1), Starg("starg", 0xFE0B, -1),
    Ldloc("ldloc", 0xFE0C, 1), Ldloca("ldloca", 0xFE0D, 1), Stloc("stloc", 0xFE0E, -1), Ldnull("ldnull", 0x14, 1),
    Dup("dup", 0x25, 1), Pop("pop", 0x26, -1), Call("call", 0x28, 0), Ret("ret", 0x2A, 0), Br("br", 0x38, 0),
    Brfalse("brfalse", 0x39, -1), Brtrue("brtrue", 0x3A, -1), Beq("beq", 0x3B, -2), Bge("bge", 0x3C, -2),
    Bgt("bgt", 0x3D, -2), Ble("ble", 0x3E, -2), Blt("blt", 0x3F, -2), BneUn("bne.un", 0x40, -2),
    BgeUn("bge.un", 0x41, -2), BgtUn("bgt.un", 0x42, -2), BleUn("ble.un", 0x43, -2), BltUn("blt.un", 0x44, -2),
    LdindI1("ldind.i1", 0x46, 0), LdindU1("ldind.u1", 0x47, 0), LdindI2("ldind.i2", 0x48, 0),
    LdindU2("ldind.u2", 0x49, 0), LdindI4("ldind.i4", 0x4A, 0), LdindU4("ldind.u4", 0x4B, 0),
    LdindI8("ldind.i8", 0x4C, 0), LdindI("ldind.i", 0x4D, 0), LdindR4("ldind.r4", 0x4E, 0),
    LdindR8("ldind.r8", 0x4F, 0), LdindRef("ldind.ref", 0x50, 0), StindRef("stind.ref", 0x51, -2),
    StindI1("stind.i1", 0x52, -2), StindI2("stind.i2", 0x53, -2), StindI4("stind.i4", 0x54, -2),
    StindI8("stind.i8", 0x55, -2), StindR4("stind.r4", 0x56, -2), StindR8("stind.r8", 0x57, -2), Add("add", 0x58, -1),
    Sub("sub", 0x59, -1), Mul("mul", 0x5A, -1), Div("div", 0x5B, -1), DivUn("div.un", 0x5C, -1), Rem("rem", 0x5D, -1),
    RemUn("rem.un", 0x5E, -1), And("and", 0x5F, -1), Or("or", 0x60, -1), Xor("xor", 0x61, -1), Shl("shl", 0x62, -1),
    Shr("shr", 0x63, -1), ShrUn("shr.un", 0x64, -1), Neg("neg", 0x65, 0), Not("not", 0x66, 0),
    ConvI1("conv.i1", 0x67, 0), ConvI2("conv.i2", 0x68, 0), ConvI4("conv.i4", 0x69, 0), ConvI8("conv.i8", 0x6A, 0),
    ConvR4("conv.r4", 0x6B, 0), ConvR8("conv.r8", 0x6C, 0), ConvU4("conv.u4", 0x6D, 0), ConvU8("conv.u8", 0x6E, 0),
    Callvirt("callvirt", 0x6F, 0), Ldobj("ldobj", 0x71, 0), Newobj("newobj", 0x73, 0), Castclass("castclass", 0x74, 0),
    Isinst("isinst", 0x75, 0), ConvRUn("conv.r.un", 0x76, 0), Unbox("unbox", 0x79, 0), Throw("throw", 0x7A, -1),
    Ldfld("ldfld", 0x7B, 0), Ldflda("ldflda", 0x7C, 0), Stfld("stfld", 0x7D, -2), Ldsfld("ldsfld", 0x7E, 1),
    Ldsflda("ldsflda", 0x7F, 1), Stsfld("stsfld", 0x80, -1), Stobj("stobj", 0x81, -2),
    ConvOvfI1Un("conv.ovf.i1.un", 0x82, 0), ConvOvfI2Un("conv.ovf.i2.un", 0x83, 0),
    ConvOvfI4Un("conv.ovf.i4.un", 0x84, 0), ConvOvfI8Un("conv.ovf.i8.un", 0x85, 0),
    ConvOvfU1Un("conv.ovf.u1.un", 0x86, 0), ConvOvfU2Un("conv.ovf.u2.un", 0x87, 0),
    ConvOvfU4Un("conv.ovf.u4.un", 0x88, 0), ConvOvfU8Un("conv.ovf.u8.un", 0x89, 0),
    ConvOvfIUn("conv.ovf.i.un", 0x8A, 0), ConvOvfUUn("conv.ovf.u.un", 0x8B, 0), Box("box", 0x8C, 0),
    Newarr("newarr", 0x8D, 0), Ldlen("ldlen", 0x8E, 0), Ldelema("ldelema", 0x8F, -1), LdelemI1("ldelem.i1", 0x90, -1),
    LdelemU1("ldelem.u1", 0x91, -1), LdelemI2("ldelem.i2", 0x92, -1), LdelemU2("ldelem.u2", 0x93, -1),
    LdelemI4("ldelem.i4", 0x94, -1), LdelemU4("ldelem.u4", 0x95, -1), LdelemI8("ldelem.i8", 0x96, -1),
    LdelemI("ldelem.i", 0x97, -1), LdelemR4("ldelem.r4", 0x98, -1), LdelemR8("ldelem.r8", 0x99, -1),
    LdelemRef("ldelem.ref", 0x9A, -1), StelemI("stelem.i", 0x9B, -3), StelemI1("stelem.i1", 0x9C, -3),
    StelemI2("stelem.i2", 0x9D, -3), StelemI4("stelem.i4", 0x9E, -3), StelemI8("stelem.i8", 0x9F, -3),
    StelemR4("stelem.r4", 0xA0, -3), StelemR8("stelem.r8", 0xA1, -3), StelemRef("stelem.ref", 0xA2, -3),
    Ldelem("ldelem", 0xA3, -1), Stelem("stelem", 0xA4, -3), UnboxAny("unbox.any", 0xA5, 0),
    ConvOvfI1("conv.ovf.i1", 0xB3, 0), ConvOvfU1("conv.ovf.u1", 0xB4, 0), ConvOvfI2("conv.ovf.i2", 0xB5, 0),
    ConvOvfU2("conv.ovf.u2", 0xB6, 0), ConvOvfI4("conv.ovf.i4", 0xB7, 0), ConvOvfU4("conv.ovf.u4", 0xB8, 0),
    ConvOvfI8("conv.ovf.i8", 0xB9, 0), ConvOvfU8("conv.ovf.u8", 0xBA, 0), Ldtoken("ldtoken", 0xD0, 1),
    ConvU2("conv.u2", 0xD1, 0), ConvU1("conv.u1", 0xD2, 0), ConvI("conv.i", 0xD3, 0), ConvOvfI("conv.ovf.i", 0xD4, 0),
    ConvOvfU("conv.ovf.u", 0xD5, 0), AddOvf("add.ovf", 0xD6, -1), AddOvfUn("add.ovf.un", 0xD7, -1),
    MulOvf("mul.ovf", 0xD8, -1), MulOvfUn("mul.ovf.un", 0xD9, -1), SubOvf("sub.ovf", 0xDA, -1),
    SubOvfUn("sub.ovf.un", 0xDB, -1), Endfinally("endfinally", 0xDC, 0), Leave("leave", 0xDD, 0),
    StindI("stind.i", 0xDF, -2), ConvU("conv.u", 0xE0, 0), Ceq("ceq", 0xFE01, -1), Cgt("cgt", 0xFE02, -1),
    CgtUn("cgt.un", 0xFE03, -1), Clt("clt", 0xFE04, -1), CltUn("clt.un", 0xFE05, -1), Ldftn("ldftn", 0xFE06, 1),
    Ldvirtftn("ldvirtftn", 0xFE07, 0), Localloc("localloc", 0xFE0F, 0), Endfilter("endfilter", 0xFE11, -1),
    Volatile("volatile.", 0xFE13, 0), Initobj("initobj", 0xFE15, -1), Constrained("constrained.", 0xFE16, 0),
    Rethrow("rethrow", 0xFE1A, 0), Sizeof("sizeof", 0xFE1C, 1), Readonly("readonly.", 0xFE1E, 0),
}
