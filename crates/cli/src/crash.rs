//! The report of a bug in whet.

use std::{
    backtrace::{Backtrace, BacktraceStatus},
    io::{self, Write},
    panic::{self, UnwindSafe},
    process::ExitCode,
    sync::OnceLock,
};

use whet_diagnostics::printable;
use whet_driver::Crash;

/// Runs `command`; if it panics, says where and exits with 101.
pub(crate) fn guard(command: impl FnOnce() -> ExitCode + UnwindSafe) -> ExitCode {
    static FIRST_PANIC: OnceLock<(String, Backtrace)> = OnceLock::new();
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(|location| format!(" ({location})")).unwrap_or_default();
        FIRST_PANIC
            .get_or_init(|| (format!("{}{place}", info.payload_as_str().unwrap_or("panic")), Backtrace::capture()));
    }));
    panic::catch_unwind(command).unwrap_or_else(|payload| {
        let mut stderr = io::stderr();
        let cause = FIRST_PANIC.get();
        if let Some((_, backtrace)) = cause.filter(|(_, backtrace)| backtrace.status() == BacktraceStatus::Captured) {
            _ = writeln!(stderr, "{backtrace}");
        }
        _ = stderr.write_all(report(payload.downcast_ref(), cause.map_or("", |(message, _)| message)).as_bytes());
        ExitCode::from(101)
    })
}

fn report(crash: Option<&Crash>, cause: &str) -> String {
    let task = crash.map(|crash| format!(" while {}", printable(&crash.task))).unwrap_or_default();
    format!(
        "error: whet {} hit a bug in itself; please report it on its issue tracker with this message and the code\n\
         failed{task}: {}\n",
        env!("CARGO_PKG_VERSION"),
        printable(cause),
    )
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    /// The test runs itself again, since a guard takes over the panic hook and writes to standard error.
    #[test]
    fn a_bug_exits_with_101_and_says_how_to_report_it() {
        if std::env::var_os("WHET_TEST_CRASH").is_some() {
            return assert_eq!(super::guard(|| panic!("a bug")), 101.into());
        }
        let mut itself = Command::new(std::env::current_exe().unwrap());
        let output = itself.arg("a_bug_exits").env("WHET_TEST_CRASH", "1").output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && stderr.contains("please report it") && stderr.contains("failed: a bug"),
            "{stderr}"
        );
    }
}
