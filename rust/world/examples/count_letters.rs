//! Prints `src/language/counts.txt`, from a folder with one UTF-8 text for each language.

#[path = "../src/language/letters.rs"]
mod letters;

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Display;

use letters::{EDGE, LONGEST_WORD, class_of};
use unicode_normalization::UnicodeNormalization;

/// Letters that are no accented form of another, and their nearest plain ones.
const STAND_INS: (&str, &str) = ("ɔɛəæŋɲħıɓɗƙƴßþðđŧ", "oeeennhibdkystddt");

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().nth(1).ok_or("give the folder that holds the texts")?;
    let files = std::fs::read_dir(&folder).map_err(|error| format!("{folder}: {error}"))?;
    let paths: BTreeSet<_> = files.map(|file| Ok(file?.path())).collect::<std::io::Result<_>>()?;
    for path in paths.iter().filter(|path| path.extension().is_some_and(|it| it == "txt")) {
        let words = words_of(&std::fs::read_to_string(path)?);
        // A legal text repeats itself, so only the lengths count every use of a word.
        let distinct: BTreeSet<_> = words.iter().collect();
        println!("{}", path.file_stem().unwrap_or_default().display());
        print_counts(distinct.iter().flat_map(|word| word.chars()));
        print_counts(words.iter().map(|word| word.chars().count().min(LONGEST_WORD)));
        print_counts(distinct.iter().flat_map(|word| class_triples(word)));
    }
    Ok(())
}

fn words_of(text: &str) -> Vec<String> {
    let spelled = |word: &str| word.nfc().filter_map(nearest_letter).collect::<String>();
    let text = text.to_lowercase();
    let words = text.split(|sign: char| sign.is_whitespace() || "-‐–/".contains(sign));
    words.map(spelled).filter(|word| !word.is_empty()).collect()
}

fn nearest_letter(letter: char) -> Option<char> {
    let stand_in = STAND_INS.0.chars().zip(STAND_INS.1.chars()).find(|pair| pair.0 == letter);
    let forms = [Some(letter), stand_in.map(|pair| pair.1), letter.nfd().next()];
    forms.into_iter().flatten().find(|&form| class_of(form).is_some())
}

fn class_triples(word: &str) -> Vec<String> {
    let classes = word.chars().filter_map(class_of);
    let labels: Vec<_> = [EDGE, EDGE].into_iter().chain(classes).chain([EDGE]).collect();
    labels.windows(3).map(String::from_iter).collect()
}

fn print_counts<T: Ord + Display>(things: impl Iterator<Item = T>) {
    let mut counts = BTreeMap::new();
    things.for_each(|thing| *counts.entry(thing).or_insert(0) += 1);
    let pairs: Vec<_> = counts.iter().map(|(thing, count)| format!("{thing}:{count}")).collect();
    println!("{}", pairs.join(" "));
}
