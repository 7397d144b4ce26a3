//! Splits a shader and what it includes into tokens. Both sides of an `#if` are kept.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const PAIRS: [&str; 17] = [
    "++", "--", "+=", "-=", "*=", "/=", "^=", "|=", "&=", "==", "!=", "<=", ">=", "&&", "||", "<<",
    ">>",
];

#[derive(Clone, Default)]
pub struct Token {
    pub text: String,
    /// The file and the line.
    pub place: String,
    /// The comment lines just above its line, joined.
    pub comment: String,
}

pub struct Reader<'a> {
    /// What `res://` stands for.
    pub root: &'a Path,
    pub tokens: Vec<Token>,
    pub included: BTreeSet<PathBuf>,
}

impl Reader<'_> {
    pub fn read(&mut self, path: &Path, source: &str) {
        let mut comment = String::new();
        for (index, line) in source.lines().map(str::trim).enumerate() {
            if let Some(words) = line.strip_prefix("//") {
                comment += words;
                continue;
            }
            let place =
                format!("{}:{}", path.strip_prefix(self.root).unwrap_or(path).display(), index + 1);
            let comment = std::mem::take(&mut comment);
            let code = line.split_once("//").map_or(line, |it| it.0);
            let code = if let Some(name) = line.strip_prefix("#include") {
                self.include(path, name.trim().trim_matches('"'));
                continue;
            } else if let Some(definition) = code.strip_prefix("#define ") {
                as_function(definition)
            } else if code.starts_with('#') {
                continue;
            } else {
                code.to_owned()
            };
            let token = |text: &str| Token {
                text: text.to_owned(),
                place: place.clone(),
                comment: comment.clone(),
            };
            self.tokens.extend(split(&code).into_iter().map(token));
        }
    }

    fn include(&mut self, from: &Path, name: &str) {
        let path = name
            .strip_prefix("res://")
            .map_or_else(|| from.with_file_name(name), |it| self.root.join(it));
        let path =
            path.canonicalize().unwrap_or_else(|_| panic!("{} includes {name}", from.display()));
        if self.included.insert(path.clone()) {
            self.read(&path, &std::fs::read_to_string(&path).unwrap());
        }
    }
}

/// A macro's body is checked like a function's.
fn as_function(definition: &str) -> String {
    let (name, rest) = definition.split_at(definition.find([' ', '(']).unwrap_or(definition.len()));
    let (parameters, body) =
        rest.strip_prefix('(').and_then(|it| it.split_once(')')).unwrap_or(("", rest));
    format!("macro {name}({parameters}) {{ return {body}; }}")
}

fn split(code: &str) -> Vec<&str> {
    let mut texts = Vec::new();
    let mut rest = code.trim_start();
    while let Some(first) = rest.chars().next() {
        let continues = |(at, next): &(usize, char)| {
            let is_exponent = *next == '-' && rest[..*at].ends_with('e') && !rest.starts_with("0x");
            next.is_alphanumeric()
                || *next == '_'
                || first.is_ascii_digit() && (*next == '.' || is_exponent)
        };
        let word =
            rest.char_indices().take_while(continues).map(|it| it.1.len_utf8()).sum::<usize>();
        let length = if PAIRS.iter().any(|it| rest.starts_with(it)) {
            2
        } else {
            word.max(first.len_utf8())
        };
        texts.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    texts
}
