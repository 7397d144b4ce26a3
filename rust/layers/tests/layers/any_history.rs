//! After any moves, changes and cancellations, chunks equal those of a model that keeps nothing, and
//! only those that had to be are made again.
//!
//! Each layer holds a number for each square metre. A pointwise one mixes its providers' numbers
//! within the padding of that square. Any other mixes all of each chunk that it can see.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use portolan_layers::*;
use proptest::prelude::*;

use crate::support::*;

const LAP: i64 = 41;
const SPACE: Space = Space::cylinder(LAP as f64);
const SLOTS: usize = 4;

type Square = (i64, i64);
type Values = BTreeMap<Square, u64>;

#[derive(Clone, Debug)]
struct Recipe {
    size: u8,
    salt: u8,
    is_pointwise: bool,
    is_transient: bool,
    /// For each earlier slot, the padding with which it is read, if it is.
    paddings: [Option<u8>; SLOTS],
}

#[derive(Clone, Debug)]
enum Step {
    Move {
        x: i8,
        z: i8,
        radius: u8,
        shown: [bool; SLOTS],
    },
    /// Adds to a layer's own data in an area.
    Paint {
        slot: usize,
        corner: (i8, i8),
        size: (u8, u8),
    },
    /// Adds a layer, or else changes its code and its providers.
    Put(usize, Recipe),
    Remove(usize),
    /// Takes a few events, so that the next step finds work under way.
    Take(usize),
    Settle,
}

fn mix(values: impl Iterator<Item = u64>) -> u64 {
    values.fold(1, |sum, value| (sum ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29))
}

fn squares(area: Rect) -> impl Iterator<Item = Square> {
    let row = move |z| (area.min.x as i64..area.max.x as i64).map(move |x| (x.rem_euclid(LAP), z));
    (area.min.z as i64..area.max.z as i64).flat_map(row)
}

fn area_of((x, z): Square) -> Rect {
    Rect::new(Point::new(x as f64, z as f64), Point::new(x as f64 + 1.0, z as f64 + 1.0))
}

/// A layer's rule, which the scheduler and the model share.
#[derive(Clone)]
struct Rule {
    recipe: Recipe,
    /// Each with its slot and its padding.
    providers: Vec<(usize, LayerId<Values>, Tiling, f64)>,
    paint: Arc<Mutex<Values>>,
    made: Arc<Mutex<BTreeSet<Coord>>>,
}

impl Rule {
    fn tiling(&self) -> Tiling {
        Tiling { space: SPACE, size: self.recipe.size.into() }
    }

    /// The squares of the providers that one square depends on.
    fn inputs(&self, square: Square) -> Vec<(usize, Square)> {
        let chunk = self.tiling().bounds(self.tiling().coord_at(area_of(square).min));
        let of_provider = |&(slot, _, tiling, padding): &(usize, _, Tiling, f64)| {
            let areas = match self.recipe.is_pointwise {
                true => vec![area_of(square).grown(padding)],
                false => {
                    tiling.overlapping(chunk.grown(padding)).map(|it| tiling.bounds(it)).collect()
                }
            };
            areas.into_iter().flat_map(squares).map(move |square| (slot, square))
        };
        self.providers.iter().flat_map(of_provider).collect()
    }

    /// `mix_inputs` is asked once for a whole chunk unless the layer is pointwise.
    fn fill(
        &self,
        bounds: Rect,
        mut mix_inputs: impl FnMut(Vec<(usize, Square)>) -> u64,
    ) -> Values {
        let mut mixed = None;
        let value = |square| {
            mixed.take_if(|_| self.recipe.is_pointwise);
            let inputs = *mixed.get_or_insert_with(|| mix_inputs(self.inputs(square)));
            let paint = self.paint.lock().unwrap().get(&square).copied().unwrap_or(0);
            let own = [self.recipe.salt.into(), square.0 as u64, square.1 as u64, paint, inputs];
            (square, mix(own.into_iter()))
        };
        squares(bounds).map(value).collect()
    }
}

impl Layer for Rule {
    type Chunk = Values;
    fn generate(&self, context: &Context<Values>) -> Result<Values, ChunkError> {
        self.made.lock().unwrap().insert(context.coord());
        let mut seen = BTreeMap::new();
        for &(slot, id, _, padding) in &self.providers {
            let found = context.chunks(id, context.bounds().grown(padding))?;
            seen.extend(found.flat_map(|it| it.value).map(|(&at, &value)| ((slot, at), value)));
        }
        Ok(self.fill(context.bounds(), |inputs| mix(inputs.iter().map(|it| seen[it]))))
    }
}

