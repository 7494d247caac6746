//! Runs the cases under `tests/` at the root. Each is a source file with its recorded output beside it.
//!
//! | Folder | Command | Standard output |
//! | --- | --- | --- |
//! | `ui` | `whet check` | |
//! | `run` | `whet run` | `NAME.stdout` |
//! | `il` | `whet build --emit il -o -`; `ilasm` must accept the text | `NAME.il` |
//! | `dump` | `whet`, with the command among the flags | `NAME.stdout` |
//!
//! Diagnostics go to `NAME.stderr`. A first line of `// flags: ...` or `<?whet flags: ... ?>` adds arguments, and a
//! file whose name starts with `_` is only a part of other cases. `cargo xtask test --bless FILTER` records anew.

#![expect(clippy::print_stdout, reason = "a test harness")]

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

use rayon::prelude::*;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let blesses = arguments.iter().any(|argument| argument == "--bless");
    let filters: Vec<&String> = arguments.iter().filter(|argument| !argument.starts_with('-')).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests");
    let mut cases = Vec::new();
    collect(&root, Path::new(""), &mut cases);
    cases.retain(|case| filters.is_empty() || filters.iter().any(|filter| case.to_string_lossy().contains(*filter)));
    cases.sort();

    let run =
        |case: &PathBuf| run_case(&root, case, blesses).err().map(|why| format!("FAILED {}\n{why}\n", case.display()));
    let failures: Vec<String> = cases.par_iter().filter_map(run).collect();
    println!("{}{} cases, {} failed", failures.concat(), cases.len(), failures.len());
    ExitCode::from(u8::from(!failures.is_empty() || (cases.is_empty() && filters.is_empty())))
}

fn collect(root: &Path, folder: &Path, cases: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(root.join(folder)).expect("the tests folder is readable").flatten() {
        let path = folder.join(entry.file_name());
        if entry.file_name().to_string_lossy().starts_with('_') {
            continue;
        }
        if entry.path().is_dir() {
            collect(root, &path, cases);
        } else if path.extension().is_some_and(|extension| extension == "cs" || extension == "xcst") {
            cases.push(path);
        }
    }
}

fn run_case(root: &Path, case: &Path, blesses: bool) -> Result<(), String> {
    let path = root.join(case);
    let kind = case.iter().next().and_then(|folder| folder.to_str()).unwrap_or_default();
    let (command, stdout_extension): (&[&str], _) = match kind {
        "ui" => (&["check"], "stdout"),
        "run" => (&["run"], "stdout"),
        "il" => (&["build", "--emit", "il", "-o", "-"], "il"),
        "dump" => (&[], "stdout"),
        _ => return Err(format!("`{kind}` is not a kind of case")),
    };
    let source = fs::read(&path).map_err(|error| error.to_string())?;
    let source = String::from_utf8_lossy(&source);
    let flags = source.lines().next().and_then(|line| line.split_once(" flags: ")).map_or("", |(_, flags)| flags);
    let output = Command::new(env!("CARGO_BIN_EXE_whet"))
        .current_dir(path.parent().unwrap_or(root))
        .args(command)
        .args(flags.trim_end_matches("?>").split_whitespace())
        .args(path.file_name())
        .output()
        .map_err(|error| error.to_string())?;
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).replace("\r\n", "\n"));

    let has_errors = [&stdout, &stderr].iter().any(|text| text.contains("error"));
    let may_fail = matches!(kind, "ui" | "dump") && has_errors;
    if !(output.status.success() || (may_fail && output.status.code() == Some(1))) {
        return Err(format!("{}\n{stdout}{stderr}", output.status));
    }
    if kind == "run" && stdout.is_empty() {
        return Err("the program prints nothing, so the case checks nothing".to_owned());
    }
    compare(&path.with_extension("stderr"), &stderr, blesses)?;
    compare(&path.with_extension(stdout_extension), &stdout, blesses)?;
    if kind == "il" { assemble(&path.with_extension("il")) } else { Ok(()) }
}

/// A missing file expects nothing.
fn compare(recorded: &Path, actual: &str, blesses: bool) -> Result<(), String> {
    let expected = fs::read_to_string(recorded).unwrap_or_default().replace("\r\n", "\n");
    if expected == actual {
        return Ok(());
    }
    if blesses {
        let written = if actual.is_empty() { fs::remove_file(recorded) } else { fs::write(recorded, actual) };
        return written.map_err(|error| error.to_string());
    }
    let diff = similar::TextDiff::from_lines(expected.as_str(), actual);
    Err(diff.unified_diff().header("recorded", "actual").to_string())
}

fn assemble(text: &Path) -> Result<(), String> {
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    let assembly = folder.path().join("case.dll");
    let mut ilasm = Command::new("ilasm");
    let output = ilasm.arg("/dll").arg(format!("/output:{}", assembly.display())).arg(text).output();
    let output = output.map_err(|error| format!("cannot start ilasm, which `cargo xtask test` sets up: {error}"))?;
    if assembly.exists() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
    }
}
