/// Why a layer, a provider or an interest was refused. Nothing has changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// A size, a distance or a position cannot be used.
    #[error("layer \"{layer}\": {what} is {value}, but must be {allowed}")]
    OutOfRange {
        /// The layer's name.
        layer: String,
        /// What the number stands for.
        what: &'static str,
        /// The number.
        value: f64,
        /// What would be accepted.
        allowed: String,
    },
    /// Layers would wait for each other. Each of those named would read the next.
    #[error("layers may not read each other in a cycle: {}. Remove one of these providers, or use levels of one layer", .0.join(" -> "))]
    Cycle(Vec<String>),
    /// A layer of cubes would be read, by another layer or by a level of its own.
    #[error("layer \"{0}\" is of cubes, so it can be no provider and have no levels")]
    ReadsCubes(String),
    /// The id came from another graph.
    #[error("the layer id belongs to another graph; use the id that this graph's `add` returned")]
    ForeignLayer,
    /// The id is of a layer that has been removed.
    #[error("the layer has been removed from the graph; add it again, and use the new id")]
    RemovedLayer,
    /// No layer has this name and this type of chunk.
    #[error(
        "there is no layer \"{name}\" with chunks of {chunk}; add it before those that read it"
    )]
    NoSuchLayer {
        /// The name that was asked for.
        name: String,
        /// The type that was asked for.
        chunk: &'static str,
    },
    /// The system would not start the workers.
    #[error("cannot start worker threads ({0}); ask for fewer")]
    Threads(String),
}

impl SetupError {
    pub(crate) fn check(
        layer: &str,
        what: &'static str,
        value: f64,
        min: f64,
        max: f64,
    ) -> Result<(), Self> {
        if (min..=max).contains(&value) {
            return Ok(());
        }
        Err(Self::OutOfRange {
            layer: layer.into(),
            what,
            value,
            allowed: format!("from {min} to {max}"),
        })
    }
}

/// Why a chunk could not be generated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ChunkError {
    /// The layer read further than it declared.
    #[error(
        "it read \"{provider}\" outside its padding of {declared}; declare a padding of at least {needed}"
    )]
    OutsidePadding {
        /// The layer that was read.
        provider: String,
        /// The padding that was declared.
        declared: f64,
        /// The padding that would allow this read.
        needed: f64,
    },
    /// The layer read one that it did not declare.
    #[error("it read a layer that is not one of its providers; declare it with `add_provider`")]
    NotAProvider,
    /// The first level asked for the one before it.
    #[error(
        "level 0 has no previous level; declare levels with `with_level` and check `context.level()`"
    )]
    NoPreviousLevel,
    /// The area to read has an infinite or NaN edge, or is inside out.
    #[error("it read an area that is not finite, or whose min is beyond its max")]
    BadArea,
    /// A chunk that this one needs has failed; its own failure is reported too.
    #[error("a chunk of its provider \"{0}\" failed")]
    ProviderFailed(String),
    /// The layer's code panicked.
    #[error("it panicked: {0}")]
    Panicked(String),
    /// The layer gave up, for a reason of its own.
    #[error("{0}")]
    Other(String),
}
