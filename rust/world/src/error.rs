use std::fmt::Display;
use std::ops::RangeInclusive;

/// Why something cannot be done. Each message names the cause and the fix.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is outside its range.
    #[error("{name} is {value}, but must be {allowed}")]
    Setting {
        /// The setting.
        name: &'static str,
        /// Its value.
        value: String,
        /// What would be accepted.
        allowed: String,
    },
    /// The heightmap cannot be read.
    #[error("cannot use the heightmap \"{name}\": {problem}")]
    Heightmap {
        /// The file's name.
        name: String,
        /// What is wrong with it.
        problem: String,
    },
    /// A world file cannot be read or written.
    #[error("cannot use the world file \"{name}\": {problem}")]
    WorldFile {
        /// The file's name.
        name: String,
        /// What is wrong with it.
        problem: String,
    },
    /// A species or a biome's cover has a value outside its range.
    #[error("in the flora, for \"{part}\", {problem}")]
    Flora {
        /// The name of the species or the biome.
        part: String,
        /// What is wrong with it.
        problem: String,
    },
    /// The bytes of some edits cannot be used.
    #[error("cannot use these bytes as edits: {0}")]
    Edits(String),
    /// Generation was cancelled.
    #[error("generation was cancelled")]
    Cancelled,
    /// The system refused something, or Portolan has a bug.
    #[error("{0}")]
    Internal(String),
}

impl From<portolan_layers::SetupError> for Error {
    fn from(error: portolan_layers::SetupError) -> Self {
        Self::Internal(error.to_string())
    }
}

/// Refuses a setting that is outside its range.
pub(crate) fn check<T: PartialOrd + Display>(
    name: &'static str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::Setting {
        name,
        value: value.to_string(),
        allowed: match (range.start(), range.end()) {
            (start, end) if start == end => start.to_string(),
            (start, end) => format!("from {start} to {end}"),
        },
    })
}
