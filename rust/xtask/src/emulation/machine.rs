//! Runs the programs of another system or CPU, under Wine and QEMU.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::cross::{self, Toolchain};
use crate::system::System;
use crate::{files, godot, in_root, process};

/// Debian's `wine` is a script, and QEMU needs the program itself.
const WINE_PROGRAMS: [&str; 2] = ["/usr/lib/wine/wine64", "/usr/lib/wine/wine"];

/// The words that go before a program's path to run it.
#[derive(Clone)]
pub struct Machine(Vec<String>);

impl Machine {
    pub fn of(system: System, toolchain: &Toolchain) -> Result<Self> {
        Self::with_cpu(system, toolchain, None)
    }

    /// `cpu` is one of QEMU's x86-64 models.
    pub fn with_cpu(system: System, toolchain: &Toolchain, cpu: Option<&str>) -> Result<Self> {
        let mut words =
            vec!["env".into(), format!("PORTOLAN_TEST_SLOWNESS={}", godot::EMULATORS_SLOWNESS)];
        if system == System::Windows {
            words.extend(wine_settings(toolchain)?);
        }
        if let Some(cpu) = cpu {
            // Wine would start itself again, outside QEMU.
            words.extend(["WINELOADERNOEXEC=1", qemu("qemu-x86_64")?, "-cpu", cpu].map(Into::into));
        }
        match system {
            System::Linux => {}
            System::LinuxArm => {
                let root = godot::from_debian("debian/godot-for-arm")?;
                // QEMU's default CPU checks every return address, at a great cost.
                words.extend([
                    "QEMU_CPU=cortex-a72".into(),
                    format!("QEMU_LD_PREFIX={}", root.display()),
                ]);
                words.push("PORTOLAN_TEST_EMULATOR=qemu-aarch64".into());
                words.push(qemu("qemu-aarch64")?.into());
            }
            System::Windows => words.push(wine()?.into()),
            System::Macos => bail!("nothing here can run a program for macOS; leave it out"),
        }
        Ok(Self(words))
    }

    pub fn command(&self, program: &Path) -> Command {
        process::launched_by(&self.0, program)
    }

    pub fn words(&self) -> &[String] {
        &self.0
    }
}

fn qemu(program: &str) -> Result<&str> {
    process::output(Command::new(program).arg("--version"))
        .context("QEMU is missing; run `apt-get install qemu-user`")?;
    Ok(program)
}

fn wine() -> Result<&'static str> {
    let found = WINE_PROGRAMS.into_iter().find(|program| Path::new(program).is_file());
    found.context("Wine is missing; run `apt-get install wine wine64`")
}

/// They name a Windows of our own, so that the user's is left alone.
fn wine_settings(toolchain: &Toolchain) -> Result<[String; 3]> {
    let prefix: PathBuf = cross::folder().join("wine");
    let settings = [
        format!("WINEPREFIX={}", prefix.display()),
        "WINEDEBUG=-all".into(),
        // Wine takes the encoding of file names from the locale.
        "LC_ALL=C.UTF-8".into(),
    ];
    let random = prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
    if !random.exists() {
        files::remove_folder(&prefix)?;
        fs::create_dir_all(&prefix)?;
        process::run(Command::new("env").args(&settings).args([wine()?, "wineboot", "--init"]))?;
    }
    if !random.exists() {
        let mut zig = toolchain.zig();
        zig.args(["cc", "-target", "x86_64-windows-gnu", "-shared", "-ladvapi32", "-o"])
            .arg(random);
        process::run(zig.arg(in_root("rust/xtask/src/emulation/bcryptprimitives.c")))?;
    }
    Ok(settings)
}
