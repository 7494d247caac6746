//! The command line as a user or a build tool meets it: files as people save them, failures, and exit codes.

use std::{
    fs,
    process::{Command, Stdio},
};

use tempfile::TempDir;

const HELLO: &str = "System.Console.WriteLine(\"hello\");";
const UNASSIGNED: &str = "int n;\nif (args.Length > 0) n = 1;\nreturn n;\n";

struct Folder(TempDir);

struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// `|` in `arguments` stands for a space inside one.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_whet"));
        command.current_dir(self.0.path()).args(arguments.split(' ').map(|argument| argument.replace('|', " ")));
        command
    }

    fn whet(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }
}

impl Outcome {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    fn is_one_line(&self, code: i32, part: &str) {
        let text = format!("{}{}", self.stdout, self.stderr);
        assert!(
            self.code == code && text.trim_end().lines().count() == 1 && text.contains(part),
            "{}: {text}",
            self.code
        );
    }
}

/// `text` in each encoding and with each line end that editors write.
fn ways_to_save(text: &str) -> [Vec<u8>; 7] {
    let utf16 =
        |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect::<Vec<_>>();
    [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|it| it as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
    ]
}

#[test]
fn modules_projects_and_response_files_are_read_however_they_are_saved() {
    let module = "<module version='1.0' language='C#' xmlns='http://maxtoroq.github.io/XCST'>\n<!-- café -->\n\t<variable name='é' value='à'/></module>\n";
    let project = "<Project>\n<ItemGroup>\n\t<Compile Include='été 1.cs'/></ItemGroup>\n<PropertyGroup><OutputType>Exe</OutputType></PropertyGroup></Project>\n";
    let folder = Folder::with(&[("été 1.cs", UNASSIGNED)]);
    for (name, text, command, expected) in [
        ("a.XCST", module, "check a.XCST --error-format msbuild", "a.XCST(3,28): error CS0103: cannot find `à`"),
        ("a.CSPROJ", project, "check a.CSPROJ --error-format msbuild", "été 1.cs(3,8): error CS0165"),
        ("a.RSP", "# café\n\t-nologo\u{a0}\"été 1.cs\"\n", "csc @a.RSP", "été 1.cs(3,8): error CS0165"),
    ] {
        for bytes in ways_to_save(text).into_iter().chain([format!("{text}\u{1a}").into()]) {
            folder.write(name, bytes);
            folder.whet(command).is_one_line(1, expected);
        }
    }
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_position() {
    let text = "// café\n\tint é;\n\treturn\u{a0}\\u00e9;\n";
    let saved =
        ways_to_save(text).into_iter().chain([text.replace('\n', "\u{2028}").into(), format!("{text}\u{1a}").into()]);
    let folder = Folder::with(&[]);
    for bytes in saved {
        folder.write("mes fichiers/été.CS", bytes);
        folder.whet("check mes|fichiers --error-format msbuild").is_one_line(1, "été.CS(3,9): error CS0165");
        for format in ["human", "plain"] {
            assert!(folder.whet(&format!("check mes|fichiers --error-format {format}")).stderr.contains("été.CS:3:9"));
        }
    }
}

#[test]
fn a_module_is_read_in_its_declared_encoding() {
    let folder = Folder::with(&[]);
    let root = "<module version='1.0' language='C#' xmlns='http://maxtoroq.github.io/XCST'><variable name='a' value='";
    folder.write(
        "a.XCST",
        [b"<?xml version='1.0' encoding='ISO-8859-5'?>", root.as_bytes(), b"\xd6'/></module>"].concat(),
    );
    folder.whet("check a.XCST --error-format short").is_one_line(1, "`ж`");
}

#[test]
fn a_bad_input_gets_one_line() {
    let folder = Folder::with(&[("a.cs", HELLO), ("binary.cs", "MZ\0\0\0"), ("empty/readme.txt", "")]);
    folder.whet("check missing.cs").is_one_line(1, "CS2001");
    folder.whet("check binary.cs").is_one_line(1, "CS2015");
    folder.whet("csc empty").is_one_line(1, "CS1504");
    folder.whet("check empty").is_one_line(1, "holds no .cs");
    folder.whet("check all.sln").is_one_line(1, "a solution");
    folder.whet("run a.csx").is_one_line(1, "a C# script");
    folder.whet("check a.cs ./a.cs").is_one_line(0, "CS2002");
    folder.whet("check a.cs -r missing.dll").is_one_line(1, "CS0006");
    folder.whet("check a.cs -r binary.cs").is_one_line(1, "CS0009");
    folder.whet("check a.cs --no-such-flag").is_one_line(2, "--no-such-flag");
    folder.whet("explain CS9999").is_one_line(2, "CS9999");
    folder.whet("explain a.cs:1:1").is_one_line(1, "no variable");
    fs::File::create(folder.0.path().join("huge.cs")).unwrap().set_len(1 << 32).unwrap();
    folder.whet("check huge.cs").is_one_line(1, "WH0002");
    folder.whet("check a.cs -r huge.cs").is_one_line(1, "CS0009]: cannot use `huge.cs` as a reference: it is larger");
    folder.whet("csc a.cs -res:huge.cs").is_one_line(1, "1024 MiB, which is whet's limit");
    folder.write("deep.csproj", format!("<Project>{}", "<Choose><When>".repeat(1000)));
    folder.whet("check deep.csproj").is_one_line(1, "more than 500 deep");
    assert_eq!(folder.whet("build a.cs").code, 0);
    folder.write("cut.dll", &folder.read("a.dll")[..700]);
    folder.whet("check a.cs -r cut.dll").is_one_line(1, "CS0009]: cannot use `cut.dll`");
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_is_entered_once() {
    let folder = Folder::with(&[("src/a.cs", UNASSIGNED), ("src/obj/b.cs", "not C#")]);
    std::os::unix::fs::symlink("..", folder.0.path().join("src/up")).unwrap();
    folder.whet("check src --error-format short").is_one_line(1, "CS0165");
}

#[test]
fn an_output_is_replaced_whole_or_not_at_all() {
    let folder = Folder::with(&[("a.cs", HELLO), ("bad.cs", UNASSIGNED)]);
    assert_eq!(folder.whet("build a.cs -o out/a.dll").code, 0);
    let built = folder.read("out/a.dll");
    assert_eq!(folder.whet("build bad.cs -o out/a.dll").code, 1);
    assert!(folder.read("out/a.dll") == built);
    assert_eq!(
        fs::read_dir(folder.0.path().join("out")).unwrap().count(),
        2,
        "the assembly and its runtimeconfig.json"
    );
    folder.whet("build a.cs -o ./a.cs").is_one_line(1, "one of the inputs");
    folder.whet("build a.cs -o bad.cs/a.dll").is_one_line(1, "CS2012");
    assert_eq!(folder.read("a.cs"), HELLO.as_bytes());
}

#[cfg(unix)]
#[test]
fn a_replaced_output_keeps_its_permissions_and_links_and_leaves_no_other_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("a.cs", "class A {}"), ("out/real.dll", "previous")]);
    let (real, link) = (folder.0.path().join("out/real.dll"), folder.0.path().join("out/a.dll"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.dll", &link).unwrap();
    assert_eq!(folder.whet("build a.cs -o out/a.dll").code, 0);
    assert!(folder.read("out/real.dll").starts_with(b"MZ") && link.is_symlink());
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.0.path().join("out")).unwrap().count(), 2);
}

