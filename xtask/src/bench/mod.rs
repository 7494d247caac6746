//! `cargo xtask bench`: whet beside each peer on PATH, taking turns within one run.
//!
//! whet and mcs are timed as whole cold processes. Roslyn is timed warm, inside one process, through a `csc` that
//! takes `--repeat N`; a cold Roslyn would mostly measure its own just-in-time compilation.

mod emitted;
mod generate;
mod measure;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};

use self::measure::Sample;
use crate::shell::{self, has_extension};

/// Each round ends with one process of Roslyn, and each turn in it with one of mcs.
const ROUNDS: usize = 2;
const TURNS_PER_ROUND: usize = 6;
/// Single runs vary widely on a shared machine, so there are many. A large input gets fewer.
const MOST_WHET_RUNS_PER_TURN: usize = 20;
const FEWEST_WHET_RUNS_PER_TURN: usize = 5;
const WHET_TIME_PER_TURN: Duration = Duration::from_secs(6);
/// The first half of these warms the process up.
const ROSLYN_REPEATS: usize = 8;

/// What whet and Roslyn reference by default and mcs does not. It gets them only where it fails without.
const MCS_FRAMEWORK: &[&str] = &["-r:System.Data,System.Numerics,System.Runtime.Serialization,System.Xml.Linq"];

struct Subject {
    name: String,
    /// Where the compilers run, so that a response file's paths are relative to it.
    folder: PathBuf,
    arguments: Vec<String>,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Comparison,
    /// It shows how whet's own time grows; the peers would take many minutes.
    Growth,
}

pub(crate) fn run(paths: &[&str]) -> Result<()> {
    let whet = shell::build_release()?;
    let scratch = shell::fresh_folder(shell::target().join("bench"))?;
    if paths == ["--emitted"] {
        return emitted::run(&whet, &scratch);
    }
    let subjects = paths.iter().map(|path| subject(Path::new(path))).collect::<Result<Vec<_>>>()?;

    println!("{:<18}{:<14}{:>10}{:>10}{:>10}{:>11}", "input", "compiler", "wall ms", "CPU ms", "peak MB", "wall/whet");
    if subjects.is_empty() {
        for (name, text, purpose) in generate::PROGRAMS {
            fs::write(scratch.join(name), text())?;
            compare(&Subject { purpose, ..subject(&scratch.join(name))? }, &whet, &scratch)?;
        }
    }
    subjects.iter().try_for_each(|subject| compare(subject, &whet, &scratch))
}

/// A response file, a source file, or a folder with a `build.rsp` or else with sources.
fn subject(path: &Path) -> Result<Subject> {
    let path = path.canonicalize().with_context(|| format!("cannot find {}", path.display()))?;
    let response = if path.is_dir() { path.join("build.rsp") } else { path.clone() };
    let folder = response.parent().unwrap_or(&path).to_owned();
    let named = if response.ends_with("build.rsp") { &folder } else { &path };
    let arguments = if has_extension(&response, "rsp") && response.exists() {
        vec![format!("@{}", response.display())]
    } else {
        let files = if path.is_dir() { shell::files_below(&path)? } else { vec![path.clone()] };
        let sources = files.iter().filter(|file| has_extension(file, "cs")).map(|file| file.display().to_string());
        ["-unsafe".to_owned(), "-target:library".to_owned()].into_iter().chain(sources).collect()
    };
    let name = named.file_stem().unwrap_or_default().to_string_lossy().into();
    Ok(Subject { name, arguments, folder, purpose: Purpose::Comparison })
}

fn compare(subject: &Subject, whet: &Path, scratch: &Path) -> Result<()> {
    let command_to = |output: &str, program: &Path, first: &[&str]| {
        let mut command = Command::new(program);
        command.current_dir(&subject.folder).args(first).args(&subject.arguments);
        command.arg(format!("-out:{}", scratch.join(output).display()));
        command
    };
    let command = |program: &Path, first: &[&str]| command_to("out.dll", program, first);
    let on_one_thread = |output| command_to(output, whet, &["csc", "-parallel-"]);
    let has_peers = subject.purpose == Purpose::Comparison;
    let compiles_with = |flags: &&[&str]| measure::process(&mut command("mcs".as_ref(), flags)).is_ok();
    let mcs_flags = [&[], MCS_FRAMEWORK].into_iter().filter(|_| has_peers).find(compiles_with);
    let (mut whet_all, mut whet_one, mut whet_twice) = (Vec::new(), Vec::new(), Vec::new());
    let (mut mcs, mut roslyn) = (mcs_flags.map(|_| Vec::new()), has_peers.then(Vec::new));
    for _ in 0..ROUNDS {
        for _ in 0..if has_peers { TURNS_PER_ROUND } else { 1 } {
            let start = Instant::now();
            let is_due = |&run: &usize| run < FEWEST_WHET_RUNS_PER_TURN || start.elapsed() < WHET_TIME_PER_TURN;
            for _ in (0..MOST_WHET_RUNS_PER_TURN).take_while(is_due) {
                // The one that runs first finds the processor's caches colder, so they take turns at it.
                let first = whet_all.len() % 2;
                let mut pair = [(&mut whet_all, command(whet, &["csc"])), (&mut whet_one, on_one_thread("out.dll"))];
                pair.rotate_left(first);
                for (samples, mut command) in pair {
                    samples.push(measure::process(&mut command)?);
                }
                whet_twice.push(measure::at_once(["out.dll", "two.dll"].map(on_one_thread))?);
            }
            let mut mcs_command = command("mcs".as_ref(), mcs_flags.unwrap_or_default());
            mcs = more(mcs, || Ok(vec![measure::process(&mut mcs_command)?]));
        }
        let repeats = ROSLYN_REPEATS.to_string();
        roslyn = more(roslyn, || measure::warm(&mut command("csc".as_ref(), &["--repeat", &repeats])));
    }
    let gains = [
        ("by medians", Sample::ratio_of_medians as fn(&[Sample], &[Sample]) -> f64),
        ("turn by turn", Sample::median_ratio),
    ]
    .map(|(method, ratio)| (method, ratio(&whet_one, &whet_all), 2.0 * ratio(&whet_one, &whet_twice)));
    let baseline = Sample::median(&whet_all).wall;
    let peers = [("mcs", mcs), ("Roslyn, warm", roslyn)].into_iter().filter(|_| has_peers);
    for (compiler, samples) in [("whet", Some(whet_all)), ("whet -j1", Some(whet_one))].into_iter().chain(peers) {
        print!("{:<18}{compiler:<14}", subject.name);
        match samples.as_deref().map(Sample::median) {
            Some(Sample { wall, cpu, peak }) => {
                let [cpu, peak] =
                    [cpu, peak].map(|figure| figure.map_or("-".to_owned(), |figure| format!("{figure:.1}")));
                println!("{wall:>10.1}{cpu:>10}{peak:>10}{:>11.2}", wall / baseline);
            }
            None => println!("  not found, or cannot compile it"),
        }
    }

    for (method, gain, ceiling) in gains {
        println!("{:<18}{method}, threads gain {gain:.2} times, and two separate processes {ceiling:.2}", subject.name);
    }
    Ok(())
}

/// Adds to a peer's samples; one failure takes the peer out.
fn more(samples: Option<Vec<Sample>>, take: impl FnOnce() -> Result<Vec<Sample>>) -> Option<Vec<Sample>> {
    let mut samples = samples?;
    samples.extend(take().ok()?);
    Some(samples)
}
