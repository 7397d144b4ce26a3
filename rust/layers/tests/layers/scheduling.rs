//! When chunks are made, kept and dropped.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Barrier, Mutex};

use portolan_layers::*;
use proptest::prelude::*;

use crate::support::*;

const TILING: Tiling = Tiling { space: Space::ENDLESS, size: 10.0 };

type Log = Arc<Mutex<Vec<Coord>>>;

/// One layer that logs each chunk it makes, and then calls `hook`.
fn logging(
    threads: usize,
    hook: impl Fn(Coord) + Send + Sync + 'static,
) -> (Scheduler, LayerId<()>, Log) {
    let (mut graph, log) = (LayerGraph::new(TILING.space), Log::default());
    let writer = log.clone();
    let generate = func(move |context| {
        writer.lock().unwrap().push(context.coord());
        hook(context.coord());
        Ok(())
    });
    let layer = graph.add(LayerSpec::new("logging", TILING.size), generate).unwrap();
    (Scheduler::new(graph, threads).unwrap(), layer, log)
}

#[test]
fn nearest_chunks_come_first() {
    let (mut scheduler, layer, log) = logging(1, drop);
    let viewers = [Point::new(3.0, 4.0), Point::new(-503.0, 77.0)];
    settle(&mut scheduler, &viewers.map(|viewer| Interest::new(layer, viewer, 60.0)));

    let distance = |&coord| {
        TILING
            .bounds(coord)
            .distance_to(viewers[0])
            .min(TILING.bounds(coord).distance_to(viewers[1]))
    };
    let distances: Vec<_> = log.lock().unwrap().iter().map(distance).collect();
    assert!(distances.len() > 200 && distances.is_sorted());
}

#[test]
fn viewers_share_chunks_until_the_last_leaves() {
    let (mut scheduler, layer, log) = logging(2, drop);
    let (first, second) = (at(layer, 2.0, 2.0, 1.0), at(layer, 8.0, 8.0, 1.0));
    assert_eq!(settle(&mut scheduler, &[first, second]).len(), 1);
    assert_eq!(settle(&mut scheduler, &[second]), []);
    assert!(matches!(settle(&mut scheduler, &[])[..], [Event::Released(key)] if key.is_of(layer)));
    assert_eq!(log.lock().unwrap().len(), 1);
    assert_eq!(scheduler.chunk(layer, Coord::new(0, 0)), None);
}

#[test]
fn margin_stops_thrashing_along_a_border() {
    let chunks_made = |margin: Option<f64>| {
        let (mut scheduler, layer, log) = logging(1, drop);
        for step in 0..20 {
            let interest = at(layer, if step % 2 == 0 { 9.0 } else { 11.0 }, 5.0, 0.0);
            settle(
                &mut scheduler,
                &[margin.map_or(interest, |margin| interest.with_margin(margin))],
            );
        }
        log.lock().unwrap().len()
    };
    assert_eq!(chunks_made(None), 2);
    assert_eq!(chunks_made(Some(0.0)), 20);
}

#[test]
fn work_that_nobody_wants_any_more_is_dropped() {
    let gate = Arc::new(Barrier::new(2));
    let worker_gate = gate.clone();
    let (mut scheduler, layer, log) = logging(1, move |coord| {
        if coord == Coord::new(0, 0) {
            worker_gate.wait();
            worker_gate.wait();
        }
    });
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 100.0)]).unwrap();
    gate.wait();
    scheduler.set_interests(&[at(layer, 9005.0, 5.0, 0.0)]).unwrap();
    gate.wait();

    let events: Vec<_> = std::iter::from_fn(|| scheduler.wait_for_event()).collect();
    assert_eq!(ready(&events), [Coord::new(900, 0)]);
    assert_eq!(*log.lock().unwrap(), [Coord::new(0, 0), Coord::new(900, 0)]);
}

#[test]
fn chunk_released_before_it_was_taken_is_never_announced() {
    let (sender, started) = std::sync::mpsc::channel();
    let (mut scheduler, layer, _) = logging(1, move |coord| sender.send(coord).unwrap());
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 6.0)]).unwrap();
    assert_eq!(started.iter().take(5).count(), 5);
    scheduler.set_interests(&[at(layer, 905.0, 5.0, 0.0)]).unwrap();
    started.recv().unwrap();
    assert_eq!(std::iter::from_fn(|| scheduler.wait_for_event()).count(), 1);
}

#[test]
fn all_workers_take_part() {
    // Nothing finishes unless four chunks are under way at once.
    let gate = Barrier::new(4);
    let (mut scheduler, layer, _) = logging(4, move |_| _ = gate.wait());
    assert_eq!(settle(&mut scheduler, &[at(layer, 0.0, 0.0, 1.0)]).len(), 4);
}

