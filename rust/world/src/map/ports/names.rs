use crate::math::random::Seed;

const ONSETS: [&str; 20] = [
    "b", "br", "c", "d", "f", "g", "h", "k", "l", "m", "n", "p", "qu", "r", "s", "st", "t", "tr",
    "v", "z",
];
const VOWELS: [&str; 10] = ["a", "a", "e", "e", "i", "i", "o", "o", "u", "ia"];
const ENDINGS: [&str; 9] = ["", "", "", "n", "s", "l", "r", "nd", "th"];

/// A pronounceable name that is not taken yet.
pub fn invent(seed: Seed, is_taken: impl Fn(&str) -> bool) -> String {
    let mut random = seed.stream();
    loop {
        let syllables = 2 + random.below(2);
        let mut pick = |parts: &[&'static str]| parts[random.below(parts.len())];
        let mut name: String =
            (0..syllables).flat_map(|_| [pick(&ONSETS), pick(&VOWELS)]).collect();
        name.push_str(pick(&ENDINGS));
        name[..1].make_ascii_uppercase();
        if !is_taken(&name) {
            return name;
        }
    }
}
