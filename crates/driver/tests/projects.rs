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
