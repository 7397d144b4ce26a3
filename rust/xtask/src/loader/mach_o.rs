//! macOS.

use anyhow::{Context, Result, bail, ensure};
use goblin::mach::cputype::{CPU_TYPE_ARM64, CPU_TYPE_X86_64};
use goblin::mach::header::MH_DYLIB;
use goblin::mach::load_command::CommandVariant;
use goblin::mach::{Mach, MachO};
use sha2::{Digest, Sha256};

use super::{ENTRY_SYMBOL, expect_entry, expect_only};

// The numbers and offsets are those of `CS_SuperBlob` and `CS_CodeDirectory` in Apple's cs_blobs.h.
const SIGNATURE_MAGIC: usize = 0xfade_0cc0;
const DIRECTORY_MAGIC: usize = 0xfade_0c02;
const SHA_256: u8 = 2;

pub fn check(library: &[u8]) -> Result<String> {
    let Mach::Fat(universal) = Mach::parse(library)? else { bail!("it is for one CPU only") };
    let mut reports = Vec::new();
    for (name, cpu) in [("x86-64", CPU_TYPE_X86_64), ("ARM64", CPU_TYPE_ARM64)] {
        let part = universal.find_cputype(cpu)?.with_context(|| format!("it lacks {name}"))?;
        let report = check_part(part.slice(library), cpu).with_context(|| format!("on {name}"))?;
        reports.push(format!("{name} {report}"));
    }
    Ok(reports.join("; "))
}

pub fn check_part(part: &[u8], cpu: u32) -> Result<String> {
    let image = MachO::parse(part, 0)?;
    ensure!(image.header.filetype == MH_DYLIB, "it is not a dynamic library");
    ensure!(image.header.cputype == cpu, "it is for another CPU");
    expect_entry(image.exports()?.iter().any(|it| it.name == format!("_{ENTRY_SYMBOL}")))?;
    // The first is the library itself.
    let needed = &image.libs[1..];
    expect_only(needed, |it| it.starts_with("/usr/lib/") || it.starts_with("/System/Library/"))?;
    // An import that names no library would be looked for only when Godot loads this one.
    let imports = image.imports()?;
    let unplaced = imports.iter().filter(|it| !needed.contains(&it.dylib) && !it.is_weak);
    expect_only(&Vec::from_iter(unplaced.map(|it| it.name)), |_| false)?;

    let commands = || image.load_commands.iter().map(|it| &it.command);
    let signature = commands().find_map(|command| match command {
        CommandVariant::CodeSignature(it) => Some((it.dataoff as usize, it.datasize as usize)),
        _ => None,
    });
    let (start, size) = signature.context("it is not signed")?;
    ensure!(start + size == part.len(), "its signature is not at its end");
    let last = image.segments.last().context("it has no segments")?;
    let is_mapped =
        last.fileoff + last.filesize == part.len() as u64 && last.vmsize >= last.filesize;
    ensure!(is_mapped, "its last segment does not hold its signature");
    let (code, signature) = part.split_at(start);
    ensure!(signs(signature, code) == Some(true), "its signature does not match its code");

    let oldest = commands().find_map(|command| match command {
        CommandVariant::BuildVersion(it) => Some(it.minos),
        CommandVariant::VersionMinMacosx(it) => Some(it.version),
        _ => None,
    });
    let [_, major, minor, _] = oldest.context("it names no version of macOS")?.to_be_bytes();
    Ok(format!("is signed, and needs {} of macOS {major}.{minor}", needed.join(", ")))
}

/// Whether the signature has the hash of every page.
fn signs(signature: &[u8], code: &[u8]) -> Option<bool> {
    let number =
        |blob: &[u8], at: usize| Some(u32::from_be_bytes(*blob.get(at..)?.first_chunk()?) as usize);
    let mut slots = (0..number(signature, 8)?).map(|index| 12 + 8 * index);
    let first_slot = slots.find(|&at| number(signature, at) == Some(0))?;
    let directory = signature.get(number(signature, first_slot + 4)?..)?;
    let [_, hash_kind, _, page_bits] = *directory.get(36..)?.first_chunk()?;
    let pages = code.chunks(1usize.checked_shl(page_bits.into())?);
    let hashes: Vec<u8> = pages.clone().flat_map(Sha256::digest).collect();
    Some(
        (number(signature, 0)?, number(directory, 0)?) == (SIGNATURE_MAGIC, DIRECTORY_MAGIC)
            && hash_kind == SHA_256
            && (number(directory, 28)?, number(directory, 32)?) == (pages.len(), code.len())
            && directory.get(number(directory, 16)?..)?.starts_with(&hashes),
    )
}
