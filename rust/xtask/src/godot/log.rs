use anyhow::{Result, ensure};

/// A test prints this, and a part of the message, for each error that it means to cause.
const EXPECTED: &str = "expected error: ";
/// What Godot says whatever the project does: the first on a virtual display, and the others in
/// some release templates, for each child of any container (godotengine/godot#94868).
const HARMLESS: [&str; 3] = [
    "Could not set V-Sync mode",
    "Signal: 'size_flags_changed', callable: ''.",
    "Signal: 'visibility_changed', callable: ''.",
];

/// Fails on any error, warning or leak that no test announced.
pub fn check(log: &str) -> Result<()> {
    let is_complaint = |line: &&str| {
        ["ERROR:", "WARNING:", "Leaked instance", "panicked"].iter().any(|mark| line.contains(mark))
    };
    let mut complaints: Vec<_> =
        log.lines().filter(is_complaint).filter(|line| !line.starts_with(EXPECTED)).collect();
    complaints.retain(|line| !HARMLESS.iter().any(|text| line.contains(text)));
    for expected in log.lines().filter_map(|line| line.strip_prefix(EXPECTED)) {
        if let Some(index) = complaints.iter().position(|line| line.contains(expected)) {
            complaints.remove(index);
        }
    }
    ensure!(complaints.is_empty(), "Godot's log is not clean:\n{}", complaints.join("\n"));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::check;

    #[test]
    fn errors_and_leaks_fail() {
        assert!(check("Godot Engine v4.6\n3 passed, 0 failed\n").is_ok());
        for line in [
            "SCRIPT ERROR: Invalid call.",
            "SHADER ERROR: Unknown identifier",
            "WARNING: ObjectDB instances leaked at exit",
            "ERROR: 1 RID allocations of type 'Body' were leaked at exit.",
        ] {
            assert!(check(line).unwrap_err().to_string().contains(line));
        }
    }

    #[test]
    fn announcement_excuses_one_matching_error() {
        assert!(check("ERROR: lod is 9\nexpected error: lod is\n").is_ok());
        assert!(check("ERROR: lod is 9\nERROR: lod is 9\nexpected error: lod is\n").is_err());
        assert!(check("ERROR: other\nexpected error: lod is\n").is_err());
    }
}
