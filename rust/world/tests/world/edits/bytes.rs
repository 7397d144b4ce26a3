use super::*;

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn client_that_joins_at_any_time_ends_with_the_servers_bytes(history in any_history(), joins in 0..40usize, every in 1..6usize) {
        let (mut server, mut client) = (Edits::default(), Edits::default());
        for (index, step) in history.iter().enumerate() {
            take_step(&mut server, step, WOOD);
            server.set_protects_channels(index % 7 != 3);
            // A server that was restarted goes on where it was.
            server = Edits::from_bytes(&server.to_bytes()).unwrap();
            if index >= joins && index % every == 0 {
                client.apply(&server.changes_since(client.revision())).unwrap();
                prop_assert_eq!(client.to_bytes(), server.to_bytes());
            }
        }
        let last = server.changes_since(client.revision().saturating_sub(2));
        for _ in 0..2 {
            client.apply(&last).unwrap();
            prop_assert_eq!(client.to_bytes(), server.to_bytes());
        }
    }
}

fn dab(x: f64) -> Edit {
    disc(at(x, 0.0), 4.0, 2.0, Action::Raise { metres: 1.0 })
}

#[track_caller]
fn assert_refused(edits: &mut Edits, bytes: &[u8], part: &str) {
    let before = edits.to_bytes();
    let message = edits.apply(bytes).unwrap_err().to_string();
    assert!(message.contains(part), "{message}");
    assert_eq!(edits.to_bytes(), before);
}

#[test]
fn changes_that_do_not_follow_on_are_refused_and_change_nothing() {
    let mut server = list([dab(0.0), dab(1.0)]);
    let (mut client, mut strayed) = (server.clone(), server.clone());
    server.add_all([dab(2.0), dab(3.0)]).unwrap();
    server.remove(1);
    assert_refused(
        &mut client,
        &server.changes_since(3),
        "from revision 3 to 5, but this list is at 2",
    );
    strayed.add(dab(9.0)).unwrap();
    assert_refused(&mut strayed, &server.changes_since(3), "edits of its own");
    strayed.apply(&server.to_bytes()).unwrap();
    assert_eq!(strayed.to_bytes(), server.to_bytes());
}

#[test]
fn any_damaged_byte_or_missing_end_is_refused() {
    let (bytes, mut edits) = (list([dab(0.0), dab(1.0)]).to_bytes(), list([dab(5.0)]));
    for index in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[index] ^= 0x10;
        assert_refused(&mut edits, &damaged, "cannot use these bytes as edits");
        assert_refused(&mut edits, &bytes[..index], "truncated");
    }
    assert_refused(&mut edits, b"PORTOLAN and so on", "something else");
}

#[test]
fn revision_that_is_forgotten_gets_the_whole_list() {
    let mut server = list([dab(0.0), dab(1.0)]);
    let mut client = server.clone();
    server.remove(1);
    for _ in 0..66_000 {
        let id = server.add(dab(2.0)).unwrap();
        server.remove(id);
    }
    client.apply(&server.changes_since(client.revision())).unwrap();
    assert_eq!(Vec::from_iter(client.ids()), [2]);
}

#[test]
fn bytes_are_few_and_hold_a_picture_once() {
    let mut edits = list((0..1000).map(|step| dab(f64::from(step).sqrt())));
    assert!(edits.to_bytes().len() < 16 * 1000);
    assert!(edits.changes_since(999).len() < 160);

    let values = Vec::from_iter((0..40_000u32).map(|it| (it as f32).sin()));
    let stamp = |x| {
        let action =
            Action::Stamp { picture: Picture::new([200; 2], values.clone()).unwrap(), metres: 1.0 };
        Edit::new(at(x, 0.0), Shape::Rectangle { size: [9.0; 2], angle: 0.0 }, 0.0, action).unwrap()
    };
    edits.add_all((0..20).map(|x| stamp(x.into()))).unwrap();
    assert!(edits.to_bytes().len() < 200_000);
}

/// One of each kind, and enough of them to be kept in tiles.
fn samples() -> Edits {
    let picture = Picture::new([2, 2], vec![1.0, 0.5, 0.0, 0.25]).unwrap();
    let rectangle = Shape::Rectangle { size: [30.0, 12.0], angle: 0.7 };
    let polygon = Shape::Polygon([[0.0, 0.0], [20.0, 3.0], [4.0, 19.0]].into());
    let line = Shape::Line {
        points: [[-40.0, 0.0, 3.0], [0.0; 3], [35.0, 0.0, -30.0]].into(),
        width: 2.5,
    };
    let plant = edited([]).plants_near(at(-50.0, -50.0), 9.0).unwrap()[0].id;
    let shaped = [
        (rectangle.clone(), level(706.0)),
        (rectangle, Action::Stamp { picture, metres: 5.0 }),
        (polygon.clone(), Action::Smooth { strength: 0.8 }),
        (line, Action::Path { max_slope: 8.0, follows_ground: true, surface: Some(3) }),
        (polygon.clone(), Action::Paint { surface: Some(5), strength: 0.5 }),
        (polygon, Action::ClearPlants),
        (Shape::Disc { radius: 2.0 }, Action::Hole),
    ];
    let shaped = shaped.map(|(shape, action)| Edit::new(at(0.3, 0.6), shape, 4.0, action).unwrap());
    let plants = [Edit::remove_plant(plant).unwrap(), Edit::add_plant(at(7.2, 7.7), 3).unwrap()];
    list((0..9).map(|x| dab(x.into())).chain(shaped).chain(plants))
}

/// Saved games hold such bytes, so neither they nor what they give may ever change.
#[test]
fn stored_bytes_give_the_recorded_ground_and_plants() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format_1.edits");
    let stored = Edits::from_bytes(&std::fs::read(path).unwrap()).unwrap();
    assert!(stored.iter().eq(samples().iter()));

    let (ground, mut hash) = (ground_of(&MAP, &stored), blake3::Hasher::new());
    let plants = ground.plants_near(WOOD, 90.0).unwrap();
    let numbers = heights(&ground, WOOD, -3)
        .values
        .into_iter()
        .chain(plants.iter().flat_map(|it| it.position));
    numbers.for_each(|number| _ = hash.update(&number.to_le_bytes()));
    plants.iter().for_each(|plant| _ = hash.update(&plant.id.to_le_bytes()));
    assert_eq!(&hash.finalize().to_hex()[..16], "d0cf28860ba4c107");
}
