//! Small projects in temporary folders, compiled as `whet build FOLDER` would.

use std::fs;

use tempfile::TempDir;
use whet_driver::{Compilation, Compiler};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn project(properties: &str, items: &str) -> String {
    format!(
        r#"<Project Sdk="Microsoft.NET.Sdk">
             <PropertyGroup><TargetFramework>net8.0</TargetFramework>{properties}</PropertyGroup>
             <ItemGroup>{items}</ItemGroup>
           </Project>"#
    )
}

fn load(folder: &TempDir, path: &str) -> Compiler {
    let mut compiler = Compiler::default();
    compiler.add_path(&folder.path().join(path)).unwrap();
    compiler
}

fn messages(compilation: &Compilation) -> Vec<String> {
    compilation.diagnostics.iter().map(|it| format!("{} {}: {}", it.severity, it.code, it.message)).collect()
}

fn file_names(compiler: &Compiler) -> Vec<&str> {
    compiler.input_paths().map(|path| path.file_name().unwrap().to_str().unwrap()).collect()
}

#[test]
fn default_globs_skip_bin_obj_and_removed_files() {
    let items = r#"<Compile Remove="Old\**" /><Compile Include="..\Shared\*.cs" Exclude="..\Shared\No*.cs" />"#;
    let sources =
        ["App/A.cs", "App/Deep/B.cs", "App/bin/C.cs", "App/obj/D.cs", "App/Old/E.cs", "Shared/F.cs", "Shared/Not.cs"];
    let text = project("", items);
    let files: Vec<_> = sources.iter().map(|&name| (name, "")).chain([("App/App.csproj", text.as_str())]).collect();
    assert_eq!(file_names(&load(&folder(&files), "App")), ["A.cs", "B.cs", "F.cs"]);
}

#[test]
fn settings_come_from_the_project_and_directory_build_props() {
    let shared = r"<Project><PropertyGroup>
        <AllowUnsafeBlocks>true</AllowUnsafeBlocks><DefineConstants>SHARED</DefineConstants><NoWarn>168</NoWarn>
        </PropertyGroup></Project>";
    let own = r#"<OutputType>Exe</OutputType><AssemblyName>$(MSBuildProjectName).Tool</AssemblyName>
        <ImplicitUsings>enable</ImplicitUsings><TreatWarningsAsErrors>true</TreatWarningsAsErrors>
        <DefineConstants Condition="'$(Configuration)' == 'Debug'">$(DefineConstants);OWN</DefineConstants>"#;
    let usings =
        r#"<Using Include="System.Math" Static="true" /><Using Include="System.Text.StringBuilder" Alias="Text" />"#;
    let source = "#if SHARED && OWN && DEBUG && TRACE && NET8_0 && NET6_0_OR_GREATER && NETCOREAPP3_1_OR_GREATER\n\
        int unused; int assigned = 1; unsafe { Console.WriteLine(new Text().Append(Abs(-1))); }\n#endif";
    let files = [("Directory.Build.props", shared), ("App/App.csproj", &project(own, usings)), ("App/Main.cs", source)];
    let folder = folder(&files);
    let compiler = load(&folder, "App/App.csproj");
    assert_eq!(compiler.options.language.assembly_name, "App.Tool");
    let found = messages(&compiler.check());
    assert!(matches!(&found[..], [only] if only.starts_with("error CS0219")), "{found:?}");
}

#[test]
fn the_framework_nearest_to_net8_is_chosen() {
    let text = r#"<Project Sdk="Microsoft.NET.Sdk">
        <PropertyGroup><TargetFrameworks>net462;net9.0;net6.0;netstandard2.0</TargetFrameworks></PropertyGroup>
        <Choose><When Condition="$(TargetFramework.StartsWith('net6'))">
            <PropertyGroup><DefineConstants>SIX</DefineConstants></PropertyGroup>
        </When><Otherwise><PropertyGroup><DefineConstants>OTHER</DefineConstants></PropertyGroup></Otherwise></Choose>
        </Project>"#;
    let defines = load(&folder(&[("A.csproj", text)]), "").options.defines;
    let has = |symbol: &str| defines.iter().any(|defined| defined == symbol);
    assert!(has("SIX") && has("NET6_0") && !has("OTHER") && !has("NET7_0_OR_GREATER"), "{defines:?}");
}

