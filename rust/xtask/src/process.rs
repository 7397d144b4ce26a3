use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use wait_timeout::ChildExt;

/// Whether this run has put the time of a build before the speed of what is built.
static IS_INCREMENTAL: AtomicBool = AtomicBool::new(false);

pub fn build_incrementally() {
    IS_INCREMENTAL.store(true, Ordering::Relaxed);
}

pub fn cargo(arguments: &str) -> Command {
    cargo_called(std::env::var_os("CARGO").unwrap_or("cargo".into()), arguments)
}

pub fn cargo_called(program: impl AsRef<OsStr>, arguments: &str) -> Command {
    let mut command = Command::new(program);
    if IS_INCREMENTAL.load(Ordering::Relaxed) {
        for package in ["portolan-layers", "portolan-world"] {
            for setting in ["incremental=true", "codegen-units=256"] {
                command.arg("--config").arg(format!("profile.dev.package.{package}.{setting}"));
            }
        }
    }
    command.args(arguments.split(' ')).current_dir(crate::in_root(""));
    // Build scripts watch what `cargo run` sets for this program, and would run again for it.
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CARGO_PKG_"))
    {
        command.env_remove(name);
    }
    command
}

/// `launcher` is what goes before the program on the command line, such as an emulator.
pub fn launched_by(launcher: &[String], program: &Path) -> Command {
    let Some((first, rest)) = launcher.split_first() else { return Command::new(program) };
    let mut command = Command::new(first);
    command.args(rest).arg(program);
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| cannot_start(command))?;
    ensure!(status.success(), "{} failed ({status})", spell(command));
    Ok(())
}

/// Runs a command for its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| cannot_start(command))?;
    ensure!(output.status.success(), "{} failed ({})", spell(command), output.status);
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// Runs a command for all that it prints, which is shown as it comes or else on failure.
pub fn log_of(mut command: Command, limit: Duration, is_shown: bool) -> Result<String> {
    let (reader, writer) = std::io::pipe()?;
    let mut child = command
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()
        .with_context(|| cannot_start(&command))?;
    let name = spell(&command);
    // The log ends only when no writer is left, and the command holds two.
    drop(command);
    let reading = std::thread::spawn(move || {
        let lines = BufReader::new(reader).split(b'\n').map_while(Result::ok);
        let lines = lines.map(|line| format!("{}\n", String::from_utf8_lossy(&line).trim_end()));
        lines.inspect(|line| print!("{}", if is_shown { line } else { "" })).collect::<String>()
    });
    let Some(status) = child.wait_timeout(limit)? else {
        child.kill()?;
        bail!("{name} was still running after {} s", limit.as_secs());
    };
    let log = reading.join().unwrap_or_default();
    ensure!(status.success(), "{}{name} failed ({status})", if is_shown { "" } else { &log });
    Ok(log)
}

/// Says how long a step took, so that a log shows where the time goes.
pub fn timed<T>(step: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let started = Instant::now();
    let result = work().with_context(|| format!("{step} failed"));
    println!("Time for {step}: {} s", started.elapsed().as_secs());
    result
}

/// Without the settings of its environment, which would bury it.
fn spell(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    format!("`{}`", Vec::from_iter(words.map(OsStr::to_string_lossy)).join(" "))
}

fn cannot_start(command: &Command) -> String {
    format!("cannot start {}; install it, or put it on the PATH", command.get_program().display())
}
