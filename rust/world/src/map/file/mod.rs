//! World files. They hold every result of the map's stages, so those may change freely between
//! releases. What follows from a map is not stored: the generator version stands for its rules.

mod format1;
mod restore;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::Path;

use atomic_write_file::AtomicWriteFile;
use portolan_layers::{Workers, catch_panic};

use super::Map;
use crate::Error;
use crate::container::{self, Kind, Versions, damaged};
use format1::Content;

/// docs/world-files.md says when each must go up, and what has to stay.
const VERSIONS: Versions = Versions { format: 1, generator: 1 };
const KIND: Kind = Kind {
    signature: b"PORTOLAN",
    stranger: "it is not a Portolan world file; choose one that save_to_file wrote",
    newest: VERSIONS,
    // Well above the content of the largest map.
    max_content_bytes: u32::MAX as usize,
};

impl Map {
    /// Writes a world file. Whatever happens, `path` holds either all of it or what it held before.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, bytes) = (path.as_ref(), self.to_bytes());
        let write = || {
            let mut file = AtomicWriteFile::open(path)?;
            file.write_all(&bytes)?;
            file.commit()
        };
        write().map_err(|error| Error::WorldFile {
            name: path.display().to_string(),
            problem: format!(
                "it cannot be written ({error}); check that its folder exists, may be written to and has room"
            ),
        })
    }

    /// Reads a world file of this release or of any earlier one.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let bytes = std::fs::read(path).map_err(|error| Error::WorldFile {
            name: name.clone(),
            problem: format!("it cannot be read ({error}); check the path"),
        })?;
        Self::from_bytes(&name, &bytes)
    }

    /// What [`Map::save`] writes.
    pub fn to_bytes(&self) -> Vec<u8> {
        container::seal(&KIND, VERSIONS, &Content::of(self).encode())
    }

    /// The same as [`Map::load`], from memory. `name` is for messages.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Workers::new(0)?.run(|| read(name, bytes))
    }
}

/// Call it inside a worker pool.
pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Map, Error> {
    let map = container::open(&KIND, bytes).and_then(|content| {
        let content = Content::decode(&content).map_err(damaged)?;
        catch_panic(|| restore::map(content)).flatten().map_err(damaged)
    });
    map.map_err(|problem| Error::WorldFile { name: name.into(), problem })
}
