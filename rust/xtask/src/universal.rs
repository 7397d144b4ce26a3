//! Makes one signed macOS library from those for each CPU, on any system.

use anyhow::{Result, ensure};
use arwen_codesign::{AdhocSignOptions, adhoc_sign};
use goblin::mach::MachO;
use goblin::mach::header::SIZEOF_HEADER_64;
use goblin::mach::load_command::{LC_CODE_SIGNATURE, SIZEOF_LINKEDIT_DATA_COMMAND};

/// The signature is ad hoc: it vouches for the bytes, and names no developer.
pub fn sign_and_join(name: &str, parts: impl IntoIterator<Item = Vec<u8>>) -> Result<Vec<u8>> {
    let mut universal = fat_macho::FatWriter::new();
    for part in parts {
        // Zig signs only for ARM, and a library that is signed in part counts as unsigned.
        universal
            .add(adhoc_sign(with_place_for_signature(part)?, &AdhocSignOptions::new(name))?)?;
    }
    let mut bytes = Vec::new();
    universal.write_to(&mut bytes)?;
    Ok(bytes)
}

/// The signer only replaces signatures, so a part that has none gets an empty one.
fn with_place_for_signature(mut part: Vec<u8>) -> Result<Vec<u8>> {
    /// Where the header has the number of load commands, and then their size.
    const COUNTS: usize = 16;
    let MachO { header, load_commands, .. } = MachO::parse(&part, 0)?;
    if load_commands.iter().any(|it| it.command.cmd() == LC_CODE_SIGNATURE) {
        return Ok(part);
    }
    part.resize(part.len().next_multiple_of(16), 0);
    let size = SIZEOF_LINKEDIT_DATA_COMMAND as u32;
    let command = [LC_CODE_SIGNATURE, size, part.len() as u32, 0].map(u32::to_le_bytes).concat();
    let room = &mut part[SIZEOF_HEADER_64 + header.sizeofcmds as usize..][..command.len()];
    ensure!(room.iter().all(|&byte| byte == 0), "the library's header has no room for a signature");
    room.copy_from_slice(&command);
    let counts = [header.ncmds as u32 + 1, header.sizeofcmds + size].map(u32::to_le_bytes).concat();
    part[COUNTS..][..counts.len()].copy_from_slice(&counts);
    Ok(part)
}