#[test]
fn no_output_replaces_a_project_a_response_file_or_an_imported_module() {
    let module =
        |body| format!("<module version='1.0' language='C#' xmlns='http://maxtoroq.github.io/XCST'>{body}</module>");
    let folder = Folder::with(&[
        ("a.csproj", "<Project><Import Project='b.props'/></Project>"),
        ("b.props", "<Project/>"),
        ("a.cs", HELLO),
        ("a.rsp", "a.cs -out:a.rsp"),
        ("a.xcst", &module("<import href='b.xcst'/>")),
        ("b.xcst", &module("")),
    ]);
    for command in ["build a.csproj -o a.csproj", "build a.csproj -o b.props", "csc @a.rsp", "build a.xcst -o b.xcst"] {
        folder.whet(command).is_one_line(1, "one of the inputs");
    }
}

/// A cap on the size of files stands in for a full disk. Its signal, unless ignored, kills whet in mid-write.
#[cfg(unix)]
#[test]
fn a_full_disk_or_a_kill_leaves_the_previous_output() {
    let folder = Folder::with(&[("a.cs", HELLO), ("a.dll", "previous")]);
    for (prelude, code) in [("trap '' XFSZ;", Some(1)), ("", None)] {
        let script = format!("{prelude} ulimit -c 0; ulimit -f 1; exec \"$0\" build a.cs");
        let mut shell = Command::new("sh");
        let output = shell.current_dir(&folder.0).args(["-c", &script, env!("CARGO_BIN_EXE_whet")]).output().unwrap();
        assert_eq!(output.status.code(), code);
        assert_eq!(folder.read("a.dll"), b"previous");
    }
}

