//! Makes sure that the compiler has turned the inner loops into ARM's vector instructions.

use anyhow::{Context, Result, ensure};
use goblin::elf::Elf;

/// The functions of `portolan-world` that are marked `#[multiversion]`.
const INNER_LOOPS: [&str; 8] = [
    "math::filter::convolve_band",
    "math::perlin::at_each",
    "stages::erosion::rows::run",
    "stages::erosion::rows::gather",
    "terrain::midpoint::fill_row",
    "terrain::gullies::carve_row",
    "terrain::water::nearby::add_rows",
    "local::terrain::chunk::fill_normals",
];
/// Of a loop's operations on floats. The rest prepare the loop, or finish a row.
const LEAST_SHARE_IN_VECTORS: f64 = 0.8;

pub fn check(program: &[u8]) -> Result<String> {
    let elf = Elf::parse(program)?;
    let mut shares = Vec::new();
    for name in INNER_LOOPS {
        let share = share_in_vectors(&code_of(name, &elf, program)?);
        ensure!(
            share >= LEAST_SHARE_IN_VECTORS,
            "only {:.0}% of the arithmetic in {name} uses NEON",
            100.0 * share
        );
        shares.push(format!("{:.0}%", 100.0 * share));
    }
    Ok(format!("The inner loops have {} of their arithmetic in NEON", shares.join(", ")))
}

fn code_of(function: &str, elf: &Elf, program: &[u8]) -> Result<Vec<u32>> {
    let mangled: String = function.split("::").map(|it| format!("{}{it}", it.len())).collect();
    let mut code = Vec::new();
    for symbol in elf.syms.iter().filter(|symbol| symbol.is_function()) {
        if elf.strtab.get_at(symbol.st_name).is_some_and(|name| name.contains(&mangled)) {
            let section = elf.section_headers.get(symbol.st_shndx).context("it is damaged")?;
            let start = (symbol.st_value - section.sh_addr + section.sh_offset) as usize;
            let bytes = program.get(start..start + symbol.st_size as usize).unwrap_or_default();
            code.extend(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)));
        }
    }
    ensure!(!code.is_empty(), "it has no function {function}; is that still an inner loop?");
    Ok(code)
}

fn share_in_vectors(code: &[u32]) -> f64 {
    let [alone, in_vectors] = code.iter().fold([0, 0], |[alone, in_vectors], &instruction| {
        match floats_computed(instruction) {
            1 => [alone + 1, in_vectors],
            count => [alone, in_vectors + count],
        }
    });
    f64::from(in_vectors) / f64::from(alone + in_vectors).max(1.0)
}

/// By the groups of encodings in Arm's Architecture Reference Manual.
fn floats_computed(instruction: u32) -> u32 {
    let bit = |place: u32| (instruction >> place) & 1;
    let is_scalar_with_two_sources = instruction & 0xff20_0c00 == 0x1e20_0800;
    let is_scalar_times_element = instruction & 0xff80_f400 == 0x5f80_9000;
    let is_vector_three_same = instruction & 0x9f20_c400 == 0x0e20_c400;
    let is_vector_times_element = instruction & 0xbf80_f400 == 0x0f80_9000;
    if is_vector_three_same || is_vector_times_element {
        let (is_wide, is_double) = (bit(30), bit(22));
        2 << is_wide >> is_double
    } else {
        u32::from(is_scalar_with_two_sources || is_scalar_times_element)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{files, in_root};

    #[test]
    fn instructions_count_their_floats() {
        for (assembly, instruction, floats) in [
            ("fadd s0, s1, s2", 0x1e22_2820, 1),
            ("fmul d0, d1, d2", 0x1e62_0820, 1),
            ("fadd v0.4s, v1.4s, v2.4s", 0x4e22_d420, 4),
            ("fmul v0.2d, v1.2d, v2.2d", 0x6e62_dc20, 2),
            ("fmul v0.4s, v1.4s, v2.s[0]", 0x4f82_9020, 4),
            ("add v0.4s, v1.4s, v2.4s", 0x4ea2_8420, 0),
            ("ret", 0xd65f_03c0, 0),
        ] {
            assert_eq!(floats_computed(instruction), floats, "{assembly}");
        }
    }

    #[test]
    fn every_inner_loop_is_listed() {
        let sources = files::under(&in_root("rust/world/src")).unwrap();
        let marks = |file| std::fs::read_to_string(file).unwrap().matches("#[multiversion").count();
        assert_eq!(sources.iter().map(marks).sum::<usize>(), INNER_LOOPS.len());
    }
}