/// Makes chunks from nothing.
struct Model<'a> {
    layers: &'a BTreeMap<usize, (LayerId<Values>, Rule)>,
    chunks: BTreeMap<(usize, Coord), Values>,
}

impl Model<'_> {
    fn chunk(&mut self, slot: usize, coord: Coord) -> &Values {
        if !self.chunks.contains_key(&(slot, coord)) {
            let rule = &self.layers[&slot].1;
            let values = rule.fill(rule.tiling().bounds(coord), |inputs| {
                mix(inputs.into_iter().map(|(slot, square)| {
                    let coord = self.layers[&slot].1.tiling().coord_at(area_of(square).min);
                    self.chunk(slot, coord)[&square]
                }))
            });
            self.chunks.insert((slot, coord), values);
        }
        &self.chunks[&(slot, coord)]
    }
}

struct History {
    scheduler: Scheduler,
    layers: BTreeMap<usize, (LayerId<Values>, Rule)>,
    viewer: (Point, f64, [bool; SLOTS]),
    live: BTreeSet<ChunkKey>,
}

impl History {
    fn apply(&mut self, step: &Step) {
        match *step {
            Step::Move { x, z, radius, shown } => {
                self.viewer = (Point::new(x.into(), z.into()), radius.into(), shown)
            }
            Step::Paint { slot, corner, size } => {
                let Some((id, rule)) = self.layers.get(&slot) else { return };
                let corner = Point::new(corner.0.into(), corner.1.into());
                let area = Rect::new(corner, corner + Point::new(size.0.into(), size.1.into()));
                squares(area)
                    .for_each(|at| *rule.paint.lock().unwrap().entry(at).or_default() += 1);
                self.scheduler.invalidate(*id, area).unwrap();
            }
            Step::Put(slot, ref recipe) => self.put(slot, recipe.clone()),
            Step::Remove(slot) => self.remove(slot),
            Step::Take(count) => self.take(count),
            Step::Settle => self.take(usize::MAX),
        }
        let (center, radius, shown) = self.viewer;
        let shown = self.layers.iter().filter(|layer| shown[*layer.0]);
        let interests: Vec<_> = shown.map(|(_, it)| Interest::new(it.0, center, radius)).collect();
        self.scheduler.set_interests(&interests).unwrap();
    }

    fn put(&mut self, slot: usize, mut recipe: Recipe) {
        let earlier = self.layers.get(&slot);
        if let Some((_, Rule { recipe: kept, .. })) = earlier {
            // New code that happens to give the same values has to be run all the same.
            recipe = Recipe { salt: kept.salt.wrapping_add(1), paddings: recipe.paddings, ..*kept };
        }
        let providers = self.layers.range(..slot).filter_map(|(&other, (id, rule))| {
            Some((other, *id, rule.tiling(), recipe.paddings[other]?.into()))
        });
        let (providers, made) = (providers.collect(), Arc::default());
        let rule = Rule { recipe, providers, paint: Arc::default(), made };
        let change = |graph: &mut LayerGraph| {
            let mut spec = LayerSpec::new(slot.to_string(), rule.tiling().size);
            spec = if rule.recipe.is_pointwise { spec.pointwise() } else { spec };
            spec = if rule.recipe.is_transient { spec.transient() } else { spec };
            let id = earlier.map_or_else(|| graph.add_manual(spec), |it| Ok(it.0))?;
            graph.replace(id, rule.clone())?;
            graph.clear_providers(id)?;
            rule.providers.iter().try_for_each(|it| graph.add_provider(id, it.1, it.3))?;
            Ok::<_, SetupError>(id)
        };
        let id = self.scheduler.edit(change).unwrap();
        self.layers.insert(slot, (id, rule));
    }

    fn remove(&mut self, slot: usize) {
        let Some((removed, _)) = self.layers.remove(&slot) else { return };
        let change = |graph: &mut LayerGraph| {
            for (id, rule) in self.layers.values_mut() {
                if rule.providers.extract_if(.., |it| it.0 == slot).count() > 0 {
                    graph.replace(*id, rule.clone())?;
                }
            }
            graph.remove(removed)
        };
        self.scheduler.edit(change).unwrap();
    }

    fn take(&mut self, count: usize) {
        for event in std::iter::from_fn(|| self.scheduler.wait_for_event()).take(count) {
            match event {
                Event::Ready(key) => _ = self.live.insert(key),
                Event::Released(key) => assert!(self.live.remove(&key), "{key:?} never came"),
                Event::Failed(failure) => panic!("{failure}"),
            }
        }
    }

