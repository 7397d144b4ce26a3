use std::sync::Arc;

use godot::global::Error as Code;
use godot::prelude::*;
use portolan_world::{Error, Map};

use super::class::PortolanMap;
use super::settings::PortolanSettings;
use crate::flora::PortolanFlora;
use crate::support::files;
use crate::support::task::PortolanTask;

const MAX_GIBIBYTES: u64 = 4;

#[godot_api(secondary)]
impl PortolanMap {
    /// Reads a world file of this release or of any earlier one, and waits for it. If the file is
    /// missing, truncated, damaged or newer, it logs that and returns null. A world's `map_path`
    /// does the same in the background.
    #[func]
    fn load_from_file(path: GString) -> Option<Gd<PortolanMap>> {
        let map = read(&path).and_then(|(name, bytes)| Map::from_bytes(&name, &bytes));
        let map =
            map.inspect_err(|error| godot_error!("PortolanMap.load_from_file: {error}")).ok()?;
        let flora = PortolanFlora::with_looks(map.flora(), None);
        Some(Self::wrap(Arc::new(map), flora))
    }

    /// Writes a world file, whose name should end in `.portolan`. Whatever happens, `path` then
    /// holds either all of it or what it held before.
    #[func]
    fn save_to_file(&self, path: GString) -> Code {
        report(self.saver(&path)())
    }

    /// The same as `save_to_file` in the background. The task's result is its `Error`.
    #[func]
    fn start_saving(&self, path: GString) -> Gd<PortolanTask> {
        PortolanTask::start(self.saver(&path), report)
    }

    /// A copy of what it was generated from. A later release may make another map of them.
    #[func]
    fn get_settings(&self) -> Gd<PortolanSettings> {
        let flora = PortolanFlora::snapshot(Some(self.flora.clone()));
        PortolanSettings::describing(self.map.settings(), flora)
    }
}

impl PortolanMap {
    fn saver(&self, path: &GString) -> impl FnOnce() -> Result<(), Error> + Send + use<> {
        let (map, name) = (self.map.clone(), files::name_of(path));
        let path = files::writable(&name).map_err(|problem| Error::WorldFile { name, problem });
        move || map.save(path?)
    }
}

/// A world file's name and content.
pub fn read(path: &GString) -> Result<(String, Arc<[u8]>), Error> {
    let name = files::name_of(path);
    match files::read(&name, MAX_GIBIBYTES) {
        Ok(bytes) => Ok((name, bytes)),
        Err(problem) => Err(Error::WorldFile { name, problem }),
    }
}

fn report(saved: Result<(), Error>) -> Code {
    let saved = saved.inspect_err(|error| godot_error!("PortolanMap.save_to_file: {error}"));
    saved.map_or(Code::ERR_FILE_CANT_WRITE, |()| Code::OK)
}
