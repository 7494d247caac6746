//! The times of each compiler on one input.

use std::{
    path::Path,
    process::Command,
    time::{Duration, Instant},
};

use anyhow::Result;

use super::{
    Purpose, Subject,
    measure::{self, Sample},
};

/// Single runs vary widely on a shared machine, so there are many. A large input gets fewer.
const MOST_WHET_RUNS_PER_TURN: usize = 20;
const WHET_TIME_PER_TURN: Duration = Duration::from_secs(6);
/// The first half of these warms the process up.
const ROSLYN_REPEATS: usize = 8;

/// What whet and Roslyn reference by default and mcs does not. It gets them only where it fails without.
const MCS_FRAMEWORK: &[&str] = &["-r:System.Data,System.Numerics,System.Runtime.Serialization,System.Xml.Linq"];

pub(super) struct Contest<'a> {
    commands: Commands<'a>,
    all_threads: Vec<Sample>,
    one_thread: Vec<Sample>,
    /// Of two compilations on one thread each, side by side.
    two_processes: Vec<Sample>,
    mcs_flags: &'static [&'static str],
    /// A peer's first failure takes it out.
    mcs: Option<Vec<Sample>>,
    roslyn: Option<Vec<Sample>>,
}

#[derive(Clone, Copy)]
struct Commands<'a> {
    subject: &'a Subject,
    whet: &'a Path,
    scratch: &'a Path,
}

impl Commands<'_> {
    fn writing(self, output: &str, program: &Path, first: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.subject.folder).args(first).args(&self.subject.arguments);
        command.arg(format!("-out:{}", self.scratch.join(output).display()));
        command
    }

    fn of(self, program: impl AsRef<Path>, first: &[&str]) -> Command {
        self.writing("out.dll", program.as_ref(), first)
    }

    fn on_one_thread(self, output: &str) -> Command {
        self.writing(output, self.whet, &["csc", "-parallel-"])
    }
}

impl<'a> Contest<'a> {
    pub(super) fn new(subject: &'a Subject, whet: &'a Path, scratch: &'a Path) -> Self {
        let (commands, has_peers) = (Commands { subject, whet, scratch }, subject.purpose == Purpose::Comparison);
        let compiles_with = |flags: &&[&str]| measure::process(&mut commands.of("mcs", flags)).is_ok();
        let mcs_flags = [&[], MCS_FRAMEWORK].into_iter().filter(|_| has_peers).find(compiles_with);
        Self {
            commands,
            all_threads: Vec::new(),
            one_thread: Vec::new(),
            two_processes: Vec::new(),
            mcs_flags: mcs_flags.unwrap_or_default(),
            mcs: mcs_flags.map(|_| Vec::new()),
            roslyn: has_peers.then(Vec::new),
        }
    }

    /// Times whet several times, and then mcs.
    pub(super) fn take_turn(&mut self) -> Result<()> {
        let (commands, start) = (self.commands, Instant::now());
        for _ in (0..MOST_WHET_RUNS_PER_TURN).take_while(|_| start.elapsed() < WHET_TIME_PER_TURN) {
            // The one that runs first finds the processor's caches colder, so they take turns at it.
            let first = self.all_threads.len() % 2;
            let mut pair = [
                (&mut self.all_threads, commands.of(commands.whet, &["csc"])),
                (&mut self.one_thread, commands.on_one_thread("out.dll")),
            ];
            pair.rotate_left(first);
            for (samples, mut command) in pair {
                samples.push(measure::process(&mut command)?);
            }
            self.two_processes.push(measure::at_once(["out.dll", "two.dll"].map(|it| commands.on_one_thread(it)))?);
        }
        add_samples(&mut self.mcs, || Ok(vec![measure::process(&mut commands.of("mcs", self.mcs_flags))?]));
        Ok(())
    }

    pub(super) fn time_roslyn(&mut self) {
        let repeats = ROSLYN_REPEATS.to_string();
        add_samples(&mut self.roslyn, || measure::warm(&mut self.commands.of("csc", &["--repeat", &repeats])));
    }

    pub(super) fn print(&self) {
        let Subject { name, purpose, .. } = self.commands.subject;
        let baseline = Sample::median(&self.all_threads).wall;
        let whet = [("whet", Some(&self.all_threads)), ("whet -j1", Some(&self.one_thread))];
        let peers = [("mcs", self.mcs.as_ref()), ("Roslyn, warm", self.roslyn.as_ref())];
        for (compiler, samples) in whet.into_iter().chain(peers.into_iter().filter(|_| *purpose == Purpose::Comparison))
        {
            print!("{name:<18}{compiler:<14}");
            match samples.map(|samples| Sample::median(samples)) {
                Some(Sample { wall, cpu, peak }) => {
                    let [cpu, peak] =
                        [cpu, peak].map(|figure| figure.map_or("-".to_owned(), |figure| format!("{figure:.1}")));
                    println!("{wall:>10.1}{cpu:>10}{peak:>10}{:>11.2}", wall / baseline);
                }
                None => println!("  not found, or cannot compile it"),
            }
        }
        for (method, ratio) in [
            ("by medians", Sample::ratio_of_medians as fn(&[Sample], &[Sample]) -> f64),
            ("turn by turn", Sample::median_ratio),
        ] {
            let gain = ratio(&self.one_thread, &self.all_threads);
            let ceiling = 2.0 * ratio(&self.one_thread, &self.two_processes);
            println!("{name:<18}{method}, threads gain {gain:.2} times, and two separate processes {ceiling:.2}");
        }
    }
}

fn add_samples(peer: &mut Option<Vec<Sample>>, take: impl FnOnce() -> Result<Vec<Sample>>) {
    *peer = peer.take().and_then(|samples| Some([samples, take().ok()?].concat()));
}