    fn model(&self) -> Model<'_> {
        Model { layers: &self.layers, chunks: BTreeMap::new() }
    }

    /// Settles, and compares what is delivered with the model. Gives all that the model made.
    fn check(&mut self) -> BTreeMap<(usize, Coord), Values> {
        self.take(usize::MAX);
        let ((center, radius, shown), mut model) = (self.viewer, self.model());
        let mut accounted = 0;
        for (&slot, (id, rule)) in self.layers.iter().filter(|layer| shown[*layer.0]) {
            let tiling = rule.tiling();
            let near = tiling.overlapping(Rect::around(center, radius));
            for coord in near.filter(|&it| tiling.bounds(it).distance_to(center) < radius) {
                assert!(self.live.contains(&ChunkKey::new(*id, tiling.wrap(coord).0)));
            }
            for key in self.live.iter().filter(|key| key.is_of(*id)) {
                let delivered = self.scheduler.chunk(*id, key.coord).unwrap();
                assert!(*delivered == *model.chunk(slot, key.coord), "{key:?} is outdated");
                accounted += 1;
            }
        }
        assert_eq!(accounted, self.live.len(), "chunks outlive their layer or their viewer");
        model.chunks
    }

    /// From a settled state, a change makes again no chunk that was ready and stays the same.
    fn check_thrift(&mut self, change: &Step) {
        let before = self.check();
        let reports = report(&self.scheduler);
        self.layers.values().for_each(|(_, rule)| rule.made.lock().unwrap().clear());
        self.apply(change);
        let after = self.check();
        for (&slot, (_, rule)) in &self.layers {
            let held = reports.iter().filter(|it| it.name == slot.to_string());
            let held: Vec<_> = held.flat_map(|it| &it.chunks).collect();
            for &coord in rule.made.lock().unwrap().iter() {
                let was_ready = held.contains(&&(rule.tiling().bounds(coord), ChunkState::Ready));
                let [before, after] = [&before, &after].map(|it| it.get(&(slot, coord)));
                assert!(!was_ready || before != after, "{coord:?} of {slot} was made for nothing");
            }
        }
    }
}

fn any_recipe() -> impl Strategy<Value = Recipe> {
    let paddings = prop::array::uniform(prop::option::weighted(0.7, 0..3u8));
    (3..10u8, any::<u8>(), any::<bool>(), prop::bool::weighted(0.25), paddings).prop_map(
        |(size, salt, is_pointwise, is_transient, paddings)| Recipe {
            size,
            salt,
            is_pointwise,
            is_transient,
            paddings,
        },
    )
}

fn any_change() -> impl Strategy<Value = Step> {
    prop_oneof![
        4 => (0..SLOTS, (-50..50i8, -8..8i8), (1..7u8, 1..7u8))
            .prop_map(|(slot, corner, size)| Step::Paint { slot, corner, size }),
        1 => (0..SLOTS, any_recipe()).prop_map(|(slot, recipe)| Step::Put(slot, recipe)),
        1 => (0..SLOTS).prop_map(Step::Remove),
    ]
}

fn any_step() -> impl Strategy<Value = Step> {
    let shown = prop::array::uniform(prop::bool::weighted(0.6));
    prop_oneof![
        4 => any_change(),
        3 => (-50..50i8, -4..4i8, 1..10u8, shown)
            .prop_map(|(x, z, radius, shown)| Step::Move { x, z, radius, shown }),
        3 => (0..12usize).prop_map(Step::Take),
        1 => Just(Step::Settle),
    ]
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn chunks_equal_those_made_from_nothing_and_no_others_are_made_again(
        threads in 1..4usize,
        recipes in prop::array::uniform::<_, SLOTS>(any_recipe()),
        steps in prop::collection::vec(any_step(), 0..25),
        changes in prop::collection::vec(any_change(), 3),
    ) {
        let mut history = History {
            scheduler: Scheduler::new(LayerGraph::new(SPACE), threads).unwrap(),
            layers: BTreeMap::new(),
            viewer: (Point::default(), 8.0, [false, false, true, true]),
            live: BTreeSet::new(),
        };
        (0..).zip(recipes).for_each(|(slot, recipe)| history.apply(&Step::Put(slot, recipe)));
        steps.iter().for_each(|step| history.apply(step));
        changes.iter().for_each(|change| history.check_thrift(change));
    }
}
