//! Linux.

use anyhow::{Result, ensure};
use goblin::elf::Elf;
use goblin::elf::header::machine_to_str;
use goblin::elf::program_header::{PF_X, PT_GNU_STACK};
use goblin::elf::sym::STB_WEAK;

use super::{ENTRY_SYMBOL, OLDEST_GLIBC, expect_entry, expect_only};

const GLIBC: [&str; 8] = [
    "libc.so.6",
    "libm.so.6",
    "libdl.so.2",
    "libpthread.so.0",
    "librt.so.1",
    "libutil.so.1",
    "ld-linux-x86-64.so.2",
    "ld-linux-aarch64.so.1",
];

pub fn check(library: &[u8], cpu: u16) -> Result<String> {
    let elf = Elf::parse(library)?;
    ensure!(elf.is_lib, "it is not a shared library");
    ensure!(elf.header.e_machine == cpu, "it is for {}", machine_to_str(elf.header.e_machine));
    let name = |offset| elf.dynstrtab.get_at(offset).unwrap_or_default();
    expect_entry(elf.dynsyms.iter().any(|it| name(it.st_name) == ENTRY_SYMBOL && !it.is_import()))?;
    expect_only(&elf.libraries, |name| GLIBC.contains(&name))?;

    let mut versions = Vec::new();
    for file in elf.verneed.iter().flatten() {
        versions.extend(file.iter().map(|version| name(version.vna_name)));
    }
    expect_only(&versions, is_old_enough)?;
    // The linker leaves a function that it did not find without a version, and does not complain.
    let has_version = |index| {
        elf.versym.as_ref().and_then(|it| it.get_at(index)).is_some_and(|it| it.version() > 1)
    };
    let unversioned = elf.dynsyms.iter().enumerate().filter(|(index, symbol)| {
        symbol.is_import() && symbol.st_bind() != STB_WEAK && !has_version(*index)
    });
    expect_only(&Vec::from_iter(unversioned.map(|it| name(it.1.st_name))), |_| false)?;

    let stack = elf.program_headers.iter().find(|it| it.p_type == PT_GNU_STACK);
    let is_safe = stack.is_some_and(|it| it.p_flags & PF_X == 0);
    ensure!(is_safe, "it asks for an executable stack, which glibc 2.41 and later refuse");
    Ok(format!(
        "needs {} of glibc {}.{}",
        elf.libraries.join(", "),
        OLDEST_GLIBC[0],
        OLDEST_GLIBC[1]
    ))
}

fn is_old_enough(version: &str) -> bool {
    let parse = |numbers: &str| numbers.split('.').map(|it| it.parse().ok()).collect();
    let numbers: Option<Vec<u32>> = version.strip_prefix("GLIBC_").and_then(parse);
    numbers.is_some_and(|numbers| numbers.as_slice() <= OLDEST_GLIBC.as_slice())
}

#[cfg(test)]
mod tests {
    use super::is_old_enough;

    #[test]
    fn versions_of_glibc_compare_as_numbers() {
        assert!(["GLIBC_2.2.5", "GLIBC_2.9", "GLIBC_2.28"].into_iter().all(is_old_enough));
        let newer = ["GLIBC_2.29", "GLIBC_2.100", "GLIBC_ABI_DT_RELR", "GCC_3.0"];
        assert!(!newer.into_iter().any(is_old_enough));
    }
}