#[test]
fn panic_fails_its_chunk_and_its_readers_only() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let explode =
        func(|context| if context.coord() == Coord::new(0, 0) { panic!("kraken") } else { Ok(()) });
    let base = graph.add(LayerSpec::new("base", 10.0), explode).unwrap();
    let top = graph.add(LayerSpec::new("top", 10.0), func(|_| Ok(()))).unwrap();
    graph.add_provider(top, base, 0.0).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();

    let events = settle(&mut scheduler, &[at(top, 5.0, 5.0, 6.0)]);

    let errors: Vec<_> = failures(&events).iter().map(|failure| failure.error.clone()).collect();
    assert_eq!(
        errors,
        [ChunkError::Panicked("kraken".into()), ChunkError::ProviderFailed("base".into())]
    );
    assert_eq!(ready(&events).len(), 4);
}

#[test]
fn dropping_joins_every_thread() {
    struct Alive(Arc<AtomicUsize>);
    impl Drop for Alive {
        fn drop(&mut self) {
            // Long enough that a thread which was only told to stop would still be counted.
            std::thread::sleep(std::time::Duration::from_millis(50));
            self.0.fetch_sub(1, SeqCst);
        }
    }
    thread_local!(static ALIVE: std::cell::OnceCell<Alive> = const { std::cell::OnceCell::new() });

    let alive = Arc::new(AtomicUsize::new(0));
    let counter = alive.clone();
    let (mut scheduler, layer, _) = logging(3, move |_| {
        ALIVE.with(|cell| {
            cell.get_or_init(|| {
                counter.fetch_add(1, SeqCst);
                Alive(counter.clone())
            });
        })
    });
    scheduler.set_interests(&[at(layer, 0.0, 0.0, 1000.0)]).unwrap();
    scheduler.wait_for_event();
    assert!(alive.load(SeqCst) > 0);
    drop(scheduler);
    assert_eq!(alive.load(SeqCst), 0);
}

#[test]
fn two_schedulers_run_side_by_side() {
    let ((mut first, a, _), (mut second, b, _)) = (logging(2, drop), logging(2, drop));
    first.set_interests(&[at(a, 5.0, 5.0, 50.0)]).unwrap();
    assert!(matches!(second.set_interests(&[at(a, 5.0, 5.0, 0.0)]), Err(SetupError::ForeignLayer)));
    assert_eq!(settle(&mut second, &[at(b, 5.0, 5.0, 0.0)]).len(), 1);
    drop(second);
    assert_eq!(std::iter::from_fn(|| first.wait_for_event()).count(), 101);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_journey_ends_with_the_right_chunks_and_frees_them(
        threads in 1..5usize,
        journey in prop::collection::vec((-300.0..300.0, -60.0..60.0, 0.0..45.0, 0..12usize), 1..30),
    ) {
        let tiling = Tiling { space: Space::cylinder(205.0), size: 10.0 };
        let token = Arc::new(());
        let for_chunks = Arc::downgrade(&token);
        let mut graph = LayerGraph::new(tiling.space);
        let spec = LayerSpec::new("base", 17.0).with_level(3.0);
        let base = graph.add(spec, func(move |_| Ok(for_chunks.upgrade()))).unwrap();
        let count = func(move |context| Ok(context.chunks(base, context.bounds().grown(9.0))?.count()));
        let top = graph.add(LayerSpec::new("top", tiling.size), count).unwrap();
        graph.add_provider(top, base, 9.0).unwrap();
        let mut scheduler = Scheduler::new(graph, threads).unwrap();

        let mut live = BTreeSet::new();
        for &(x, z, radius, taken) in &journey {
            scheduler.set_interests(&[at(top, x, z, radius)]).unwrap();
            track(&mut live, std::iter::from_fn(|| scheduler.wait_for_event()).take(taken));
        }
        track(&mut live, std::iter::from_fn(|| scheduler.wait_for_event()));

        let (x, z, radius, _) = journey[journey.len() - 1];
        let center = Point::new(x, z);
        let within = |radius: f64| -> BTreeSet<_> {
            let near = tiling.overlapping(Rect::around(center, 99.0));
            near.filter(|&coord| tiling.bounds(coord).distance_to(center) <= radius).map(|coord| tiling.wrap(coord).0).collect()
        };
        prop_assert!(within(radius).is_subset(&live) && live.is_subset(&within(radius + 2.5)));
        for &coord in &live {
            let expected = Tiling { size: 17.0, ..tiling }.overlapping(tiling.bounds(coord).grown(9.0)).count();
            prop_assert_eq!(*scheduler.chunk(top, coord).unwrap(), expected);
        }

        prop_assert!(Arc::strong_count(&token) > 1);
        track(&mut live, settle(&mut scheduler, &[]));
        prop_assert!(live.is_empty());
        // A dropped job that is still under way may hold its inputs a moment longer.
        let freed = (0..5000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(1));
            Arc::strong_count(&token) == 1
        });
        prop_assert!(freed, "providers outlive their readers");
    }
}
