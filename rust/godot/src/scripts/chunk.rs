use std::sync::{Arc, OnceLock};

use crossbeam_channel::Sender;
use godot::classes::RandomNumberGenerator;
use godot::prelude::*;
use portolan_layers::{ChunkError, Context, Interrupt, Point, Task};
use portolan_world::local::{GroundChunk, TerrainChunk};

use super::providers::{ProviderName, Providers};
use super::receipt::{Message, Receipt};
use crate::edits::PortolanEdits;
use crate::layers::{Finding, Place};
use crate::map::PortolanMap;
use crate::support::convert::to_vector;

/// A square of a `PortolanScriptLayer`. Positions are metres east of its north-west corner, up from
/// sea level, and south of the corner.
///
/// Items can be added and providers read only during `_generate`. A read past the padding fails
/// the chunk, and says what padding it needs.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanChunk {
    /// Its column and row.
    #[var(no_set)]
    coord: Vector2i,
    /// The world position of its west edge.
    #[var(no_set)]
    x: f64,
    /// The world position of its north edge.
    #[var(no_set)]
    z: f64,
    /// Its size in metres. The last chunk before the wrap may be narrower than the rest.
    #[var(no_set)]
    size: Vector2,
    /// The planet that it is on.
    #[var(no_set)]
    map: Gd<PortolanMap>,
    /// Seeded by the map's seed, the name of the layer's node, and `coord`.
    #[var(no_set)]
    random: Gd<RandomNumberGenerator>,
    /// Anything that the layer wants to keep with it.
    #[var]
    data: Variant,
    /// Edits that `_generate` may add to, in the chunk's own positions. They are in the ground for as
    /// long as the chunk exists. A layer that makes any cannot read `GROUND` or `PLANTS`.
    #[var(get, no_set)]
    edits: PhantomVar<Gd<PortolanEdits>>,
    /// Most chunks never ask for it.
    pub(super) own_edits: OnceLock<Gd<PortolanEdits>>,
    items: Vec<Finding>,
    pub(super) making: Option<Making>,
}

/// What a chunk has until its script is done with it.
pub struct Making {
    pub task: Task,
    pub generate: Callable,
    pub providers: Arc<Providers>,
    pub messages: Sender<Message>,
    /// Raised when the main thread is waiting for the script to end.
    pub interrupt: Interrupt,
    /// The first thing that went wrong.
    pub error: Option<ChunkError>,
}

/// Something at a position, as a `PortolanChunk` gives it.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanItem {
    /// From the corner of the chunk that was asked.
    #[var(no_set)]
    position: Vector3,
    /// What is there.
    #[var(no_set)]
    value: Variant,
}

#[godot_api]
impl PortolanChunk {
    /// Adds something that other layers can find. Its x and z must be within the chunk.
    #[func]
    fn add_item(&mut self, position: Vector3, value: Variant) {
        let (size, flat) = (self.size, Vector2::new(position.x, position.z));
        let checked = self.attempt("add_item", |_, _| {
            let is_inside =
                position.is_finite() && Rect2::new(Vector2::ZERO, size).contains_point(flat);
            let problem =
                || format!("add_item got {position}, but x and z must be from 0 up to {size}");
            is_inside.then_some(()).ok_or_else(|| ChunkError::Other(problem()))
        });
        self.items.extend(checked.map(|()| (position, value)));
    }

    /// What `add_item` has added.
    #[func]
    fn get_own_items(&self) -> Array<Gd<PortolanItem>> {
        wrap(self.items.iter().cloned())
    }

    /// A provider's items in this chunk, and up to `reach` metres past its edges. The value of a
    /// plant is its species, and that of a town its `PortolanTown`.
    #[func]
    fn get_items(&mut self, provider: Variant, reach: f64) -> Array<Gd<PortolanItem>> {
        let (name, map) = (ProviderName::of(&provider), self.map.clone());
        let items = self.attempt("get_items", |providers, context| {
            providers.items(&name, (context, &map.bind()), context.bounds().grown(reach))
        });
        wrap(items.into_iter().flatten())
    }

