//! Small libraries with one fault each. They take Zig, so `cargo xtask test-systems` runs them.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::check;
use crate::process;
use crate::system::System;
use crate::universal::sign_and_join;

const ENTRY: &str = "int portolan_init(void) { return 1; }";
const LINUX: &str = "x86_64-linux-gnu.2.28";
const WINDOWS: &str = "x86_64-windows-gnu";
const MACS: [&str; 2] = ["x86_64-macos", "aarch64-macos"];

fn compile(target: &str, source: &str, library: &Path, more: &[&Path]) -> Vec<u8> {
    let file = library.with_extension("c");
    fs::write(&file, source).unwrap();
    let mut zig = Command::new(std::env::var_os("PYTHON_WITH_ZIG").expect("xtask sets it"));
    zig.args(["-m", "ziglang", "cc", "-shared", "-O1", "-target", target, "-o"]);
    zig.args([library, &file]).args(more);
    zig.args(target.contains("macos").then_some("-Wl,-headerpad_max_install_names"));
    process::run(&mut zig).unwrap();
    fs::read(library).unwrap()
}

fn library(target: &str, source: &str) -> Vec<u8> {
    compile(target, source, &tempfile::tempdir().unwrap().path().join("library"), &[])
}

/// It calls a function in another library, whose file is called `runtime`.
fn library_with_runtime(target: &str, runtime: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let runtime = folder.path().join(runtime);
    compile(target, "int help(void) { return 1; }", &runtime, &[]);
    let link = if target == WINDOWS { runtime.with_extension("lib") } else { runtime };
    let source = "int help(void); int portolan_init(void) { return help(); }";
    compile(target, source, &folder.path().join("library"), &[&link])
}

fn universal(parts: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    sign_and_join("test", parts).unwrap()
}

#[track_caller]
fn assert_refused(system: System, library: &[u8], words: &str) {
    let problem = format!("{:#}", check(system, library).unwrap_err());
    assert!(problem.contains(words), "{problem}");
}

#[test]
#[ignore = "needs Zig"]
fn faults_on_linux_are_named() {
    let sound = library(LINUX, ENTRY);
    check(System::Linux, &sound).unwrap();
    assert_refused(System::LinuxArm, &sound, "it is for X86_64");
    assert_refused(System::Linux, &library(LINUX, "int other;"), "does not export");
    assert_refused(System::Linux, &library_with_runtime(LINUX, "libgcc_x.so"), "libgcc_x");
    let modern = "int gettid(void); int portolan_init(void) { return gettid(); }";
    assert_refused(System::Linux, &library("x86_64-linux-gnu.2.31", modern), "GLIBC_2.30");
    assert_refused(System::Linux, &library(LINUX, modern), "gettid");
}

#[test]
#[ignore = "needs Zig"]
fn faults_on_windows_are_named() {
    check(System::Windows, &library(WINDOWS, ENTRY)).unwrap();
    assert_refused(System::Windows, &library(WINDOWS, "int other = 1;"), "does not export");
    let needy = library_with_runtime(WINDOWS, "vcruntime140.dll");
    assert_refused(System::Windows, &needy, "vcruntime140.dll");
    let mut for_arm = library(WINDOWS, ENTRY);
    let header = for_arm.windows(4).position(|it| it == b"PE\0\0").unwrap();
    for_arm[header + 4..][..2]
        .copy_from_slice(&goblin::pe::header::COFF_MACHINE_ARM64.to_le_bytes());
    assert_refused(System::Windows, &for_arm, "it is for ARM64");
}

#[test]
#[ignore = "needs Zig"]
fn faults_on_macos_are_named() {
    let parts = MACS.map(|target| library(target, ENTRY));
    let mut sound = universal(parts.clone());
    check(System::Macos, &sound).unwrap();
    assert_refused(System::Macos, &parts[1], "one CPU only");
    assert_refused(System::Macos, &universal([parts[0].clone()]), "lacks ARM64");
    let nameless = universal(MACS.map(|target| library(target, "int other = 1;")));
    assert_refused(System::Macos, &nameless, "does not export");
    let needy = universal(MACS.map(|target| library_with_runtime(target, "libmine.dylib")));
    assert_refused(System::Macos, &needy, "libmine.dylib");

    let join = |parts: [Vec<u8>; 2]| {
        let (mut writer, mut bytes) = (fat_macho::FatWriter::new(), Vec::new());
        parts.into_iter().for_each(|part| writer.add(part).unwrap());
        writer.write_to(&mut bytes).unwrap();
        bytes
    };
    assert_refused(System::Macos, &join(parts.clone()), "on x86-64: it is not signed");
    // Zig has signed this part itself, so the check is held against a second signer.
    super::mach_o::check_part(&parts[1], goblin::mach::cputype::CPU_TYPE_ARM64).unwrap();
    let name = sound.windows(6).position(|it| it == b"__text").unwrap();
    sound[name + 2] = b'T';
    assert_refused(System::Macos, &sound, "signature does not match");
}
