//! Windows.

use anyhow::{Result, ensure};
use goblin::pe::PE;
use goblin::pe::header::{COFF_MACHINE_X86_64, machine_to_str};

use super::{ENTRY_SYMBOL, expect_entry, expect_only};

const IN_WINDOWS_10: [&str; 7] = [
    "advapi32.dll",
    "bcryptprimitives.dll",
    "kernel32.dll",
    "msvcrt.dll",
    "ntdll.dll",
    "userenv.dll",
    "ws2_32.dll",
];
/// The second is the Universal C Runtime, which is a part of Windows and not of the redistributable.
const API_SETS: [&str; 2] = ["api-ms-win-core-", "api-ms-win-crt-"];

pub fn check(library: &[u8]) -> Result<String> {
    let pe = PE::parse(library)?;
    let cpu = pe.header.coff_header.machine;
    ensure!(pe.is_lib, "it is not a DLL");
    ensure!(cpu == COFF_MACHINE_X86_64, "it is for {}", machine_to_str(cpu));
    expect_entry(pe.exports.iter().any(|export| export.name == Some(ENTRY_SYMBOL)))?;
    expect_only(&pe.libraries, is_in_windows)?;
    Ok(format!("needs {}", pe.libraries.join(", ")))
}

fn is_in_windows(name: &str) -> bool {
    let name = name.to_lowercase();
    IN_WINDOWS_10.contains(&name.as_str()) || API_SETS.iter().any(|set| name.starts_with(set))
}

#[cfg(test)]
mod tests {
    use super::is_in_windows;

    #[test]
    fn runtimes_of_compilers_are_not_in_windows() {
        assert!(is_in_windows("KERNEL32.dll") && is_in_windows("api-ms-win-crt-heap-l1-1-0.dll"));
        let runtimes =
            ["VCRUNTIME140.dll", "libgcc_s_seh-1.dll", "libwinpthread-1.dll", "libunwind.dll"];
        assert!(!runtimes.into_iter().any(is_in_windows));
    }
}