    /// A provider's chunks within `reach` metres of this one, each at its corner. A value is a
    /// `PortolanChunk`, `PortolanTerrainChunk`, `PortolanWaterChunk`, `PortolanPlants` or `PortolanTown`.
    #[func]
    fn get_chunks(&mut self, provider: Variant, reach: f64) -> Array<Gd<PortolanItem>> {
        let (name, map) = (ProviderName::of(&provider), self.map.clone());
        let chunks = self.attempt("get_chunks", |providers, context| {
            providers.chunks(&name, (context, &map.bind()), context.bounds().grown(reach))
        });
        wrap(chunks.into_iter().flatten())
    }

    #[func]
    fn get_edits(&self) -> Gd<PortolanEdits> {
        self.own_edits.get_or_init(PortolanEdits::new_gd).clone()
    }

    /// The height after edits if `GROUND` is a provider, and otherwise that of `TERRAIN`.
    #[func]
    fn get_height(&mut self, x: f64, z: f64) -> f32 {
        let height = self.attempt("get_height", |providers, context| {
            let position = context.bounds().min + Point::new(x, z);
            match GroundChunk::read_height(context, providers.ground, position) {
                Err(ChunkError::NotAProvider) => {
                    TerrainChunk::read_height(context, providers.terrain, position)
                }
                height => height,
            }
        });
        height.unwrap_or(0.0)
    }

    /// Whether the chunk is no longer wanted, so that whatever `_generate` does is thrown away. A slow
    /// script on a worker should then return, since freeing its layer or quitting waits for it.
    #[func]
    fn is_cancelled(&self) -> bool {
        self.making.as_ref().is_some_and(|it| it.task.is_cancelled() || it.interrupt.is_raised())
    }

    /// Gives up on this chunk, and logs the reason. Chunks that read it fail too.
    #[func]
    fn fail(&mut self, reason: GString) {
        self.attempt::<()>("fail", |_, _| Err(ChunkError::Other(reason.to_string())));
    }
}

impl PortolanChunk {
    pub(super) fn begin(making: Making, layer_name: &str, map: Gd<PortolanMap>) -> Gd<Self> {
        let (coord, bounds) = (making.task.key().coord, making.task.context::<()>().bounds());
        let mut random = RandomNumberGenerator::new_gd();
        random.set_seed(map.bind().map.seed_for(layer_name, [coord.x, coord.z]));
        Gd::from_object(Self {
            coord: Vector2i::new(coord.x as i32, coord.z as i32),
            x: bounds.min.x,
            z: bounds.min.z,
            size: to_vector(bounds.max - bounds.min),
            map,
            random,
            data: Variant::nil(),
            edits: PhantomVar::default(),
            own_edits: OnceLock::new(),
            items: Vec::new(),
            making: Some(making),
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.items)
    }

    /// What `get_chunks` finds of a script's chunk.
    pub(super) fn find_whole(receipt: &Receipt, place: &Place) -> Vec<Finding> {
        Vec::from_iter(Self::of(receipt).map(|chunk| (place.corner, chunk.to_variant())))
    }

    /// What `get_items` does.
    pub(super) fn find_items(receipt: &Receipt, place: &Place) -> Vec<Finding> {
        let items = Self::of(receipt).map(|chunk| chunk.bind().items.clone()).unwrap_or_default();
        items.into_iter().map(|(at, value)| (place.corner + at, value)).collect()
    }

    fn of(receipt: &Receipt) -> Option<Gd<Self>> {
        Gd::try_from_instance_id(receipt.chunk).ok()
    }

    fn attempt<T>(
        &mut self,
        method: &str,
        action: impl FnOnce(&Providers, &Context<()>) -> Result<T, ChunkError>,
    ) -> Option<T> {
        let Some(making) = &mut self.making else {
            godot_error!(
                "PortolanChunk.{method} works only during _generate; keep what you need later in data or in items"
            );
            return None;
        };
        let result = action(&making.providers, &making.task.context());
        result.map_err(|error| _ = making.error.get_or_insert(in_script_terms(error))).ok()
    }
}

fn in_script_terms(error: ChunkError) -> ChunkError {
    let undeclared = "it read a layer that is not one of its providers; add it in _get_providers";
    if error == ChunkError::NotAProvider { ChunkError::Other(undeclared.into()) } else { error }
}

fn wrap(findings: impl Iterator<Item = Finding>) -> Array<Gd<PortolanItem>> {
    findings.map(|(position, value)| Gd::from_object(PortolanItem { position, value })).collect()
}
