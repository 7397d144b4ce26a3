//! Invented languages, after part 19 of Thomas ten Cate's Around The World. Each takes the shapes
//! of its words from one real language, its letters from a second and its lengths from a third.

mod chain;
mod letters;
mod sources;

use crate::math::random::{Seed, Stream};
use chain::Chain;
use letters::{CLASSES, LONGEST_WORD, class_of};
use sources::Source;

const VOWELS: usize = 0;
/// A translation is at most one letter longer than its word, and one more for each this many.
const LETTERS_PER_GROWTH: usize = 4;
/// The lengths of a name, and of each part of a compound one. Two parts and a particle fit in 20.
const NAME_LENGTHS: [usize; 2] = [4, 9];
const PART_LENGTHS: [usize; 2] = [3, 7];
/// How many of a language's names are compounds, at the least and at the most.
const COMPOUND_SHARES: [f32; 2] = [0.08, 0.3];

/// The language of a cultural region.
pub struct Language {
    name: String,
    seed: Seed,
    chain: Chain,
    /// For each class, its letters and how common each is.
    letters: [Vec<(char, f64)>; CLASSES.len()],
    length_ranks: [f64; LONGEST_WORD + 1],
    english_ranks: [f64; LONGEST_WORD + 1],
}

impl Language {
    pub(crate) fn new(seed: Seed) -> Self {
        let (mut sources, mut random) = (Source::all(), seed.named("sources").stream());
        let [shapes, letters, lengths] =
            [(); 3].map(|()| sources.swap_remove(random.below(sources.len())));
        let of_class = |(label, all): (char, &str)| {
            let counted = letters.letters().filter(|letter| class_of(letter.0) == Some(label));
            all.chars().take(1).map(|plain| (plain, 1.0)).chain(counted).collect()
        };
        let mut language = Self {
            name: String::new(),
            seed,
            chain: Chain::new(shapes),
            letters: CLASSES.map(of_class),
            length_ranks: lengths.length_ranks(),
            english_ranks: Source::english().length_ranks(),
        };
        language.name = language.name_part([5, 8], &mut seed.named("name").stream());
        language
    }

    /// Every letter that any language uses, in lower case.
    pub fn alphabet() -> impl Iterator<Item = char> {
        CLASSES.iter().flat_map(|class| class.1.chars())
    }

    /// What it calls itself.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Replaces each word with its own, always the same one. Capitals and all that is not a letter
    /// stay as they are.
    pub fn translate(&self, text: &str) -> String {
        let signs: Vec<_> = text.chars().collect();
        // Accents may follow their letters as signs of their own.
        let is_letter = |sign: &char| sign.is_alphabetic() || ('\u{300}'..'\u{370}').contains(sign);
        let translate = |run: &[char]| {
            if is_letter(&run[0]) { self.translate_word(run) } else { String::from_iter(run) }
        };
        signs.chunk_by(|a, b| is_letter(a) == is_letter(b)).map(translate).collect()
    }

    /// A name for a place or a person, of at most 20 signs. The same `key` gives the same name.
    pub fn invent_name(&self, key: u64) -> String {
        let mut habits = self.seed.named("compounds").stream();
        let random = &mut self.seed.named("names").with(key).stream();
        if random.between(0.0, 1.0) >= habits.between(COMPOUND_SHARES[0], COMPOUND_SHARES[1]) {
            return self.name_part(NAME_LENGTHS, random);
        }
        let gap = [" ", "-"][habits.below(2)];
        let mut parts = [(); 2].map(|()| self.name_part(PART_LENGTHS, random)).to_vec();
        if random.below(3) == 0 {
            parts.insert(1, self.translate("of"));
        }
        parts.join(gap)
    }

    fn translate_word(&self, word: &[char]) -> String {
        let lower = word.iter().flat_map(|letter| letter.to_lowercase());
        let seed = lower.fold(self.seed.named("words"), |seed, letter| seed.with(letter.into()));
        let random = &mut seed.stream();
        // The translation is as long among its language's words as the word is among English ones.
        let length = word.len().min(LONGEST_WORD);
        let [shorter, as_short] = [length - 1, length].map(|it| self.english_ranks[it] as f32);
        let longest = length + 1 + length / LETTERS_PER_GROWTH;
        let length = self.length_at(random.between(shorter, as_short));
        let translation = self.word(length.clamp(word.len().min(2), longest), random);
        match word.iter().take_while(|letter| letter.is_uppercase()).count() {
            0 => translation,
            capitals if capitals > 1 && capitals == word.len() => translation.to_uppercase(),
            _ => capitalised(&translation),
        }
    }

    fn length_at(&self, rank: f32) -> usize {
        self.length_ranks.partition_point(|&it| it <= rank.into()).min(LONGEST_WORD)
    }

    fn name_part(&self, [shortest, longest]: [usize; 2], random: &mut Stream) -> String {
        let [from, to] = [shortest - 1, longest].map(|it| self.length_ranks[it] as f32);
        let length = self.length_at(random.between(from, to)).clamp(shortest, longest);
        capitalised(&self.word(length, random))
    }

    fn word(&self, length: usize, random: &mut Stream) -> String {
        let classes = self.chain.walk(length, random);
        let mut word: Vec<char> = Vec::new();
        for (place, &class) in classes.iter().enumerate() {
            let next = classes.get(place + 1).map(|&next| CLASSES[next].0);
            let is_in_cluster = [place.wrapping_sub(1), place + 1].iter().any(|&beside| {
                classes.get(beside).is_some_and(|&it| (it == VOWELS) == (class == VOWELS))
            });
            let letter = match (CLASSES[class].0, next) {
                _ if class != VOWELS && place > 0 && classes[place - 1] == class => word[place - 1],
                ('M', Some('P')) => 'm',
                ('M', Some('L' | 'T' | 'K' | 'S' | 'F' | 'H' | 'J')) => 'n',
                ('S', Some(next)) if next != 'A' => 's',
                _ => {
                    let has_accent = word.iter().any(|letter| !letter.is_ascii());
                    self.letter(class, has_accent || is_in_cluster, random)
                }
            };
            word.push(letter);
        }
        String::from_iter(word)
    }

    /// `is_plain` keeps out the letters that make a word hard to read when they crowd.
    fn letter(&self, class: usize, is_plain: bool, random: &mut Stream) -> char {
        let weight = |&(letter, count): &(char, f64)| {
            if is_plain && (!letter.is_ascii() || "qx".contains(letter)) { 0.0 } else { count }
        };
        self.letters[class][random.weighted(self.letters[class].iter().map(weight))].0
    }
}

fn capitalised(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_source_has_its_counts_and_gives_words_of_every_length() {
        assert!(Source::all().len() >= 30);
        for source in Source::all() {
            assert!(source.letters().count() >= 10 && source.triples().count() >= 30);
            assert!(
                source.length_ranks().is_sorted() && source.length_ranks()[LONGEST_WORD] == 1.0
            );
            let (chain, random) = (Chain::new(source), &mut Seed::new(1).stream());
            assert!((1..=LONGEST_WORD).all(|length| chain.walk(length, random).contains(&VOWELS)));
        }
    }
}
