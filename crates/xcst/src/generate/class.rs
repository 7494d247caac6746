//! The members through which a host, or another package, starts a package: `IXcstPackage`.

use super::Generator;
use crate::{
    Checked,
    fragment::{Fragment, quoted},
    package::{Component, Key, Kind, Visibility, default_mode, xcst_name},
};

impl Generator<'_> {
    pub(super) fn package_interface(&self) -> Checked<Fragment> {
        let package = self.package;
        let parameters =
            package.components.iter().enumerate().filter(|(_, it)| !it.is_shadowed && it.element.kind() == "param");
        let own = parameters.map(|(number, it)| format!("{}(parameters);\n", super::global::primer(it, number)));
        let used = (0..package.used.len())
            .map(|index| format!("((global::Xcst.IXcstPackage)__used{index}).Prime(context, parameters);\n"));
        Ok(code!(
            "global::Xcst.ExecutionContext __context = new();\n",
            "global::Xcst.ExecutionContext global::Xcst.IXcstPackage.Context => __context;\n",
            "void global::Xcst.IXcstPackage.Prime(global::Xcst.ExecutionContext context, __R.Parameters parameters) {\n",
            "__context = context;\n",
            used.chain(own).collect::<Vec<_>>(),
            "}\n",
            "__R.Template global::Xcst.IXcstPackage.FindTemplate(string name) => name switch {\n",
            self.entry_points(Kind::Template),
            "};\n",
            "__R.Mode global::Xcst.IXcstPackage.FindMode(string name) => name switch {\n",
            format!("null => {},\n", Key::new(Kind::Mode, default_mode(package.root())?).member()),
            self.entry_points(Kind::Mode),
            "};\n",
            "global::Xcst.OutputParameters global::Xcst.IXcstPackage.DefaultOutput => __Output(\"\");\n",
            self.output_definitions()?,
        ))
    }

    /// The arms of a switch from the name of each component that a host may start.
    fn entry_points(&self, kind: Kind) -> Fragment {
        let is_initial = |component: &Component| component.key.name == xcst_name("initial-template");
        let is_open = |component: &&Component| {
            let is_plain = self.package.root().kind() == "module" && component.element.raw("visibility").is_none();
            component.is_visible() && (component.visibility != Visibility::Private || is_plain || is_initial(component))
        };
        let accepted = self
            .package
            .used
            .iter()
            .flat_map(|used| used.accepted.iter().map(|&index| &used.package.components[index]));
        let open = self.package.components.iter().filter(is_open).chain(accepted.filter(|it| is_initial(it)));
        let arms =
            open.filter(|it| it.key.kind == kind).map(|it| format!("{} => {},\n", quoted(&it.key.name), it.member));
        code!(arms.collect::<Vec<_>>(), "_ => null,\n")
    }
}
