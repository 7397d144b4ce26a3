//! What a layer can and cannot read.

use portolan_layers::*;
use proptest::prelude::*;

use crate::support::*;

#[derive(Clone, Debug, PartialEq)]
struct Pond(Point);
const POND_RADIUS: f64 = 7.0;

impl Item for Pond {
    fn anchor(&self) -> Point {
        self.0
    }
    fn extent(&self) -> Rect {
        Rect::around(self.0, POND_RADIUS)
    }
}

/// One pond on each chunk's corner, where ownership is hardest, and one inside.
fn ponds_in(bounds: Rect) -> Vec<Pond> {
    vec![Pond(bounds.min), Pond(bounds.min + (bounds.max - bounds.min) * 0.75)]
}

fn add_ponds(graph: &mut LayerGraph, size: f64) -> LayerId<Vec<Pond>> {
    let spec = LayerSpec::new("ponds", size).with_overhang(POND_RADIUS);
    graph.add(spec, func(|context| Ok(ponds_in(context.bounds())))).unwrap()
}

#[test]
fn read_past_the_padding_fails_even_where_the_chunks_exist() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let ponds = add_ponds(&mut graph, 1000.0);
    let read =
        func(move |context| Ok(context.chunks(ponds, context.bounds().grown(12.5))?.count()));
    let reader = graph.add(LayerSpec::new("reader", 10.0), read).unwrap();
    graph.add_provider(reader, ponds, 5.0).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();

    let events =
        settle(&mut scheduler, &[at(ponds, 0.0, 0.0, 3000.0), at(reader, 505.0, 505.0, 0.0)]);

    let messages: Vec<_> = failures(&events).iter().map(|failure| failure.to_string()).collect();
    let expected = "chunk (50, 50) of layer \"reader\" failed: it read \"ponds\" outside its padding of 5; \
                    declare a padding of at least 12.5";
    assert_eq!(messages, [expected]);
}

#[test]
fn each_wrong_read_has_its_own_error() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let (declared, undeclared) = (add_ponds(&mut graph, 10.0), add_ponds(&mut graph, 10.0));
    let foreign = add_ponds(&mut LayerGraph::new(Space::ENDLESS), 10.0);
    let read = func(move |context| {
        let bounds = context.bounds();
        Ok(vec![
            context.chunks(undeclared, bounds).err(),
            context.chunks(foreign, bounds).err(),
            context.chunks(declared, bounds.grown(f64::NAN)).err(),
            context.previous_level().err(),
            context.overlapping(declared, bounds).err(),
        ])
    });
    let reader = graph.add(LayerSpec::new("reader", 10.0), read).unwrap();
    graph.add_provider(reader, declared, 0.0).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    settle(&mut scheduler, &[at(reader, 5.0, 5.0, 0.0)]);

    use ChunkError::*;
    let overhang = OutsidePadding { provider: "ponds".into(), declared: 0.0, needed: POND_RADIUS };
    let expected = [NotAProvider, NotAProvider, BadArea, NoPreviousLevel, overhang].map(Some);
    assert_eq!(*scheduler.chunk(reader, Coord::new(0, 0)).unwrap(), expected);
}

#[test]
fn cycle_is_refused_and_named() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let [a, b, c] = ["a", "b", "c"].map(|name| {
        graph.add(LayerSpec::new(name, 1.0).with_level(1.0), func(|_| Ok(()))).unwrap()
    });
    graph.add_provider(a, b, 0.0).unwrap();
    graph.add_provider(b, c, 0.0).unwrap();
    graph.add_provider(a, c, 0.0).unwrap();
    assert!(graph.add_provider(c, b, 0.0).unwrap_err().to_string().contains("c -> b -> c"));
    assert!(graph.add_provider(a, a, 0.0).unwrap_err().to_string().contains("a -> a"));

    let events = settle(&mut Scheduler::new(graph, 1).unwrap(), &[at(a, 0.5, 0.5, 0.0)]);
    assert_eq!(ready(&events), [Coord::new(0, 0)], "the refused providers left no trace");
}

