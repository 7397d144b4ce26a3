//! A Markov chain over letter classes that gives pronounceable words of any exact length.

use super::letters::{CLASSES, EDGE, LONGEST_WORD};
use super::sources::Source;
use crate::math::random::Stream;

/// The classes, then the edge.
const LABELS: usize = CLASSES.len() + 1;
const END: usize = LABELS - 1;
/// What a sayable triple counts for if the source never has it, so that every length can be made.
const UNSEEN: f64 = 0.01;

/// A value for each two labels in a row.
type Pairs<T> = [[T; LABELS]; LABELS];

pub struct Chain {
    next: Pairs<[f64; LABELS]>,
    /// For each count of letters, the chance that a word ends after just that many more.
    endings: Vec<Pairs<f64>>,
}

impl Chain {
    pub fn new(source: Source) -> Self {
        let mut next = [[[UNSEEN; LABELS]; LABELS]; LABELS];
        for (triple, count) in source.triples() {
            let place = |at: usize| (0..LABELS).position(|it| triple[at..].starts_with(label(it)));
            if let [Some(a), Some(b), Some(c)] = [0, 1, 2].map(place) {
                next[a][b][c] += count;
            }
        }
        for (a, b) in (0..LABELS).flat_map(|a| (0..LABELS).map(move |b| (a, b))) {
            let allowed = |c| f64::from(is_sayable([a, b, c].map(label))) * next[a][b][c];
            let counts: [f64; LABELS] = std::array::from_fn(allowed);
            next[a][b] = counts.map(|count| count / counts.iter().sum::<f64>().max(UNSEEN));
        }

        let mut endings = vec![next.map(|row| row.map(|chances| chances[END]))];
        for letters in 0..LONGEST_WORD {
            let onward = |a: usize, b: usize| -> f64 {
                (0..END).map(|c| next[a][b][c] * endings[letters][b][c]).sum()
            };
            endings.push(std::array::from_fn(|a| std::array::from_fn(|b| onward(a, b))));
        }
        Self { next, endings }
    }

    /// `length` places in [`CLASSES`].
    pub fn walk(&self, length: usize, random: &mut Stream) -> Vec<usize> {
        let (mut a, mut b) = (END, END);
        let step = |left: usize| {
            let chance = |c: usize| self.next[a][b][c] * self.endings[left][b][c];
            (a, b) = (b, random.weighted((0..END).map(chance)));
            b
        };
        (0..length).rev().map(step).collect()
    }
}

fn label(place: usize) -> char {
    CLASSES.get(place).map_or(EDGE, |class| class.0)
}

/// At most two vowels or two consonants meet, and those consonants are ones that go together.
fn is_sayable(triple: [char; 3]) -> bool {
    let is_in = |label: char, labels: &str| labels.contains(label);
    let is_onset = |a, b| match b {
        'L' => is_in(a, "PKF"),
        'H' | 'J' => is_in(a, "STK"),
        _ => a == 'S' && is_in(b, "TPKM"),
    };
    match triple {
        [EDGE, EDGE, first] => first != EDGE,
        [_, EDGE, _] | ['A', 'A', 'A'] => false,
        [_, 'A', _] | [_, _, 'A'] | ['A', _, EDGE] => true,
        [EDGE, a, b] => is_onset(a, b),
        ['A', a, b] if a == b => !is_in(a, "HJ"),
        ['A', a, b] => is_onset(a, b) || is_in(a, "MLS") || is_in(a, "KPT") && is_in(b, "SL"),
        [a, b, EDGE] => is_in(a, "MLS") && is_in(b, "TK"),
        _ => false,
    }
}
