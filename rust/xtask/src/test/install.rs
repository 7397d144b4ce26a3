//! Installs Portolan outside the checkout, as a game's addon and as a crate's git dependency.

mod no_library;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::godot::{self, Project};
use crate::process::{self, cargo};
use crate::{addon, export, files, in_root, package, target_dir};

const PRESET: &str = "[preset.0]
name=\"Linux\"
platform=\"Linux\"
runnable=true
export_filter=\"all_resources\"
include_filter=\"\"
exclude_filter=\"\"
[preset.0.options]
binary_format/architecture=\"x86_64\"
";

pub fn test_package() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let project = Project::at(folder.path().join("mön jeu"))?;
    addon::build_all()?;
    let mut zip = zip::ZipArchive::new(File::open(package::write_prebuilt()?)?)?;
    let broken = Project::at(folder.path().join("no library"))?;
    zip.extract(&broken.path)?;
    process::timed("the project with no library", || no_library::test(&broken))?;

    zip.extract(&project.path)?;
    for (file, words) in
        [("LICENSE", "MIT"), ("CREDITS.md", "ETOPO5"), ("THIRD_PARTY.txt", "godot-core")]
    {
        let text = fs::read_to_string(project.path.join("addons/portolan").join(file))?;
        ensure!(text.contains(words), "{file} does not mention {words}");
    }
    files::copy(&in_root("tests/package"), &project.path)?;
    files::end_lines_as_windows_does(&project.path)?;
    add_data_files(&project.path)?;
    set_main_scene(&project.path, "first")?;

    // A first `--import` would abort: see docs/troubleshooting.md.
    let mut editor = project.headless();
    editor.args(["--editor", "--quit-after", "600", "res://first.tscn"]);
    godot::run_cleanly(editor)?;
    godot::add_autoload(&project.path, &project.path.join("check.gd"))?;
    ensure!(fingerprints(project.windowed())?.len() == 1, "the first world did not settle");

    set_main_scene(&project.path, "files")?;
    let in_editor = fingerprints(project.headless())?;
    ensure!(in_editor.len() == 3, "the worlds from files did not settle");
    if export::is_possible() {
        fs::remove_file(project.path.join("override.cfg"))?;
        fs::write(project.path.join("export_presets.cfg"), PRESET)?;
        let program = folder.path().join("export").join("game.x86_64");
        project.export("--export-debug", &program)?;
        godot::add_autoload(&program.with_file_name(""), Path::new("res://check.gd"))?;
        let exported = project.with_display(&program);
        fs::remove_dir_all(&project.path)?;
        ensure!(fingerprints(exported)? == in_editor, "the export has other worlds");
        fs::remove_file(program.with_file_name("override.cfg"))?;
        no_library::test_export(&program)?;
    }
    Ok(())
}

/// Godot would export none of them as it is.
fn add_data_files(project: &Path) -> Result<()> {
    fs::copy(
        in_root("rust/world/tests/fixtures/format_1.portolan"),
        project.join("baked.portolan"),
    )?;
    fs::copy(in_root("godot_project/earth/earth_1024x512.png"), project.join("Terre entière.png"))?;
    let ramp = (0..64 * 64u16).flat_map(|index| ((index % 64).abs_diff(32) * 1400).to_le_bytes());
    Ok(fs::write(project.join("ramp.R16"), Vec::from_iter(ramp))?)
}

fn set_main_scene(project: &Path, scene: &str) -> Result<()> {
    let settings =
        format!("config_version=5\n[application]\nrun/main_scene=\"res://{scene}.tscn\"\n");
    Ok(fs::write(project.join("project.godot"), settings)?)
}

fn fingerprints(game: Command) -> Result<Vec<String>> {
    let log = godot::run_cleanly(game)?;
    Ok(log.lines().filter(|line| line.starts_with("Fingerprint: ")).map(Into::into).collect())
}

/// It depends on what is committed, and runs each crate's example as its own program.
pub fn test_crates() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let url = format!("file:///{}", files::with_slashes(&in_root("")).trim_start_matches('/'));
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n\
         portolan-layers = {{ git = \"{url}\" }}\nportolan-world = {{ git = \"{url}\" }}\n\
         [profile.dev]\ndebug = false\n"
    );
    fs::write(folder.path().join("Cargo.toml"), manifest)?;
    fs::copy(in_root("Cargo.lock"), folder.path().join("Cargo.lock"))?;
    let programs = folder.path().join("src").join("bin");
    fs::create_dir_all(&programs)?;
    for (package, example, words) in
        [("layers", "islands", "Charted"), ("world", "voyage", "m deep")]
    {
        let source = in_root(&format!("rust/{package}/examples/{example}.rs"));
        fs::copy(source, programs.join(format!("{example}.rs")))?;
        let mut run = cargo(&format!("run --quiet --bin {example}"));
        run.current_dir(folder.path()).env("CARGO_TARGET_DIR", target_dir().join("crate-test"));
        ensure!(process::output(&mut run)?.contains(words), "{example} printed something else");
    }
    Ok(())
}
