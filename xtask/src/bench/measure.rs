//! Timing one run of a compiler.

use std::{
    process::{Command, Stdio},
    thread,
    time::Instant,
};

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::shell;

/// Times in milliseconds, and memory in megabytes.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) wall: f64,
    pub(super) cpu: Option<f64>,
    pub(super) peak: Option<f64>,
}

impl Sample {
    pub(super) fn median(samples: &[Self]) -> Self {
        let median = |figure: fn(&Self) -> Option<f64>| median(samples.iter().filter_map(figure));
        Self {
            wall: median(|it| Some(it.wall)).unwrap_or(f64::NAN),
            cpu: median(|it| it.cpu),
            peak: median(|it| it.peak),
        }
    }

    pub(super) fn ratio_of_medians(dividends: &[Self], divisors: &[Self]) -> f64 {
        Self::median(dividends).wall / Self::median(divisors).wall
    }

    /// Of the wall times of samples that were taken one right after the other, so that the machine's drift cancels.
    pub(super) fn median_ratio(dividends: &[Self], divisors: &[Self]) -> f64 {
        median(dividends.iter().zip(divisors).map(|(dividend, divisor)| dividend.wall / divisor.wall))
            .unwrap_or(f64::NAN)
    }
}

fn median(figures: impl Iterator<Item = f64>) -> Option<f64> {
    let mut figures: Vec<f64> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures.get(figures.len() / 2).copied()
}

/// The cost of a whole process.
pub(super) fn process(command: &mut Command) -> Result<Sample> {
    let start = Instant::now();
    let ended = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    let wall = start.elapsed().as_secs_f64() * 1e3;
    ensure!(ended.status.success(), "{command:?} failed");
    let cpu = (ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1e3;
    Ok(Sample { wall, cpu: Some(cpu), peak: Some(ended.rusage.maxrss as f64 / 1e6) })
}

/// The mean wall time of two processes that run side by side.
pub(super) fn at_once([mut first, mut second]: [Command; 2]) -> Result<Sample> {
    let (first, second) = thread::scope(|scope| {
        let other = scope.spawn(|| process(&mut second));
        (process(&mut first), other.join().expect("timing a process does not panic"))
    });
    Ok(Sample { wall: first?.wall.midpoint(second?.wall), cpu: None, peak: None })
}

/// The later half of the times that a repeating compiler prints.
pub(super) fn warm(command: &mut Command) -> Result<Vec<Sample>> {
    let times = shell::read(command)?.lines().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    Ok(times[times.len() / 2..].iter().map(|&wall| Sample { wall, cpu: None, peak: None }).collect())
}
