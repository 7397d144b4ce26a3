//! The letters that languages use, in classes that sound alike.

/// Each class's label and letters. The first letter is the one that needs no count to be usable.
pub const CLASSES: [(char, &str); 10] = [
    ('A', "aeiouáéíóúàèìòùâêîôûäëïöüåøāēīōūãõ"),
    ('M', "nmñ"),
    ('L', "lrł"),
    ('T', "td"),
    ('P', "pb"),
    ('K', "kgcq"),
    ('S', "szxšžčçśş"),
    ('F', "fv"),
    ('H', "h"),
    ('J', "yjw"),
];
/// The label that stands before a word's first letter and after its last.
pub const EDGE: char = '.';
/// Longer words count as this long.
pub const LONGEST_WORD: usize = 20;

pub fn class_of(letter: char) -> Option<char> {
    CLASSES.iter().find(|class| class.1.contains(letter)).map(|class| class.0)
}
