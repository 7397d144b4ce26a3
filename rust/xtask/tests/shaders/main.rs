//! No shader does what GLSL leaves undefined. Software drivers forgive that, and GPUs do not.
//!
//! A call passes if bounds on its arguments follow from constants, from guards such as `max`, and
//! from locals that never change. A comment above a declaration may say "`name` is above 0". Any
//! other call needs a comment on the line above that starts with `Safe:` and says why it is.

mod tokens;
mod values;
mod walk;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tokens::Reader;

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(Result::unwrap);
    let found = entries.flat_map(|it| match it.file_type().unwrap().is_dir() {
        true => files(&it.path(), extension),
        false => vec![it.path()],
    });
    found.filter(|it| it.extension().is_some_and(|it| it == extension)).collect()
}

/// The faults, and the files that it includes.
fn check(root: &Path, path: &Path, source: &str) -> (BTreeSet<String>, BTreeSet<PathBuf>) {
    let mut reader = Reader { root, tokens: Vec::new(), included: BTreeSet::new() };
    reader.read(path, source);
    (walk::faults(reader.tokens), reader.included)
}

#[test]
fn shaders_and_samples_do_nothing_undefined() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap();
    let read = |path: PathBuf| (std::fs::read_to_string(&path).unwrap(), path);
    let folders = ["addons", "godot_project", "tests/godot/rendered"].map(|it| root.join(it));
    let mut shaders: Vec<_> =
        folders.iter().flat_map(|it| files(it, "gdshader")).map(read).collect();
    for (page, path) in files(&root.join("docs"), "md").into_iter().map(read) {
        let samples = page.split("```glsl").skip(1).map(|it| it.split_once("```").unwrap().0);
        shaders.extend(samples.map(|it| (it.to_owned(), path.clone())));
    }
    let (mut faults, mut included) = (BTreeSet::new(), BTreeSet::new());
    for (source, path) in &shaders {
        let found = check(&root, path, source);
        faults.extend(found.0);
        included.extend(found.1);
    }
    assert!(
        faults.is_empty(),
        "guard these, or say why they are safe:\n{}",
        Vec::from_iter(faults).join("\n")
    );
    assert_eq!(
        included,
        BTreeSet::from_iter(files(&folders[0], "gdshaderinc")),
        "every include is checked"
    );
}

fn faults_in(body: &str) -> BTreeSet<String> {
    let source = format!(
        "const float HALF = 0.5;
        uniform float level = 1.0;
        // `size` is above 0.
        uniform float size;
        float read(vec2 uv) {{ return texture(image, uv).r; }}
        void run(float x, vec3 v, int n) {{
        {body}
        }}"
    );
    check(Path::new(""), Path::new("case"), &source).0
}

#[test]
fn undefined_calls_are_caught_and_their_guarded_forms_pass() {
    let cases = [
        ("smoothstep(1.0, HALF, x);", "smoothstep(HALF, 1.0, x);"),
        ("smoothstep(-0.1, -0.5, x);", "smoothstep(-0.5, -0.1, x);"),
        (
            "float b = fwidth(x); smoothstep(-b, b, x);",
            "float b = fwidth(x) + 1e-6; smoothstep(-b, b, x);",
        ),
        ("pow(x, 2.0);", "pow(abs(x), 2.0);"),
        ("pow(abs(x), level);", "pow(size, level);"),
        ("sqrt(min(x, 0.4));", "sqrt(clamp(x, 0.0, 0.4));"),
        ("sqrt(x * level);", "sqrt(x * x + dot(v, v));"),
        ("float a = 1.0; a -= x; sqrt(a);", "float a = 1.0; x -= a; sqrt(a);"),
        ("vec2 a = vec2(1.0); a[n] = x; sqrt(a);", "vec2 a = vec2(1.0); v[n] = x; sqrt(a);"),
        ("log2(length(v));", "log2(length(v) + 1e-3);"),
        ("acos(dot(v, v));", "acos(clamp(x, -1.0, 1.0));"),
        ("tanh(x);", "tanh(clamp(x, 0.0, 9.0));"),
        ("atan(x, v.x + 1e-6);", "atan(x, size);"),
        ("normalize(v + 1e-4);", "normalize(mat3(VIEW_MATRIX) * vec3(x, 1.0, x));"),
        ("normalize(vec3(x, 1.0, x).xz);", "normalize(vec3(x, 1.0, x));"),
        ("x / level;", "x / size;"),
        ("x /= 1.0 - fract(x);", "x /= 2.0 - fract(x);"),
        ("mod(x, x);", "mod(x, 2.0);"),
        ("n % 2;", "max(n, 0) % 2;"),
        ("uint(x);", "uint(int(x));"),
        ("if (x > 0.0) { read(v.xy); }", "if (level > 0.0) { read(v.xy); }"),
        ("x > 0.0 ? dFdx(x) : 0.0;", "x > 0.0 ? textureLod(image, v.xy, 0.0).r : 0.0;"),
        ("if (x > 0.0) { discard; } fwidth(x);", "fwidth(x); if (x > 0.0) { discard; }"),
        (
            "for (int i = 0; i < n; i++) { read(v.xy); }",
            "for (int i = 0; i < 4; i++) { read(v.xy); }",
        ),
        ("// It is fine.\nsqrt(x);", "// Safe: it is an area.\nsqrt(x);"),
        ("// Safe: it is an area.\nsqrt(x);\nsqrt(level);", "sqrt(size);"),
        ("// Safe: no longer needed.\nsqrt(size);", "// No longer needed.\nsqrt(size);"),
    ];
    for (undefined, guarded) in cases {
        assert_eq!(faults_in(undefined).len(), 1, "{undefined}");
        assert_eq!(faults_in(guarded), BTreeSet::new(), "{guarded}");
    }
}