#[test]
fn referenced_projects_are_built_first_and_share_internals() {
    let files = [
        ("Core/Core.csproj", &*project("", r#"<InternalsVisibleTo Include="App" />"#)),
        ("Core/Core.cs", "public class Core { internal static int Secret => 1; }"),
        ("Middle/Middle.csproj", &project("", r#"<ProjectReference Include="..\Core\Core.csproj" />"#)),
        ("Middle/Middle.cs", "public class Middle : Core { }"),
        (
            "App/App.csproj",
            &project("<OutputType>Exe</OutputType>", r#"<ProjectReference Include="../Middle/Middle.csproj" />"#),
        ),
        ("App/Main.cs", "return Middle.Secret;"),
    ];
    let folder = folder(&files);
    let compilation = load(&folder, "App").build();
    assert_eq!(messages(&compilation), [""; 0]);
    assert!(compilation.is_program());
}

#[test]
fn restored_packages_are_referenced() {
    let folder = folder(&[
        ("App/App.csproj", &project("", r#"<PackageReference Include="Greeter" Version="1.0.0" />"#)),
        ("App/Use.cs", "class Use : Greeter { }"),
        ("packages/greeter/1.0.0/lib/net8.0/Greeter.dll", ""),
    ]);
    let mut library = Compiler::default();
    library.options.language.assembly_name = "Greeter".to_owned();
    let bytes = library.add_source("a.cs", "public class Greeter { }").build().assembly().unwrap();
    fs::write(folder.path().join("packages/greeter/1.0.0/lib/net8.0/Greeter.dll"), bytes).unwrap();
    assert!(messages(&load(&folder, "App").check())[0].ends_with("until `dotnet restore` has run: Greeter"));

    let assets = serde_json::json!({
        "targets": { "net8.0": { "Greeter/1.0.0": { "type": "package", "compile": { "lib/net8.0/Greeter.dll": {} } } } },
        "libraries": { "Greeter/1.0.0": { "path": "greeter/1.0.0" } },
        "packageFolders": { folder.path().join("packages").to_str().unwrap(): {} },
    });
    fs::create_dir(folder.path().join("App/obj")).unwrap();
    fs::write(folder.path().join("App/obj/project.assets.json"), assets.to_string()).unwrap();
    assert_eq!(messages(&load(&folder, "App").check()), [""; 0]);
}

#[test]
fn what_is_not_understood_is_named_only_where_it_matters() {
    let properties =
        "<DefineConstants>$([Custom]::Symbols())</DefineConstants><PackageId>$([Custom]::Id())</PackageId>";
    let items = r#"<Analyzer Include="Generator.dll" /><None Include="@(Anything)" />"#;
    let folder = folder(&[("A.csproj", &project(properties, items)), ("Texts.resx", "")]);
    let found = messages(&load(&folder, "").check()).join("\n");
    assert_eq!(found.lines().count(), 3, "{found}");
    assert!(
        ["$([Custom]::Symbols())", "Generator.dll", "Texts.resx"].iter().all(|name| found.contains(name)),
        "{found}"
    );
}

#[test]
fn bad_projects_get_one_line() {
    let cyclic = project("", r#"<ProjectReference Include="A.csproj" />"#);
    let missing_import = r#"<Project><Import Project="None.props" /></Project>"#;
    for (text, reason) in
        [(&*cyclic, "refers to itself"), ("<Project>", "is not a project"), (missing_import, "does not exist")]
    {
        let folder = folder(&[("A.csproj", text)]);
        let error = Compiler::default().add_path(folder.path()).map(drop).unwrap_err().to_string();
        assert!(error.contains(reason) && !error.contains('\n'), "{error}");
    }
}

#[test]
fn each_request_that_whet_cannot_honour_is_named_and_stays_a_warning() {
    let requests = [
        ("<LangVersion>7.3</LangVersion>", "", "`LangVersion`"),
        ("<GenerateDocumentationFile>true</GenerateDocumentationFile>", "", "XML documentation"),
        ("<InvariantGlobalization>true</InvariantGlobalization>", "", "`InvariantGlobalization`"),
        ("<PlatformTarget>x86</PlatformTarget>", "", "`PlatformTarget`"),
        ("<ApplicationIcon>a.ico</ApplicationIcon>", "", "`ApplicationIcon`"),
        ("", r#"<Protobuf Include="a.proto" />"#, "`a.proto`"),
        ("", r#"<None Update="settings.json" CopyToOutputDirectory="Always" />"#, "`settings.json`"),
    ];
    let strict = "<TreatWarningsAsErrors>true</TreatWarningsAsErrors>";
    for (property, item, name) in requests {
        let folder = folder(&[("A.csproj", &project(&format!("{strict}{property}"), item))]);
        let found = messages(&load(&folder, "").check());
        assert!(matches!(&found[..], [only] if only.starts_with("warning WH0003") && only.contains(name)), "{found:?}");
    }
    let harmless = project(
        "<LangVersion>latest</LangVersion><SignAssembly>false</SignAssembly><PlatformTarget>AnyCPU</PlatformTarget>",
        r#"<None Update="settings.json" CopyToOutputDirectory="Never" />"#,
    );
    assert_eq!(messages(&load(&folder(&[("A.csproj", &harmless)]), "").check()), [""; 0]);
}

#[test]
fn severities_in_an_editorconfig_are_named_up_to_its_root() {
    let (severity, text) = ("[*.cs]\ndotnet_diagnostic.CS0168.severity = error", project("", ""));
    let root = "root = true\n[*.cs]\ndotnet_diagnostic.CA1000.severity = error";
    let folder =
        folder(&[(".editorconfig", severity), ("A/A.csproj", &text), ("B/B.csproj", &text), ("B/.editorconfig", root)]);
    assert!(messages(&load(&folder, "A").check())[0].ends_with(".editorconfig` are not applied"));
    assert_eq!(messages(&load(&folder, "B").check()), [""; 0]);
}

#[test]
fn a_source_generator_of_the_sdk_is_named_where_it_is_used() {
    let source =
        r#"partial class Native { [System.Runtime.InteropServices.LibraryImport("c")] static partial void abort(); }"#;
    let user = project("", r#"<ProjectReference Include="../A/A.csproj" />"#);
    let folder = folder(&[("A/A.csproj", &project("", "")), ("A/a.cs", source), ("B/B.csproj", &user)]);
    for name in ["A", "B"] {
        let found = messages(&load(&folder, name).check());
        assert!(
            matches!(&found[..], [only] if only.contains("`[LibraryImport]` needs a source generator")),
            "{found:?}"
        );
    }
}

#[test]
fn the_parts_of_a_package_that_are_left_out_are_named() {
    let moved = "<Project><PropertyGroup><BaseIntermediateOutputPath>work\\</BaseIntermediateOutputPath></PropertyGroup></Project>";
    let folder = folder(&[("A.csproj", &project("", "")), ("Directory.Build.props", moved), ("work/Old.cs", "not C#")]);
    let assets = serde_json::json!({
        "targets": { "net8.0": {
            "Native/1.0.0": { "type": "package", "runtimeTargets": { "runtimes/linux/native/a.so": {} } },
            "Plain/1.0.0": { "type": "package", "build": { "buildTransitive/net6.0/_._": {} } },
            "Tasks/1.0.0": { "type": "package", "build": { "build/Tasks.targets": {} } },
        } },
        "libraries": { "Native/1.0.0": { "path": "" }, "Plain/1.0.0": { "path": "" }, "Tasks/1.0.0": { "path": "" } },
        "packageFolders": { folder.path().to_str().unwrap(): {} },
    });
    fs::write(folder.path().join("work/project.assets.json"), assets.to_string()).unwrap();
    let found = messages(&load(&folder, "").check());
    assert!(matches!(&found[..], [a, b] if a.contains("Tasks/1.0.0") && b.contains("Native/1.0.0")), "{found:?}");
}

#[test]
fn language_settings_and_references_reach_the_output() {
    let properties = "<Nullable>enable</Nullable><CheckForOverflowUnderflow>true</CheckForOverflowUnderflow>";
    let items = r#"<Reference Include="Old"><HintPath>lib\Old.dll</HintPath><Aliases>old</Aliases></Reference>"#;
    let source = "extern alias old; public class New : old::Old { public int Add(int a, string? b) => a + 1; }";
    let folder = folder(&[("A.csproj", &project(properties, items)), ("a.cs", source), ("lib/Old.dll", "")]);
    let mut library = Compiler::default();
    library.options.language.assembly_name = "Old".to_owned();
    let bytes = library.add_source("a.cs", "public class Old { }").build().assembly().unwrap();
    fs::write(folder.path().join("lib/Old.dll"), bytes).unwrap();
    let compilation = load(&folder, "").build();
    assert_eq!(messages(&compilation), [""; 0]);
    let il = compilation.il_text().unwrap();
    assert!(il.contains("add.ovf") && il.contains("NullableAttribute") && il.contains("[Old]"), "{il}");
    assert!(load(&folder, "").options.language.nullable_annotations);
}

#[test]
fn a_project_for_an_older_framework_is_not_blamed_for_what_net8_has() {
    let source = "namespace System { public struct Index { public Index Next => this; } }
        public class A { public object B => System.TimeZone.CurrentTimeZone; }";
    let errors = |framework: &str| {
        let properties = format!(
            "<TargetFramework>{framework}</TargetFramework><TreatWarningsAsErrors>true</TreatWarningsAsErrors>"
        );
        let compilation = load(&folder(&[("A.csproj", &project(&properties, "")), ("a.cs", source)]), "").check();
        compilation.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.code.name()).collect::<Vec<_>>()
    };
    assert_eq!(errors("net8.0"), ["CS0436", "CS0618"]);
    assert_eq!(errors("netstandard2.0"), [""; 0]);
}
