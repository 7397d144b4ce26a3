use portolan_world::addon::Author;

use super::*;
use crate::water::edges_of_water;

proptest! {
    #![proptest_config(seeded(24))]

    /// Guarantee 10.
    #[test]
    fn no_edit_takes_depth_or_width_from_a_route(settings in any_settings(), metres in prop_oneof![1f32..20.0, Just(9000.0)]) {
        let map = Arc::new(Map::generate(&settings).unwrap());
        let ports = map.ports();
        let mounds = ports.iter().map(|port| disc(port.berth, (2.0 * settings.cell_size) as f32, 100.0, Action::Raise { metres }));
        let mut edits = list(mounds);
        let ground = ground_of(&map, &edits);
        let routes = ports.windows(2).take(3).map(|pair| map.find_sea_route(&pair[0], &pair[1]).unwrap());
        for leg in routes.flat_map(|route| Vec::from_iter(route.array_windows::<2>().copied())) {
            let way = map.terrain().space().offset(leg[0], leg[1]);
            let side = Point::new(-way.z, way.x) * (settings.channel_width / 2.0 / way.length());
            for (step, across) in (0..=12).flat_map(|step| [-1.0, 0.0, 1.0].map(|across| (f64::from(step), across))) {
                let position = leg[0] + way * (step / 12.0) + side * across;
                let most = map.terrain().height_at(position).max(-settings.channel_depth);
                prop_assert!(ground.height_at(position) <= most + 1e-3, "{position:?}");
            }
        }
        edits.set_protects_channels(false);
        ground.set_edits(&edits);
        for port in ports {
            prop_assert!(ground.height_at(port.berth) > map.terrain().height_at(port.berth) + 0.9 * metres);
        }
    }
}

#[test]
fn caller_can_ask_whether_an_edit_was_held_back() {
    let port = MAP.start_port().unwrap();
    let raise = |position, metres| disc(position, 5.0, 2.0, Action::Raise { metres });
    let deep = port.berth + MAP.terrain().space().offset(port.position, port.berth) * 2.0;
    let mut edits = list([
        raise(port.berth, 60.0),
        raise(port.berth, -1.0),
        raise(WOOD, 60.0),
        raise(deep, 0.01),
    ]);
    let held = |edits: &Edits| {
        [1, 2, 3, 4].map(|id| ground_of(&MAP, edits).holds_back(&Arc::new(Author::World), id))
    };
    assert_eq!(held(&edits), [true, false, false, false]);
    edits.set_protects_channels(false);
    assert_eq!(held(&edits), [false; 4]);
}

#[test]
fn thin_edit_is_known_to_be_held_back_however_it_lies() {
    let berth = MAP.start_port().unwrap().berth;
    let deep = MAP
        .find_sea_route(MAP.start_port().unwrap(), &MAP.ports()[0])
        .map_or(berth, |it| it[it.len() / 2]);
    for (size, angle) in [([200.0, 2.0], 0.0), ([2000.0, 10.0], 0.0), ([8000.0, 2.0], 0.6)] {
        for south in [0.0, 1.5, 13.0] {
            let (place, shape) = (deep + Point::new(0.0, south), Shape::Rectangle { size, angle });
            let ground = edited([Edit::new(place, shape, 0.0, level(3.0)).unwrap()]);
            assert!(ground.holds_back(&Arc::new(Author::World), 1), "{size:?}");
        }
    }
}

#[test]
fn dug_land_has_sea_and_raised_sea_floor_is_dry() {
    let port = MAP.start_port().unwrap();
    let mut edits =
        list([disc(port.position, 5.0, 2.0, level(-2.0)), disc(port.berth, 5.0, 2.0, level(1.0))]);
    edits.set_protects_channels(false);
    let ground = ground_of(&MAP, &edits);
    assert_eq!([port.position, port.berth].map(|it| ground.water_level_at(it)), [Some(0.0), None]);
}

#[test]
fn digging_leaves_no_edge_of_a_lake_or_river_in_the_air() {
    // A lake, and a river's valley.
    for place in [Point::new(275.1, 115.4), Point::new(269.05, 130.08)].map(|cell| cell * 1024.0) {
        let ground = edited([disc(place, 2500.0, 0.0, Action::Raise { metres: -40.0 })]);
        let edges = edges_of_water(&MAP, place, 2000.0).into_iter();
        let banked = edges
            .filter(|&(edge, level)| level > 1.0 && MAP.terrain().height_at(edge) > level + 0.3);
        let (mut count, mut dug) = (0, 0);
        for (edge, level) in banked {
            assert!(ground.height_at(edge) > level, "{edge:?}");
            let is_dug = |x| {
                ground.height_at(edge + Point::new(x, 0.0))
                    < MAP.terrain().height_at(edge + Point::new(x, 0.0)) - 10.0
            };
            (count, dug) = (count + 1, dug + i32::from(is_dug(40.0) || is_dug(-40.0)));
        }
        assert!(count > 50 && dug > count / 2, "{dug} of {count}");
    }
}
