//! The list of libraries in the `.gdextension` file.

/// The source's file also lists libraries that users build for themselves. Godot would fail to
/// export with an entry whose file is missing, where without the entry it says what it lacks.
pub fn with_only(text: &str, libraries: &[String]) -> String {
    let is_kept = |line: &&str| {
        !line.starts_with(';')
            && entry(line).is_none_or(|(_, file)| libraries.iter().any(|it| it == file))
    };
    text.lines().filter(is_kept).flat_map(|line| [line, "\n"]).collect()
}

/// Its feature tags, and its file in `bin`.
fn entry(line: &str) -> Option<(&str, &str)> {
    let (tags, file) = line.split_once(" = \"bin/")?;
    Some((tags, file.strip_suffix('"')?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::{Flavor, System, own_library};

    const SOURCE: &str = include_str!("../../../../addons/portolan/portolan.gdextension");

    /// As `GDExtensionLibraryLoader::find_extension_library` does.
    fn chosen<'a>(text: &'a str, features: &str) -> Option<&'a str> {
        let applies =
            |tags: &str| tags.split('.').all(|tag| features.split(' ').any(|it| it == tag));
        let entries = text.lines().filter_map(entry).filter(|(tags, _)| applies(tags));
        entries.rev().max_by_key(|(tags, _)| tags.split('.').count()).map(|(_, file)| file)
    }

    fn whole_package() -> (String, Vec<String>) {
        let libraries =
            System::ALL.map(|system| Flavor::BOTH.map(|it| system.library(it))).concat();
        (with_only(SOURCE, &libraries), libraries)
    }

    #[test]
    fn package_lists_exactly_its_libraries() {
        let (text, libraries) = whole_package();
        assert_eq!(Vec::from_iter(text.lines().filter_map(entry).map(|it| it.1)), libraries);
        assert!(text.contains("entry_symbol") && text.contains("[icons]"));
    }

    #[test]
    fn each_godot_finds_its_library() {
        let (text, _) = whole_package();
        // An export asks once for each CPU, and a universal one also for `universal` alone.
        for (system, features) in [
            (System::Linux, "linux x86_64"),
            (System::LinuxArm, "linux arm64"),
            (System::Windows, "windows x86_64"),
            (System::Macos, "macos x86_64"),
            (System::Macos, "macos arm64"),
            (System::Macos, "macos universal"),
        ] {
            for (flavor, kind) in [
                (Flavor::Editor, "editor debug"),
                (Flavor::Template, "template debug template_debug"),
                (Flavor::Template, "template release template_release"),
            ] {
                let features = format!("pc {features} {kind}");
                let found = chosen(&text, &format!("{features} single"));
                assert_eq!(found, Some(system.library(flavor).as_str()), "{features}");
                assert_eq!(chosen(&text, &format!("{features} double")), None);
                let built = chosen(SOURCE, &format!("{features} double"));
                assert!(built.is_some_and(|file| file.contains(".double.")), "{features}");
            }
        }
    }

    #[test]
    fn what_this_machine_builds_is_listed() {
        for tags in ["editor", "template", "editor.double", "template.double"] {
            assert!(SOURCE.lines().filter_map(entry).any(|it| it.1 == own_library(tags)), "{tags}");
        }
    }
}
