//! Every command line of release 0.1.0 is still accepted. Only add to the list.

use std::process::Command;

const ACCEPTED: &[&str] = &[
    "build",
    "build --release",
    "package",
    "package --prebuilt",
    "export",
    "demo",
    "demo --seed 7",
    "demo --seed -3 --earth",
    "demo --example globe",
    "demo --example sprites",
    "demo --example volumes",
    "demo --example layers",
    "demo --example server",
    "test",
    "test physics",
    "lint",
    "bench",
    "score-earth heights.png koppen.png",
    "count-letters texts",
    "models",
    "screenshots",
    "screenshots harbour --renderer forward_plus",
    "screenshots --renderer mobile",
    "screenshots --renderer gl_compatibility",
];

/// The help that follows `line`, or the complaint. Arguments are parsed in order, so a bad one is
/// refused before `--help` is reached, and the command never runs.
fn help_after(line: &str) -> Result<String, String> {
    let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = xtask.args(line.split(' ')).arg("--help").output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn command_lines_of_the_first_release_are_accepted() {
    for line in ACCEPTED {
        let help = help_after(line).unwrap_or_else(|problem| panic!("{line}: {problem}"));
        // `--help` hides a missing argument, but its usage shows each required one as <NAME>.
        let usage = help.lines().find(|it| it.starts_with("Usage:")).unwrap();
        let given = line.split(' ').skip(1).take_while(|it| !it.starts_with("--")).count();
        assert!(usage.matches('<').count() <= given, "{line} now needs more: {usage}");
    }
}

#[test]
fn help_does_not_hide_a_bad_command_line() {
    for line in [
        "unheard-of",
        "build --unheard-of",
        "lint surplus",
        "demo --seed word",
        "demo --example unheard-of",
        "screenshots --renderer unheard-of",
    ] {
        assert!(help_after(line).is_err(), "{line} was accepted");
    }
}
