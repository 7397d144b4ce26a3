//! `cargo xtask`: builds, tests and runs Portolan.

mod addon;
mod assets;
mod bench;
mod bindings;
mod cross;
mod demo;
mod double;
mod emulation;
mod export;
mod files;
mod godot;
mod licenses;
mod lint;
mod loader;
mod package;
mod process;
mod system;
mod test;
mod universal;

use std::path::{Path, PathBuf};

use clap::Parser;

/// Builds, tests and runs Portolan. Godot 4.6 or later is taken from GODOT_BIN or the PATH, and
/// fetched if there is none.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Builds the library into addons/portolan/bin.
    Build {
        /// Also builds the library for exported games.
        #[arg(long)]
        release: bool,
        /// Builds for the double-precision Godot that GODOT_BIN names.
        #[arg(long)]
        double: bool,
    },
    /// Writes the addon, with its libraries, licence and credits, to a zip in target.
    Package {
        /// Builds for Linux on x86-64 and ARM64, Windows and macOS, and checks each library.
        #[arg(long, conflicts_with = "prebuilt")]
        all: bool,
        /// Builds nothing, and takes the libraries that are in addons/portolan/bin.
        #[arg(long)]
        prebuilt: bool,
    },
    /// Makes a Linux release of the demo game in target/export.
    Export,
    /// Builds and opens the demo. With no display, saves a screenshot of it.
    Demo(demo::Options),
    /// Runs the Rust tests and the tests inside Godot.
    Test {
        /// Runs only the in-Godot and end-to-end tests whose file or name contains this.
        filter: Option<String>,
    },
    /// Runs the headless in-Godot tests with a finished package, and builds nothing.
    TestPackage {
        /// The package.
        zip: PathBuf,
        /// Runs only the tests whose file or name contains this.
        #[arg(default_value = "")]
        filter: String,
    },
    /// Tests the builds for Windows and ARM64 under Wine and QEMU. It needs Debian on x86-64.
    TestSystems(emulation::Options),
    /// Runs one feature's Rust tests and headless in-Godot tests, after an incremental build.
    Check {
        /// A part of the tests' file or name, such as `plants` or `script_layers`.
        feature: String,
    },
    /// Checks format, lints and GDScript types. Needs gdtoolkit.
    Lint {
        /// Only runs clippy on the library for double precision. Any Godot serves.
        #[arg(long)]
        double: bool,
    },
    /// Measures speed against baselines, and fails if a target is missed.
    Bench,
    /// Scores the climate against Earth's, and writes both maps to target/screenshots/koppen.png.
    ScoreEarth {
        /// Earth's elevation: a 16-bit grey PNG of metres + 11000.
        heightmap: PathBuf,
        /// The observed classes: an 8-bit grey PNG with the values that docs/climate.md lists.
        koppen_map: PathBuf,
    },
    /// Counts the letters of real languages into rust/world/src/language/counts.txt.
    CountLetters {
        /// A folder with one UTF-8 `.txt` file for each language, `eng.txt` among them.
        texts: PathBuf,
    },
    /// Makes the addon's plant meshes, species, impostors and buildings again.
    Models,
    /// Renders fixed views into target/screenshots.
    Screenshots(demo::ScreenshotOptions),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Build { release, double: true } => double::build(release),
        Task::Build { release: false, .. } => addon::build_for_editor(),
        Task::Build { release: true, .. } => addon::build_all(),
        Task::Package { all: true, .. } => package::write_for_all_systems().map(drop),
        Task::Package { prebuilt: true, .. } => package::write_prebuilt().map(drop),
        Task::Package { .. } => package::write_for_this_system().map(drop),
        Task::Export => export::game(&target_dir().join("export")).map(drop),
        Task::Demo(options) => demo::open(&options),
        Task::Test { filter } => test::run(filter.as_deref()),
        Task::TestPackage { zip, filter } => {
            test::packaged::test(&zip, &godot::find_or_provide()?, &target_dir(), &filter)
        }
        Task::TestSystems(options) => emulation::run(&options),
        Task::Check { feature } => test::check(&feature),
        Task::Lint { double: false } => lint::run(),
        Task::Lint { double: true } => double::lint(),
        Task::Bench => bench::run(),
        Task::ScoreEarth { heightmap, koppen_map } => bench::score_earth(&heightmap, &koppen_map),
        Task::CountLetters { texts } => assets::count_letters(&texts),
        Task::Models => assets::make_models(),
        Task::Screenshots(options) => demo::screenshots(&options),
    }
}

/// A path in the checkout.
fn in_root(path: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .expect("xtask is two folders deep");
    path.split('/').fold(root.to_owned(), |path, part| path.join(part))
}

fn target_dir() -> PathBuf {
    // This program is in the target folder's `debug`, wherever cargo is set to put that.
    let program = std::env::current_exe().ok();
    program
        .and_then(|program| Some(program.parent()?.parent()?.to_owned()))
        .unwrap_or_else(|| in_root("target"))
}
