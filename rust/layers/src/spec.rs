use crate::{Axis, SetupError, Space, Tiling};

pub(crate) const MIN_LENGTH: f64 = 1e-3;
const MAX_LENGTH: f64 = 1e12;

/// A layer's name and shape.
#[derive(Clone, Debug)]
pub struct LayerSpec {
    pub(crate) name: String,
    pub(crate) chunk_size: f64,
    pub(crate) overhang: f64,
    pub(crate) level_paddings: Vec<f64>,
    pub(crate) is_of_cubes: bool,
    pub(crate) is_pointwise: bool,
    pub(crate) is_read_pointwise: bool,
    pub(crate) is_prompt: bool,
    pub(crate) is_transient: bool,
    pub(crate) is_urgent: bool,
}

impl LayerSpec {
    /// A layer of one level. Errors call it by `name`.
    pub fn new(name: impl Into<String>, chunk_size: f64) -> Self {
        Self {
            name: name.into(),
            chunk_size,
            overhang: 0.0,
            level_paddings: Vec::new(),
            is_of_cubes: false,
            is_pointwise: false,
            is_read_pointwise: false,
            is_prompt: false,
            is_transient: false,
            is_urgent: false,
        }
    }

    /// Adds a level, which sees the level before it up to `padding` past its own bounds. Other
    /// layers and viewers see only the last level.
    pub fn with_level(mut self, padding: f64) -> Self {
        self.level_paddings.push(padding);
        self
    }

    /// Stacks its chunks without end, up and down, as cubes. Such a layer has one level, and may read
    /// flat layers but cannot be read.
    pub fn in_cubes(self) -> Self {
        Self { is_of_cubes: true, ..self }
    }

    /// Declares how far an [`Item`](crate::Item) may stick out of the chunk that holds it, so that
    /// a query by overlap looks far enough.
    pub fn with_overhang(self, overhang: f64) -> Self {
        Self { overhang, ..self }
    }

    /// Promises that what the layer holds at a point depends only on what its providers hold within
    /// the padding of that point, as with a blur. A [change](crate::Scheduler::invalidate) then
    /// spreads through it by just that padding, where it would otherwise spread by whole chunks.
    pub fn pointwise(self) -> Self {
        Self { is_pointwise: true, ..self }
    }

    /// Promises that its readers use only the part of a chunk that is within their padding. A change
    /// elsewhere in the chunk then leaves them alone.
    pub fn read_pointwise(self) -> Self {
        Self { is_read_pointwise: true, ..self }
    }

    /// Those of its chunks that a change reaches come before all other work, however far they are.
    pub fn prompt(self) -> Self {
        Self { is_prompt: true, ..self }
    }

    /// For chunks that are large but quick to make. One that no viewer wants is dropped as soon as
    /// its readers are finished, and is made again for the next.
    pub fn transient(self) -> Self {
        Self { is_transient: true, ..self }
    }

    /// Of equally near chunks, this layer's come first. Otherwise those of earlier layers do.
    pub fn urgent(self) -> Self {
        Self { is_urgent: true, ..self }
    }

    pub(crate) fn check(&self, space: Space) -> Result<(), SetupError> {
        let check = |what, value, min, max| SetupError::check(&self.name, what, value, min, max);
        for axis in [space.x, space.z] {
            if let Axis::Wrapping(length) = axis {
                check("the length of a wrapping axis", length, MIN_LENGTH, MAX_LENGTH)?;
            }
        }
        if self.is_of_cubes && !self.level_paddings.is_empty() {
            return Err(SetupError::ReadsCubes(self.name.clone()));
        }
        check("the chunk size", self.chunk_size, MIN_LENGTH, MAX_LENGTH)?;
        let reach = Tiling { space, size: self.chunk_size }.max_reach();
        check("the overhang", self.overhang, 0.0, reach)?;
        self.level_paddings
            .iter()
            .try_for_each(|&padding| check("a level's padding", padding, 0.0, reach))
    }
}