#[test]
fn unusable_numbers_are_refused() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let (a, b) = (add_ponds(&mut graph, 10.0), add_ponds(&mut graph, 10.0));
    for bad in [-1.0, f64::NAN, f64::INFINITY, 1e300] {
        assert!(graph.add(LayerSpec::new("size", bad), func(|_| Ok(()))).is_err());
        assert!(graph.add(LayerSpec::new("level", 1.0).with_level(bad), func(|_| Ok(()))).is_err());
        assert!(graph.add_provider(a, b, bad).is_err());
        assert!(
            LayerGraph::new(Space::cylinder(bad))
                .add(LayerSpec::new("wrap", 1.0), func(|_| Ok(())))
                .is_err()
        );
    }
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    for interest in [
        at(a, f64::NAN, 0.0, 1.0),
        at(a, 0.0, 1e300, 1.0),
        at(a, 0.0, 0.0, 1e9),
        at(a, 0.0, 0.0, -1.0),
    ] {
        assert!(
            scheduler.set_interests(&[interest]).unwrap_err().to_string().contains("a viewer's")
        );
    }
    assert!(scheduler.is_settled());
}

#[test]
fn level_sees_its_neighbours_previous_level() {
    // Summing 3 x 3 neighbourhoods twice spreads a single 1 into the square of (1, 2, 3, 2, 1).
    let spread = func(|context: &Context<i64>| match context.level() {
        0 => Ok(i64::from(context.coord() == Coord::new(0, 0))),
        _ => Ok(context
            .chunks(context.previous_level()?, context.bounds().grown(1.0))?
            .map(|chunk| chunk.value)
            .sum()),
    });
    let mut graph = LayerGraph::new(Space::cylinder(80.0));
    let layer =
        graph.add(LayerSpec::new("spread", 10.0).with_level(1.0).with_level(1.0), spread).unwrap();
    let mut scheduler = Scheduler::new(graph, 3).unwrap();
    settle(&mut scheduler, &[at(layer, 5.0, 5.0, 40.0)]);

    let row = |z| {
        (-3..=3).map(|x| *scheduler.chunk(layer, Coord::new(x, z)).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(row(0), [0, 3, 6, 9, 6, 3, 0]);
    assert_eq!(row(-2), [0, 1, 2, 3, 2, 1, 0]);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn queries_match_a_search_of_every_item(lap in 20..200u8, pond_size in 8..70u8, reader_size in 8..70u8) {
        let (lap, pond_size, reader_size) = (f64::from(lap), f64::from(pond_size), f64::from(reader_size));
        let space = Space::cylinder(lap);
        let mut graph = LayerGraph::new(space);
        let ponds = add_ponds(&mut graph, pond_size);
        let read = func(move |context| {
            let place = |found: Found<Pond>| Pond(found.value.0 + found.offset);
            let owned: Vec<_> = context.owned(ponds, context.bounds())?.map(place).collect();
            let overlapping: Vec<_> = context.overlapping(ponds, context.bounds())?.map(place).collect();
            Ok((context.bounds(), owned, overlapping))
        });
        let reader = graph.add(LayerSpec::new("reader", reader_size), read).unwrap();
        graph.add_provider(reader, ponds, POND_RADIUS).unwrap();
        let mut scheduler = Scheduler::new(graph, 2).unwrap();
        let chunks = ready(&settle(&mut scheduler, &[at(reader, 0.0, 0.0, 60.0)]));
        prop_assert!(chunks.len() >= 2);

        let tiling = Tiling { space, size: pond_size };
        let everywhere = tiling.overlapping(Rect::around(Point::default(), 400.0));
        let all: Vec<_> = everywhere.flat_map(|coord| ponds_in(tiling.bounds(coord))).collect();
        for coord in chunks {
            let (bounds, owned, overlapping) = &*scheduler.chunk(reader, coord).unwrap();
            prop_assert!(owned.iter().eq(all.iter().filter(|pond| bounds.contains(pond.0))));
            prop_assert!(overlapping.iter().eq(all.iter().filter(|pond| bounds.overlaps(pond.extent()))));
        }
    }

    #[test]
    fn point_lies_in_its_chunk(lap in 0.5..500.0, size in 0.1..90.0, steps in -2000..2000i32, on_border: bool) {
        let tiling = Tiling { space: Space::cylinder(lap), size };
        let along = f64::from(steps) * if on_border { size } else { 0.37 };
        let point = Point::new(along, along);
        prop_assert!(tiling.bounds(tiling.coord_at(point)).contains(point));
    }
}
