//! Edits: what each does, that they are exact, and that they keep the water where it belongs.

mod actions;
mod bytes;
mod exactness;
mod plants;
mod streaming;
mod water;

use std::sync::{Arc, LazyLock};

use portolan_world::edits::{Action, Edit, Edits, Picture, Shape};
use portolan_world::{Ground, Map, Point, Raster, Settings};
use proptest::prelude::*;

use crate::support::*;

static MAP: LazyLock<Arc<Map>> =
    LazyLock::new(|| Arc::new(Map::generate(&Settings::default()).unwrap()));
/// A wooded hillside on [`MAP`].
const WOOD: Point = Point::new(216_998.0, 186_820.0);

fn at(x: f64, z: f64) -> Point {
    WOOD + Point::new(x, z)
}

fn disc(position: Point, radius: f32, falloff: f32, action: Action) -> Edit {
    Edit::new(position, Shape::Disc { radius }, falloff, action).unwrap()
}

fn level(height: f32) -> Action {
    Action::Level { height, strength: 1.0 }
}

fn list(all: impl IntoIterator<Item = Edit>) -> Edits {
    let mut edits = Edits::default();
    edits.add_all(all).unwrap();
    edits
}

fn ground_of(map: &Arc<Map>, edits: &Edits) -> Ground {
    let ground = Ground::new(map.clone());
    ground.set_edits(edits);
    ground
}

fn edited(all: impl IntoIterator<Item = Edit>) -> Ground {
    ground_of(&MAP, &list(all))
}

fn finest_lod(ground: &Ground) -> i32 {
    (ground.spacing() / ground.map().terrain().spacing()).log2().round() as i32
}

/// 129 heights each way around a place.
fn heights(ground: &Ground, middle: Point, lod: i32) -> Raster {
    let half = 64.0 * ground.map().terrain().spacing() * 2f64.powi(lod);
    Raster::of_ground(ground, middle - Point::new(half, half), [129; 2], lod).unwrap()
}

/// A small world of wooded hills, whose land crosses the wrap.
fn hills(cell_size: f64) -> Arc<Map> {
    let mut settings = drawn([19, 12], |x, z| {
        if (3..9).contains(&z) {
            40.0 + (x * z % 5) as f32 * cell_size as f32 / 60.0
        } else {
            -30.0
        }
    });
    (settings.cell_size, settings.channel_width, settings.rainfall) =
        (cell_size, cell_size / 16.0, 4.0);
    Arc::new(Map::generate(&settings).unwrap())
}

fn any_cell_size() -> impl Strategy<Value = f64> {
    prop_oneof![3 => Just(1024.0), 1 => Just(128.0), 1 => Just(8192.0), 3 => 128.0..3000.0]
}

/// Any kind of edit, within 40 m of zero.
fn any_edit() -> impl Strategy<Value = Edit> + Clone {
    let point = || (-30f32..30.0, -30f32..30.0);
    let rectangle = || {
        (1f32..40.0, 1f32..40.0, -4f32..4.0)
            .prop_map(|(x, z, angle)| Shape::Rectangle { size: [x, z], angle })
    };
    let line = || {
        (prop::collection::vec(point(), 2..5), 1f32..6.0).prop_map(|(points, width)| Shape::Line {
            points: points.iter().map(|&(x, z)| [x, 50.0, z]).collect(),
            width,
        })
    };
    let shape = prop_oneof![
        (0f32..25.0).prop_map(|radius| Shape::Disc { radius }),
        rectangle(),
        prop::collection::vec(point().prop_map(Into::into), 3..6)
            .prop_map(|it| Shape::Polygon(it.into())),
        line(),
    ];
    let action = prop_oneof![
        2 => (-5f32..120.0, 0.2f32..1.3).prop_map(|(height, it)| Action::Level { height, strength: it.min(1.0) }),
        3 => (-9f32..9.0).prop_map(|metres| Action::Raise { metres }),
        3 => (0f32..1.0).prop_map(|strength| Action::Smooth { strength }),
        1 => (prop::option::of(0..10u8), 0f32..1.0).prop_map(|(surface, strength)| Action::Paint { surface, strength }),
        1 => prop_oneof![Just(Action::Hole), Just(Action::ClearPlants)],
    ];
    let stamp = prop::collection::vec(0f32..1.0, 6).prop_map(|values| Action::Stamp {
        picture: Picture::new([3, 2], values).unwrap(),
        metres: 7.0,
    });
    let path = (0f32..30.0, any::<bool>()).prop_map(|(max_slope, follows_ground)| Action::Path {
        max_slope,
        follows_ground,
        surface: Some(0),
    });
    let plant =
        (0..30u32).prop_map(|species| (Shape::Disc { radius: 0.5 }, Action::AddPlant { species }));
    let kinds = prop_oneof![10 => (shape, action), 1 => (rectangle(), stamp), 2 => (line(), path), 1 => plant];
    // Sixteenths, so that a lap more or less is the same place to the bit.
    let offset = || (-640..640).prop_map(|it| f64::from(it) / 16.0);
    (offset(), offset(), kinds, prop_oneof![Just(0.0), 0f32..12.0])
        .prop_map(|(x, z, (shape, action), falloff)| {
            // A strip that is too thin to be smoothed gets a falloff that widens it.
            let with =
                |falloff| Edit::new(Point::new(x, z), shape.clone(), falloff, action.clone());
            with(falloff).or_else(|_| with(4.0)).unwrap()
        })
        .boxed()
}

/// An edit to add, or else which of those so far to remove.
fn any_history() -> impl Strategy<Value = Vec<Result<Edit, usize>>> {
    prop::collection::vec(
        prop_oneof![5 => any_edit().prop_map(Ok), 1 => (0..99usize).prop_map(Err)],
        1..40,
    )
}

fn take_step(edits: &mut Edits, step: &Result<Edit, usize>, place: Point) {
    match step {
        Ok(edit) => _ = edits.add(edit.moved(place).unwrap()).unwrap(),
        Err(index) => {
            let id = edits.ids().nth(index % edits.ids().len().max(1));
            id.into_iter().for_each(|id| assert!(edits.remove(id)));
        }
    }
}
