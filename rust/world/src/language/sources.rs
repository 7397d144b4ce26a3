//! Reads the counts that `cargo xtask count-letters` takes from real languages. Each has four lines:
//! its code, then `thing:count` pairs for letters, for word lengths and for triples of classes.

use super::letters::LONGEST_WORD;

const COUNTS: &str = include_str!("counts.txt");

#[derive(Clone, Copy)]
pub struct Source([&'static str; 4]);

impl Source {
    pub fn all() -> Vec<Self> {
        let lines: Vec<_> = COUNTS.lines().collect();
        lines.as_chunks().0.iter().copied().map(Self).collect()
    }

    pub fn english() -> Self {
        Self::all().into_iter().find(|source| source.0[0] == "eng").expect("English is counted")
    }

    pub fn letters(self) -> impl Iterator<Item = (char, f64)> {
        pairs(self.0[1]).filter_map(|(letter, count)| Some((letter.chars().next()?, count)))
    }

    /// For each length from 0, the share of words that are no longer.
    pub fn length_ranks(self) -> [f64; LONGEST_WORD + 1] {
        let up_to = |longest: usize| -> f64 {
            let is_short = |length: &str| length.parse().is_ok_and(|it: usize| it <= longest);
            pairs(self.0[2]).filter(|pair| is_short(pair.0)).map(|pair| pair.1).sum()
        };
        let total = up_to(LONGEST_WORD);
        std::array::from_fn(|length| up_to(length) / total)
    }

    pub fn triples(self) -> impl Iterator<Item = (&'static str, f64)> {
        pairs(self.0[3])
    }
}

fn pairs(line: &'static str) -> impl Iterator<Item = (&'static str, f64)> {
    let pair = |text: &'static str| {
        let (thing, count) = text.split_once(':')?;
        Some((thing, count.parse().ok()?))
    };
    line.split(' ').filter_map(pair)
}
