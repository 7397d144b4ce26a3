use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::download::{self, Release};
use crate::{in_root, process};

const OLDEST_VERSION: (u32, u32) = (4, 6);

#[derive(Clone)]
pub struct Godot {
    pub program: PathBuf,
    /// What goes before the program on a command line, if it is another system's.
    pub emulator: Vec<String>,
    /// Parts of what this build of Godot logs whatever the project does.
    pub own_warnings: &'static [&'static str],
}

impl Godot {
    pub fn command(&self) -> Command {
        process::launched_by(&self.emulator, &self.program)
    }

    /// A command that runs its arguments on a virtual display.
    pub fn virtual_display(&self) -> Command {
        // The Godot from Debian testing needs the software drivers that were unpacked with it.
        let launcher = self.program.with_file_name("with-display");
        if launcher.is_file() {
            return Command::new(launcher);
        }
        let mut command = Command::new("xvfb-run");
        command.args(["-a", "-s", "-screen 0 1600x900x24"]);
        command
    }
}

pub fn find_or_provide() -> Result<Godot> {
    let program = match find() {
        Some(program) => program,
        None => provide()
            .context("cannot provide Godot; install 4.6 or later and set GODOT_BIN to it")?,
    };
    Ok(Godot { program, emulator: Vec::new(), own_warnings: &[] })
}

fn find() -> Option<PathBuf> {
    if let Some(chosen) =
        std::env::var_os("GODOT_BIN").filter(|path| !path.is_empty()).map(PathBuf::from)
    {
        // Commands run in other folders, and a bare name is looked up on the PATH.
        let chosen = if chosen.exists() { std::path::absolute(chosen).ok()? } else { chosen };
        let program = program_in(&chosen);
        if is_new_enough(&program) {
            return Some(program);
        }
        eprintln!(
            "GODOT_BIN ({}) is not a working Godot 4.6 or later; looking for another.",
            chosen.display()
        );
    }
    let path = std::env::var_os("PATH")?;
    let in_folder = |folder: PathBuf| {
        ["godot", "godot4"].map(|name| folder.join(format!("{name}{EXE_SUFFIX}")))
    };
    let on_path = std::env::split_paths(&path).flat_map(in_folder);
    let installed = program_in(Path::new("/Applications/Godot.app"));
    on_path.chain([installed]).find(|program| is_new_enough(program))
}

/// On macOS, what looks like the program is a folder.
fn program_in(path: &Path) -> PathBuf {
    let is_bundle = path.extension().is_some_and(|it| it == "app");
    if is_bundle { path.join("Contents/MacOS/Godot") } else { path.into() }
}

fn provide() -> Result<PathBuf> {
    let is_debian = std::fs::read_to_string("/etc/os-release")
        .is_ok_and(|text| text.lines().any(|line| line == "ID=debian"));
    let program = if is_debian && ARCH == "x86_64" {
        from_debian("godot-from-debian")?.join("godot")
    } else {
        let cache = dirs::cache_dir().context("this user has no cache folder")?.join("portolan");
        download::install(&Release::official(OS, ARCH)?, &cache)?
    };
    ensure!(is_new_enough(&program), "{} does not run", program.display());
    Ok(program)
}

/// Runs one of the scripts that take a Godot from Debian, for the path that it prints.
pub fn from_debian(script: &str) -> Result<PathBuf> {
    Ok(process::output(Command::new("bash").arg(in_root("rust/xtask").join(script)))?.into())
}

fn is_new_enough(program: &Path) -> bool {
    let output = Command::new(program).arg("--version").output();
    output.is_ok_and(|output| names_usable_version(&String::from_utf8_lossy(&output.stdout)))
}

fn names_usable_version(output: &str) -> bool {
    output.lines().any(|line| {
        let mut numbers = line.split('.').map(|part| part.parse().ok());
        numbers
            .next()
            .flatten()
            .zip(numbers.next().flatten())
            .is_some_and(|version| version >= OLDEST_VERSION)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn app_bundle_stands_for_its_program() {
        let program = Path::new("/My apps/Godot_mono.app/Contents/MacOS/Godot");
        assert_eq!(program_in(Path::new("/My apps/Godot_mono.app/")), program);
        assert_eq!(program_in(program), program);
    }

    #[test]
    fn versions_compare_as_numbers() {
        assert!(names_usable_version("4.6.stable.official.89cea1439"));
        assert!(names_usable_version("a driver's warning\n4.10.1.stable"));
        assert!(!names_usable_version("4.5.1.stable.official"));
        assert!(!names_usable_version("3.6.stable"));
        assert!(!names_usable_version(""));
    }
}
