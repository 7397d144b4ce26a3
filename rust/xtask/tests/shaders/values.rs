//! What is evident about the value of an expression, and what each operation needs of it.

/// The `tanh` of more than this overflows on some GPUs.
const LARGEST_FOR_TANH: f64 = 40.0;

#[derive(Clone)]
pub struct Value {
    /// Bounds on every component.
    pub low: f64,
    pub high: f64,
    /// Whether some component is surely not 0.
    pub has_length: bool,
    pub is_integer: bool,
    /// Whether it may differ between neighbouring pixels.
    pub varies: bool,
    /// Its tokens, by which a square is known.
    pub text: String,
}

impl Value {
    pub fn within(low: f64, high: f64) -> Self {
        let has_length = low > 0.0 || high < 0.0;
        Self { low, high, has_length, is_integer: false, varies: false, text: String::new() }
    }

    pub fn any() -> Self {
        Self::at_least(f64::NEG_INFINITY)
    }

    pub fn at_least(low: f64) -> Self {
        Self::within(low, f64::INFINITY)
    }

    pub fn either(&self, other: &Self) -> Self {
        let has_length = self.has_length && other.has_length;
        Self { has_length, ..Self::within(self.low.min(other.low), self.high.max(other.high)) }
    }

    fn is_never_zero(&self) -> bool {
        self.low > 0.0 || self.high < 0.0
    }

    fn is_within(&self, bound: f64) -> bool {
        self.low >= -bound && self.high <= bound
    }

    /// For a function that only rises or only falls in each argument.
    fn by_corners(&self, other: &Self, function: fn(f64, f64) -> f64) -> Self {
        let corners =
            [self.low, self.high].map(|a| [other.low, other.high].map(|b| function(a, b)));
        // A bound of 0 times an endless one.
        let corners = corners.into_iter().flatten().map(|it| if it.is_nan() { 0.0 } else { it });
        Self::within(
            corners.clone().fold(f64::INFINITY, f64::min),
            corners.fold(f64::NEG_INFINITY, f64::max),
        )
    }
}

/// The bounds of what an operator or a built-in function gives.
pub fn result(operation: &str, arguments: &[Value]) -> Value {
    match (operation, arguments) {
        ("+", [a, b]) => Value::within(a.low + b.low, a.high + b.high),
        ("-", [a, b]) => Value::within(a.low - b.high, a.high - b.low),
        ("-", [a]) => Value { has_length: a.has_length, ..Value::within(-a.high, -a.low) },
        ("*" | "dot", [a, b]) if a.text == b.text && !a.is_never_zero() => Value::at_least(0.0),
        // A turn keeps a length.
        ("*", [a, b]) if a.text.starts_with("mat3(") => {
            Value { has_length: b.has_length, ..Value::any() }
        }
        ("*", [a, b]) => a.by_corners(b, |a, b| a * b),
        ("dot", [a, b]) if a.low >= 0.0 && b.low >= 0.0 => Value::at_least(a.low * b.low),
        ("/", [a, b]) if a.is_integer && b.is_never_zero() => {
            a.by_corners(b, |a, b| (a / b).trunc())
        }
        ("/", [a, b]) if b.is_never_zero() => a.by_corners(b, |a, b| a / b),
        ("%" | "mod", [_, b]) if b.low > 0.0 => Value::within(0.0, b.high),
        ("max", [a, b]) => a.by_corners(b, f64::max),
        ("min", [a, b]) => a.by_corners(b, f64::min),
        ("clamp", [a, low, high]) => a.by_corners(low, f64::max).by_corners(high, f64::min),
        ("mix", [a, b, share]) if share.low >= 0.0 && share.high <= 1.0 => {
            result("?", &[a.clone(), b.clone()])
        }
        ("?", [a, b]) => a.either(b),
        ("pow", [a, b]) if a.low >= 0.0 => a.by_corners(b, f64::powf),
        ("sqrt", [a]) => Value::within(a.low.max(0.0).sqrt(), a.high.max(0.0).sqrt()),
        ("exp", [a]) => Value::within(a.low.exp(), a.high.exp()),
        ("exp2", [a]) => Value::within(a.low.exp2(), a.high.exp2()),
        ("floor", [a]) => Value::within(a.low.floor(), a.high.floor()),
        ("abs" | "length" | "distance" | "fwidth", _) => Value::at_least(0.0),
        ("smoothstep" | "step" | "fract", _) => Value::within(0.0, 1.0),
        ("sin" | "cos" | "tanh", _) => Value::within(-1.0, 1.0),
        ("normalize", _) => Value { has_length: true, ..Value::within(-1.0, 1.0) },
        ("textureSize", _) => Value::at_least(1.0),
        ("float" | "vec2" | "vec3" | "vec4", [first, rest @ ..]) => {
            let has_length = arguments.iter().any(|it| it.has_length);
            Value { has_length, ..rest.iter().fold(first.clone(), |all, it| all.either(it)) }
        }
        (name, _) if is_integer_type(name) => {
            let all = result("float", arguments);
            Value::within(
                if is_unsigned_type(name) { all.low.max(0.0) } else { all.low }.trunc(),
                all.high.trunc(),
            )
        }
        _ => Value::any(),
    }
}

/// What the operation needs and the arguments do not evidently give.
pub fn unmet_need(operation: &str, arguments: &[Value]) -> Option<&'static str> {
    let (is_met, need) = match (operation, arguments) {
        ("smoothstep", [a, b, _]) => (a.high < b.low, "its first edge below its second"),
        ("pow", [a, b]) => (
            a.low > 0.0 || a.low >= 0.0 && b.low > 0.0,
            "a base above 0, or 0 with a power above 0",
        ),
        ("sqrt", [a]) => (a.low >= 0.0, "0 or more"),
        ("log" | "log2" | "inversesqrt", [a]) => (a.low > 0.0, "more than 0"),
        ("acos" | "asin", [a]) => (a.is_within(1.0), "a value from -1 to 1"),
        ("tanh", [a]) => (a.is_within(LARGEST_FOR_TANH), "a small value"),
        ("atan", [y, x]) => (y.is_never_zero() || x.is_never_zero(), "a point other than (0, 0)"),
        ("normalize", [a]) => (a.has_length, "a length"),
        ("/" | "/=" | "mod", [_, b]) => (b.is_never_zero(), "a divisor other than 0"),
        ("%", [a, b]) => (a.low >= 0.0 && b.low > 0.0, "0 or more, and a divisor above 0"),
        (name, _) if is_unsigned_type(name) => (
            arguments.iter().all(|it| it.is_integer || it.low >= 0.0),
            "an integer, or a float of 0 or more",
        ),
        _ => return None,
    };
    (!is_met).then_some(need)
}

pub fn is_integer_type(name: &str) -> bool {
    is_unsigned_type(name) || matches!(name, "int" | "ivec2" | "ivec3" | "ivec4")
}

pub fn is_unsigned_type(name: &str) -> bool {
    matches!(name, "uint" | "uvec2" | "uvec3" | "uvec4")
}
