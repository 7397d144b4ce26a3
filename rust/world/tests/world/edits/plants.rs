use std::collections::BTreeSet;

use portolan_world::local::Plant;

use super::*;

fn near(ground: &Ground) -> Vec<Plant> {
    ground.plants_near(WOOD, 80.0).unwrap()
}

fn ids<'a>(plants: impl IntoIterator<Item = &'a Plant>) -> BTreeSet<u64> {
    plants.into_iter().map(|plant| plant.id).collect()
}

fn away(plant: &Plant) -> f32 {
    plant.position[0].hypot(plant.position[2])
}

fn place_of(plant: &Plant) -> Point {
    at(plant.position[0].into(), plant.position[2].into())
}

#[test]
fn id_is_a_plants_own_however_it_is_reached() {
    let cell = [WOOD.x, WOOD.z].map(|it| (it / 1024.0) as i32);
    let all = MAP.cell_plants(cell);
    assert_eq!(ids(&all).len(), all.len());
    assert!(all.iter().all(|plant| plant.id < 1 << 53), "JSON keeps it");

    let corner = Point::new(cell[0].into(), cell[1].into()) * 1024.0;
    let middle = corner + Point::new(512.0, 512.0);
    let within =
        all.iter().filter(|it| (it.position[0] - 512.0).hypot(it.position[2] - 512.0) <= 400.0);
    let next_lap = middle + Point::new(MAP.terrain().circumference(), 0.0);
    let found = ids(&edited([]).plants_near(next_lap, 400.0).unwrap());
    assert!(found.len() > 100 && found == ids(within));
}

#[test]
fn removing_a_plant_takes_just_that_one() {
    let mut all = near(&edited([]));
    let felled = all.remove(all.len() / 2);
    assert_eq!(near(&edited([Edit::remove_plant(felled.id).unwrap()])), all);
}

#[test]
fn clearing_takes_all_within_and_some_in_its_falloff() {
    let (before, after) =
        (near(&edited([])), near(&edited([disc(WOOD, 25.0, 35.0, Action::ClearPlants)])));
    let count = |plants: &[Plant], ring: std::ops::Range<f32>| {
        plants.iter().filter(|it| ring.contains(&away(it))).count()
    };
    assert!(count(&before, 0.0..25.0) > 5 && count(&after, 0.0..25.0) == 0);
    assert!(
        (count(&before, 25.0..60.0) / 4..count(&before, 25.0..60.0) * 3 / 4)
            .contains(&count(&after, 25.0..60.0))
    );
    assert_eq!(count(&after, 60.0..99.0), count(&before, 60.0..99.0));
}

#[test]
fn added_plant_goes_only_with_later_edits() {
    let (add, clear) =
        (Edit::add_plant(at(1.3, -2.6), 4).unwrap(), disc(WOOD, 90.0, 0.0, Action::ClearPlants));
    let pad = disc(WOOD, 9.0, 0.0, level(710.0));
    let [plant] = near(&edited([clear.clone(), add.clone(), add.clone(), pad]))[..] else {
        panic!("not one")
    };
    assert_eq!((plant.species, plant.position[1]), (4, 710.0));
    assert!((place_of(&plant) - at(1.3, -2.6)).length() < 1e-3);

    let fell = Edit::remove_plant(plant.id).unwrap();
    assert_eq!(near(&edited([add.clone(), clear.clone()])), []);
    assert_eq!(near(&edited([clear.clone(), add.clone(), fell.clone()])), []);
    assert_eq!(near(&edited([clear.clone(), fell, add])).len(), 1);
    assert_eq!(
        near(&edited([clear, Edit::add_plant(WOOD, 127).unwrap()])),
        [],
        "the flora has no such species"
    );
}

#[test]
fn plants_ride_on_the_ground_and_leave_cliffs_water_and_holes() {
    let before = near(&edited([]));
    let ground = edited([disc(WOOD, 40.0, 6.0, Action::Raise { metres: 30.0 })]);
    let after = near(&ground);
    assert!(ids(&after).is_subset(&ids(&before)));
    assert!(after.iter().all(|it| (it.position[1] - ground.height_at(place_of(it))).abs() < 0.01));
    assert!(
        after.iter().any(|it| away(it) < 30.0)
            && after.iter().all(|it| !(41.0..45.0).contains(&away(it)))
    );
    assert!(before.iter().any(|it| (41.0..45.0).contains(&away(it))));
    for action in [level(-1.0), Action::Hole] {
        assert!(near(&edited([disc(WOOD, 40.0, 0.0, action)])).iter().all(|it| away(it) > 39.0));
    }
}
