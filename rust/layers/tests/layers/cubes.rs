use portolan_layers::*;

use crate::support::*;

#[test]
fn cubes_fill_a_ball_nearest_first_and_follow_its_height() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let flat = graph.add(LayerSpec::new("flat", 10.0), func(|it| Ok(it.coord().x))).unwrap();
    let sum = move |it: &Context<i64>| {
        Ok(100 * it.storey() + it.chunks(flat, it.bounds())?.map(|found| found.value).sum::<i64>())
    };
    let cubes = graph.add(LayerSpec::new("cubes", 10.0).in_cubes(), func(sum)).unwrap();
    graph.add_provider(cubes, flat, 0.0).unwrap();
    assert!(matches!(graph.add_provider(flat, cubes, 0.0), Err(SetupError::ReadsCubes(_))));

    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    let events = settle(&mut scheduler, &[at(cubes, 5.0, 5.0, 16.0).at_height(-25.0)]);
    let keys =
        events.iter().filter_map(|it| if let Event::Ready(key) = it { Some(*key) } else { None });
    let gap = |steps: i64| (steps.abs() as f64 * 10.0 - 5.0).max(0.0);
    let distance =
        |key: ChunkKey| gap(key.coord.x).hypot(gap(key.coord.z)).hypot(gap(key.storey + 3));
    let distances: Vec<_> = keys.clone().map(distance).collect();
    // The 27 around the viewer's, and 5 on each side of those.
    assert_eq!(distances.len(), 27 + 6 * 5);
    assert!(distances.windows(2).all(|pair| pair[0] <= pair[1] + 1e-9 && pair[1] <= 16.0));
    assert!(
        keys.clone()
            .all(|key| *scheduler.chunk_of::<i64>(key).unwrap() == 100 * key.storey + key.coord.x)
    );

    settle(&mut scheduler, &[at(cubes, 5.0, 5.0, 16.0).at_height(500.0)]);
    assert!(keys.clone().all(|key| scheduler.chunk_of::<i64>(key).is_none()));
    assert!(scheduler.set_interests(&[at(cubes, 0.0, 0.0, 1.0).at_height(f64::NAN)]).is_err());
}
