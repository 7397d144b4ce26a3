//! Goes once through a shader's tokens, and works out each expression's `Value` on the way.

use std::collections::{BTreeMap, BTreeSet};

use crate::tokens::Token;
use crate::values::{Value, is_integer_type, is_unsigned_type, result, unmet_need};

/// From the loosest binding on.
const OPERATORS: [&[&str]; 8] = [
    &["||", "&&"],
    &["|", "^", "&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
    &[],
];
const ASSIGNMENTS: [&str; 10] = ["=", "+=", "-=", "*=", "/=", "^=", "|=", "&=", "++", "--"];
const QUALIFIERS: [&str; 8] =
    ["const", "uniform", "varying", "flat", "highp", "mediump", "lowp", "instance"];
/// They compare a pixel with its neighbours, which must therefore run the same code.
const DERIVATIVES: [&str; 5] = ["texture", "textureProj", "dFdx", "dFdy", "fwidth"];
const EXCUSE: &str = "Safe:";
/// Stands for "above 0".
const TINY: f64 = 1e-9;

#[derive(Default)]
pub struct Walk {
    tokens: Vec<Token>,
    at: usize,
    names: BTreeMap<String, Value>,
    functions: BTreeMap<String, Value>,
    with_derivatives: BTreeSet<String>,
    /// The function that it is in, with the names that are assigned to there.
    function: String,
    changed: BTreeSet<String>,
    /// Whether neighbouring pixels may have gone another way, or have left the loop or the function.
    is_in_branch: bool,
    has_broken: bool,
    has_returned: bool,
    excused: BTreeSet<String>,
    faults: BTreeSet<String>,
}

pub fn faults(tokens: Vec<Token>) -> BTreeSet<String> {
    let mut walk = Walk { tokens, ..Walk::default() };
    let whole = Value { is_integer: true, varies: true, ..Value::at_least(0.0) };
    walk.names.extend(["VERTEX_ID", "INSTANCE_ID"].map(|it| (it.to_owned(), whole.clone())));
    walk.names.extend(["PI", "TAU"].map(|it| (it.to_owned(), Value::within(3.0, 7.0))));
    walk.names
        .extend(["AT_CUBEMAP_PASS", "IN_SHADOW_PASS"].map(|it| (it.to_owned(), Value::any())));
    while walk.at < walk.tokens.len() {
        walk.statement();
    }
    let idle = walk
        .tokens
        .iter()
        .filter(|it| it.comment.contains(EXCUSE) && !walk.excused.contains(&it.place));
    let idle: Vec<String> =
        idle.map(|it| format!("{}: nothing needs its `{EXCUSE}` comment", it.place)).collect();
    walk.faults.into_iter().chain(idle).collect()
}

impl Walk {
    fn peek(&self, ahead: usize) -> &str {
        self.tokens.get(self.at + ahead).map_or("", |it| &it.text)
    }

    fn take(&mut self) -> Token {
        self.at += 1;
        self.tokens[self.at - 1].clone()
    }

    fn takes(&mut self, text: &str) -> bool {
        let is_next = self.peek(0) == text;
        self.at += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, text: &str) {
        let token = self.take();
        assert_eq!(token.text, text, "{} is not understood", token.place);
    }

    fn skip_past(&mut self, text: &str) {
        while self.take().text != text {}
    }

    fn report(&mut self, token: &Token, need: &str) {
        if token.comment.contains(EXCUSE) {
            self.excused.insert(token.place.clone());
        } else {
            self.faults.insert(format!("{}: `{}` needs {need}", token.place, token.text));
        }
    }

    fn statement(&mut self) {
        let is_word = |text: &str| text.starts_with(char::is_alphabetic);
        match self.peek(0) {
            "shader_type" | "render_mode" | "group_uniforms" | ";" => self.skip_past(";"),
            "case" | "default" => self.skip_past(":"),
            "struct" => self.skip_past("}"),
            "{" => {
                let outer = self.names.clone();
                self.take();
                while !self.takes("}") {
                    self.statement();
                }
                self.names = outer;
            }
            "if" | "switch" | "while" | "for" => self.branch(),
            "return" | "discard" | "break" | "continue" => self.jump(),
            first if is_word(first) && is_word(self.peek(1)) => self.declaration(),
            _ => {
                self.expression();
                self.expect(";");
            }
        }
    }

    fn branch(&mut self) {
        let keyword = self.take().text;
        self.expect("(");
        if keyword == "for" {
            let counter = self.peek(1).to_owned();
            self.changed.remove(&counter);
            self.statement();
            let rises = self.tokens[self.at..]
                .iter()
                .take_while(|it| it.text != "{")
                .any(|it| it.text == "++");
            let start = self.names.get_mut(&counter).expect("a loop declares its counter");
            (start.low, start.high) =
                (if rises { start.low } else { f64::NEG_INFINITY }, f64::INFINITY);
        }
        let condition = self.expression();
        if self.takes(";") {
            self.expression();
        }
        self.expect(")");
        let (was_in_branch, had_broken) = (self.is_in_branch, self.has_broken);
        self.is_in_branch |= condition.varies;
        self.statement();
        if self.takes("else") {
            self.statement();
        }
        self.is_in_branch = was_in_branch;
        self.has_broken = if keyword == "if" { self.has_broken } else { had_broken };
    }

    fn jump(&mut self) {
        let leaves_function = matches!(self.take().text.as_str(), "return" | "discard");
        if self.peek(0) != ";" {
            let value = self.expression();
            let all =
                self.functions.get(&self.function).map_or(value.clone(), |it| it.either(&value));
            self.functions
                .insert(self.function.clone(), Value { is_integer: value.is_integer, ..all });
        }
        self.expect(";");
        self.has_returned |= self.is_in_branch && leaves_function;
        self.has_broken |= self.is_in_branch && !leaves_function;
    }

    fn declaration(&mut self) {
        let is_uniform = self.peek(0) == "uniform";
        while QUALIFIERS.contains(&self.peek(0)) {
            self.take();
        }
        let (kind, name) = (self.take().text, self.take());
        if self.peek(0) == "(" {
            return self.function(name.text);
        }
        let mut value = Value { varies: !is_uniform, ..unknown(&kind, &name) };
        while !matches!(self.peek(0), "=" | ";") {
            self.take();
        }
        if self.takes("=") {
            let first = self.expression();
            if !is_uniform && !self.changed.contains(&name.text) && value.low <= 0.0 {
                value =
                    Value { low: first.low.max(value.low), is_integer: value.is_integer, ..first };
            }
        }
        self.expect(";");
        self.names.insert(name.text, value);
    }

    fn function(&mut self, name: String) {
        let outer = self.names.clone();
        while self.peek(0) != "{" {
            if matches!(self.peek(2), "," | ")") {
                let (kind, parameter) = (self.peek(0), &self.tokens[self.at + 1]);
                self.names.insert(
                    parameter.text.clone(),
                    Value { varies: true, ..unknown(kind, parameter) },
                );
            }
            self.take();
        }
        self.changed = self.names_changed_in_block();
        self.function = name;
        self.statement();
        self.changed.clear();
        (self.names, self.has_returned) = (outer, false);
    }

    fn names_changed_in_block(&self) -> BTreeSet<String> {
        let mut changed = BTreeSet::new();
        let (mut depth, mut brackets) = (0, 0);
        // The name that the latest chain of members and indices began with, unless it was declared there.
        let mut target = None;
        for pair in self.tokens[self.at - 1..].windows(2) {
            let (before, text) = (pair[0].text.as_str(), pair[1].text.as_str());
            depth += i32::from(text == "{") - i32::from(text == "}");
            brackets += i32::from(text == "[") - i32::from(text == "]");
            if depth == 0 {
                break;
            } else if ASSIGNMENTS.contains(&text) {
                changed.extend(target.take().map(str::to_owned));
            } else if text.starts_with(char::is_alphabetic) && before != "." && brackets == 0 {
                target =
                    (before == "else" || !before.starts_with(char::is_alphabetic)).then_some(text);
            }
        }
        changed
    }

    fn expression(&mut self) -> Value {
        let first = self.operation(0);
        if ASSIGNMENTS.contains(&self.peek(0)) {
            let operator = self.take();
            let is_step = matches!(operator.text.as_str(), "++" | "--");
            let second = if is_step { Value::any() } else { self.expression() };
            return self.apply(&operator, &[first, second]);
        }
        if self.peek(0) != "?" {
            return first;
        }
        let (operator, was_in_branch) = (self.take(), self.is_in_branch);
        self.is_in_branch |= first.varies;
        let then = self.expression();
        self.expect(":");
        let otherwise = self.expression();
        self.is_in_branch = was_in_branch;
        let value = self.apply(&operator, &[then, otherwise]);
        Value { varies: value.varies || first.varies, ..value }
    }

    fn operation(&mut self, level: usize) -> Value {
        let start = self.at;
        let mut value =
            if OPERATORS[level].is_empty() { self.operand() } else { self.operation(level + 1) };
        loop {
            value.text = self.tokens[start..self.at].iter().map(|it| it.text.as_str()).collect();
            if !OPERATORS[level].contains(&self.peek(0)) {
                return value;
            }
            let (operator, was_in_branch) = (self.take(), self.is_in_branch);
            self.is_in_branch |= level == 0 && value.varies;
            let second = self.operation(level + 1);
            self.is_in_branch = was_in_branch;
            value = self.apply(&operator, &[value, second]);
        }
    }

    fn operand(&mut self) -> Value {
        let token = self.take();
        let mut value = match token.text.as_str() {
            "-" | "!" | "~" => {
                let value = self.operand();
                self.apply(&token, &[value])
            }
            "(" => self.list(")").remove(0),
            "{" => result("float", &self.list("}")),
            text if text.starts_with(|it: char| it.is_ascii_digit()) => number(text),
            _ if self.takes("(") => {
                let arguments = self.list(")");
                self.call(&token, &arguments)
            }
            name => self.names.get(name).cloned().unwrap_or(Value { varies: true, ..Value::any() }),
        };
        loop {
            if self.takes(".") {
                self.take();
            } else if self.takes("[") {
                value.varies |= self.list("]")[0].varies;
            } else {
                return value;
            }
            value.has_length = Value::within(value.low, value.high).has_length;
        }
    }

    fn list(&mut self, end: &str) -> Vec<Value> {
        let mut values = Vec::new();
        while !self.takes(end) {
            values.push(self.expression());
            self.takes(",");
        }
        values
    }

    fn call(&mut self, name: &Token, arguments: &[Value]) -> Value {
        if DERIVATIVES.contains(&name.text.as_str()) || self.with_derivatives.contains(&name.text) {
            self.with_derivatives.insert(self.function.clone());
            if self.is_in_branch || self.has_broken || self.has_returned {
                self.report(name, "neighbouring pixels to run it too");
            }
        }
        match self.functions.get(&name.text) {
            Some(value) => Value { varies: true, ..value.clone() },
            None => self.apply(name, arguments),
        }
    }

    fn apply(&mut self, operation: &Token, arguments: &[Value]) -> Value {
        let name = operation.text.as_str();
        if let Some(need) = unmet_need(name, arguments) {
            self.report(operation, need);
        }
        let is_float = name == "float" || name.starts_with("vec");
        let is_integer =
            is_integer_type(name) || !is_float && arguments.iter().all(|it| it.is_integer);
        Value {
            is_integer,
            varies: arguments.iter().any(|it| it.varies),
            ..result(name, arguments)
        }
    }
}

/// All that a name's type and comment say: "`metres` is above 0", or "`a` and `b` are above 0".
fn unknown(kind: &str, name: &Token) -> Value {
    let mut claims = name.comment.split(". ").filter_map(|it| it.split_once(" above 0"));
    let is_positive = claims.any(|it| it.0.contains(&format!("`{}`", name.text)));
    let low = match (is_positive, is_integer_type(kind)) {
        (true, true) => 1.0,
        (true, false) => TINY,
        _ if is_unsigned_type(kind) => 0.0,
        _ => f64::NEG_INFINITY,
    };
    Value { is_integer: is_integer_type(kind), ..Value::at_least(low) }
}

fn number(text: &str) -> Value {
    let digits = text.trim_end_matches('u');
    let whole =
        digits.strip_prefix("0x").map_or_else(|| digits.parse(), |it| u32::from_str_radix(it, 16));
    let value =
        whole.clone().map_or_else(|_| digits.trim_end_matches('f').parse().unwrap(), f64::from);
    Value { is_integer: whole.is_ok(), ..Value::within(value, value) }
}