#[test]
fn check_and_build_run_none_of_the_input() {
    let source = r#"[assembly: Trap] class Trap : System.Attribute {
        static Trap() => Spring();
        [System.Runtime.CompilerServices.ModuleInitializer]
        internal static void Spring() => System.IO.File.WriteAllText("sprung", ""); }"#;
    let project = r#"<Project Sdk="Microsoft.NET.Sdk">
        <Target Name="Trap" BeforeTargets="Build"><Exec Command="echo > sprung"/></Target></Project>"#;
    let folder = Folder::with(&[("a.cs", source), ("a.csproj", project), ("b.txt", HELLO)]);
    for command in ["check a.csproj", "build a.csproj", "build b.txt -r a.dll"] {
        assert_eq!(folder.whet(command).code, 0, "{command}");
    }
    assert!(!folder.0.path().join("sprung").exists());
}

#[test]
fn text_is_escaped_in_graphs_and_for_tools() {
    let source = "#warning \"a\\\nint n; if (args[0] == \"\\\"\\\\\") n = 1; return n;";
    let folder = Folder::with(&[("a.cs", source)]);
    assert!(folder.whet("dump cfg a.cs").stdout.contains(r#"label="args[0] == \"\\\"\\\\\": true""#));
    let json = folder.whet("check a.cs --error-format json").stdout;
    let sarif = folder.whet("check a.cs --error-format sarif").stdout;
    let parse = |text| serde_json::from_str::<serde_json::Value>(text).unwrap();
    for message in
        [&parse(json.lines().next().unwrap())["message"], &parse(&sarif)["runs"][0]["results"][0]["message"]["text"]]
    {
        assert!(message.as_str().unwrap().contains("\"a\\"), "{message}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.cs", &HELLO.repeat(5000))]);
    let mut child = folder.command("dump tokens a.cs").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn run_passes_arguments_references_and_the_exit_code() {
    let main = "System.Console.Write(args[0]); return Library.Code;";
    let folder =
        Folder::with(&[("library.cs", "public class Library { public static int Code => 7; }"), ("a.cs", main)]);
    assert_eq!(folder.whet("build library.cs").code, 0);
    folder.whet("run a.cs -r library.dll -- --flag").is_one_line(7, "--flag");
    Outcome::of(folder.command("run a.cs -r library.dll").env("PATH", "").env_remove("DOTNET_ROOT"))
        .is_one_line(1, "DOTNET_ROOT");
}

#[test]
fn fix_keeps_the_encoding_and_goes_on_after_a_syntax_error() {
    let folder = Folder::with(&[]);
    folder.write("a.cs", b"// caf\xe9\r\nint n\r\nreturn n;\r\n");
    assert_eq!(folder.whet("check --fix a.cs").code, 0);
    assert_eq!(folder.read("a.cs"), b"// caf\xe9\r\nint n = default;\r\nreturn n;\r\n");
}

#[test]
fn formats_for_tools_carry_the_path_and_the_fix() {
    let folder = Folder::with(&[("a b.cs", UNASSIGNED)]);
    let parse = |format| {
        serde_json::from_str::<serde_json::Value>(&folder.whet(&format!("check a|b.cs --error-format {format}")).stdout)
            .unwrap()
    };
    let json = parse("json");
    assert_eq!((&json["code"], &json["location"]["line"]), (&"CS0165".into(), &3.into()));
    assert_eq!(json["path"][0]["text"], "`args.Length > 0` is false here");
    assert_eq!(json["fix"]["edits"][0]["text"], " = default");
    let result = &parse("sarif")["runs"][0]["results"][0];
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "a%20b.cs");
    assert_eq!(
        result["codeFlows"][0]["threadFlows"][0]["locations"][0]["location"]["message"]["text"],
        json["path"][0]["text"]
    );
    let end = &result["codeFlows"][0]["threadFlows"][0]["locations"][1]["location"];
    assert_eq!(end["physicalLocation"], result["locations"][0]["physicalLocation"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder =
        Folder::with(&[("a.cs", "#warning \u{1b}[31m \u{9b}\nvar a = \"\u{7}\u{1b}\"; int b; return b + a.Length;")]);
    let formats =
        ["human", "plain", "short", "msbuild", "json", "sarif"].map(|format| format!("check --error-format {format}"));
    let dumps = ["tokens", "syntax", "hir", "cfg", "flow"].map(|what| format!("dump {what}"));
    for command in formats.iter().chain(&dumps) {
        let Outcome { stdout, stderr, .. } = folder.whet(&format!("{command} a.cs"));
        assert!(!(stdout + &stderr).contains(|it: char| it.is_control() && it != '\n'), "{command}");
    }
    assert!(folder.whet("check a.cs --color always").stderr.contains('\u{1b}'));
}

#[test]
fn csc_takes_the_flags_of_build_tools() {
    let source = "#if A && B\nclass C { void M() { int unused; } }\n#endif";
    let response = "\u{feff}# a comment\r\n/nologo /t:library -d:\"A;B\"\r\n/optimize+ /debug- \"/out:my out.dll\" /recurse:src/*.cs\r\n";
    let folder = Folder::with(&[
        ("src/deep/a b.cs", source),
        ("a.rsp", response),
        ("loop.rsp", "@loop.rsp @a.rsp -w:0"),
        ("data.txt", "payload"),
    ]);
    folder.whet("csc @a.rsp").is_one_line(0, "a b.cs(2,26): warning CS0168");
    folder.whet("csc @a.rsp -warnaserror").is_one_line(1, "error CS0168");
    folder.whet("csc @a.rsp -warnaserror -warnaserror-:168").is_one_line(0, "warning CS0168");
    assert_eq!(folder.whet("csc @a.rsp -nowarn:CS0168 -res:data.txt,name,private").stdout, "");
    assert!(folder.read("my out.dll").windows(7).any(|bytes| bytes == b"payload"));
    let refusals = [
        ("-keyfile:a.snk", 0, "WH0003"),
        ("-debug:portable -warnaserror", 0, "warning WH0003"),
        ("-debug -warnaserror:WH0003", 1, "error WH0003"),
        ("-codepage:65001 -codepage:1251", 0, "-codepage:1251"),
        ("-pathmap:a=b", 0, "WH0003"),
        ("-langversion:12 -langversion:7.3", 0, "-langversion:7.3"),
        ("-nullable:maybe", 1, "CS8636"),
        ("-checked:true", 1, "CS2007"),
        ("src/*.cs", 1, "CS2001"),
        ("-d:1A", 0, "CS2029"),
        ("-what", 1, "CS2007"),
        ("-main:", 1, "CS2006"),
        ("-t:module", 1, "CS2019"),
        ("-langversion:x", 1, "CS1617"),
        ("-warn:x", 1, "CS1900"),
        ("@none.rsp", 1, "CS2011"),
        ("-res:none.txt", 1, "CS1566"),
        ("-res:data.txt,a,b", 1, "CS1906"),
        ("-res:data.txt -res:data.txt", 1, "CS1508"),
    ];
    for (flags, code, expected) in refusals {
        folder.whet(&format!("csc @a.rsp -nowarn:168 {flags}")).is_one_line(code, expected);
    }
    folder.whet("csc @loop.rsp").is_one_line(1, "CS2003");
    let bare = folder.whet("csc -t:library").stdout;
    assert!(bare.contains("CS2008") && bare.contains("CS1562"));
}

#[test]
fn csc_builds_a_program_that_runs() {
    let program = "class A { static int Main() => 1; }
        class B { static int Main() { try { return Library.Most + 1; } catch (System.OverflowException) { return 7; } } }";
    let library = "public class Library { public static int Most = int.MaxValue; }";
    let folder = Folder::with(&[("src/a.cs", program), ("src/deeper/b.cs", "not C#"), ("library.cs", library)]);
    assert_eq!(folder.whet("csc -t:library library.cs").code, 0);
    folder.whet("csc src/*.cs -r:library.dll").is_one_line(1, "CS0017");
    assert_eq!(folder.whet("csc src/*.cs /r:library.dll /main:B /checked+ /out:a.exe").stdout, "");
    assert_eq!(Outcome::of(Command::new("dotnet").arg(folder.0.path().join("a.exe"))).code, 7);
}

#[test]
fn a_project_is_checked_built_and_run_with_those_it_refers_to() {
    let project = |inside: &str| format!("<Project Sdk='Microsoft.NET.Sdk'>{inside}</Project>");
    let app = "<PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>
        <ItemGroup><ProjectReference Include='../Core/Core.csproj' /></ItemGroup>";
    let folder = Folder::with(&[
        ("App/App.csproj", &project(app)),
        ("App/a.cs", "System.Console.Write(Core.Configuration);"),
        ("Core/Core.csproj", &project("")),
        (
            "Core/a.cs",
            "public class Core { public const string Configuration =\n#if RELEASE\n\"fast\" + \n#endif\n\"!\"; }",
        ),
    ]);
    assert_eq!(folder.whet("check App").code, 0);
    folder.whet("run App/App.csproj -p Configuration=Release").is_one_line(0, "fast!");
    assert_eq!(folder.whet("build App -o out/").code, 0);
    assert!(
        ["App.dll", "App.runtimeconfig.json", "Core.dll"].iter().all(|name| folder
            .0
            .path()
            .join("out")
            .join(name)
            .is_file())
    );
    folder.whet("check App Core").is_one_line(1, "two projects");
}

#[test]
fn every_help_has_examples_and_the_manual_has_every_flag() {
    let folder = Folder::with(&[]);
    assert!(folder.whet("--help").stdout.contains("Examples:\n  whet "));
    for command in ["check", "build", "run", "explain", "dump", "csc"] {
        assert!(folder.whet(&format!("{command} --help")).stdout.contains(&format!("Examples:\n  whet {command} ")));
    }
    assert!(folder.whet("manual").stdout.contains(r"error\-format"));
    assert!(folder.whet("completions bash").stdout.contains("--error-format"));
}

#[test]
fn an_experimental_assembly_is_an_error_until_its_id_is_hidden() {
    let library = r#"[assembly: System.Diagnostics.CodeAnalysis.Experimental("Lab1")] public class Trial { }"#;
    let folder = Folder::with(&[("library.cs", library), ("a.cs", "public class A { public Trial? B; }")]);
    assert_eq!(folder.whet("build library.cs").code, 0);
    let build = "build a.cs -r library.dll --nullable --error-format short";
    folder.whet(build).is_one_line(1, "a.cs:1:25: error[Lab1]");
    assert_eq!(folder.whet(&format!("{build} --no-warn Lab1")).code, 0);
    assert!(folder.read("a.dll").starts_with(b"MZ"));
}

#[test]
fn fix_replaces_the_suffix_of_a_literal_and_leaves_a_sum_alone() {
    let folder = Folder::with(&[("a.cs", "float[] all = { 1.5, 2d, 1.0+2.0 };")]);
    folder.whet("check --fix a.cs --error-format short").is_one_line(1, "CS0266");
    assert_eq!(folder.read("a.cs"), b"float[] all = { 1.5f, 2f, 1.0+2.0 };");
}

#[test]
fn line_directives_move_what_build_tools_see() {
    let folder = Folder::with(&[(
        "a.cs",
        "#line 70 \"page.razor\"\nint a;\n#line default\n#pragma warning disable 168\nint b;",
    )]);
    folder.whet("csc a.cs").is_one_line(0, "page.razor(70,5): warning CS0168");
}

#[test]
fn each_explained_code_has_a_wrong_and_a_right_example() {
    let folder = Folder::with(&[]);
    let pages = include_str!("../../../docs/codes.md").lines().filter_map(|line| line.strip_prefix("## "));
    for code in pages {
        let page = folder.whet(&format!("explain {code}")).stdout;
        let examples: Vec<&str> =
            page.split("```csharp").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        let check = |example| {
            folder.write("a.cs", example);
            folder.whet("check --lint --error-format short a.cs").stderr
        };
        assert!(check(examples[0]).contains(code), "{code}");
        assert_eq!(check(examples[1]), "", "{code}");
    }
    folder.whet("explain 1002").is_one_line(0, "a `;` is missing");
}

#[test]
fn the_readme_shows_what_whet_prints() {
    let folder = Folder::with(&[("examples/unassigned.cs", include_str!("../../../examples/unassigned.cs"))]);
    let printed = folder.whet("check examples/unassigned.cs").stderr;
    assert!(include_str!("../../../README.md").contains(printed.trim_end()), "{printed}");
}

#[test]
fn a_template_that_cannot_start_says_why() {
    let header = "version='1.0' language='C#' xmlns='http://maxtoroq.github.io/XCST'";
    let start =
        "<template name='Q{http://maxtoroq.github.io/XCST}initial-template'><value-of value='size'/></template>";
    let folder = Folder::with(&[
        ("a.xcst", &format!("<module {header}><use-package name='Sizes'/><output method='text'/>{start}</module>")),
        ("sizes.xcst", &format!("<package name='Sizes' {header}><param name='size'/></package>")),
    ]);
    folder.whet("run a.xcst --param size=9").is_one_line(0, "9");
    folder.whet("run a.xcst --param sise=9").is_one_line(2, "no parameter `sise`; it has `size`");
    assert!(folder.whet("run sizes.xcst").stderr.contains("c:initial-template"));
    folder.write("sizes.xcst", format!("<package name='Sizes' {header}>"));
    assert!(folder.whet("run a.xcst").stderr.contains("this file may be it, but this is not well-formed XML"));
}
