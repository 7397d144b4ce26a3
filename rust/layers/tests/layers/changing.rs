//! Changes to an area, and to the graph, while streaming.

use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::sync::{Arc, Barrier, Mutex};

use portolan_layers::*;

use crate::support::*;

type Log = Arc<Mutex<Vec<(&'static str, i64)>>>;
/// A name, a chunk size, and the rest.
type Spec = (&'static str, f64, fn(LayerSpec) -> LayerSpec);

/// A row of layers, each of which adds up what the one before holds within its padding.
struct Chain {
    scheduler: Scheduler,
    layers: Vec<LayerId<i64>>,
    /// What each chunk of the first layer holds.
    value: Arc<AtomicI64>,
    log: Log,
}

impl Chain {
    fn new(space: Space, specs: &[Spec]) -> Self {
        let (mut graph, mut layers) = (LayerGraph::new(space), Vec::new());
        let (value, log) = (Arc::<AtomicI64>::default(), Log::default());
        for &(name, size, adjust) in specs {
            let (provider, value, log) = (layers.last().copied(), value.clone(), log.clone());
            let generate = func(move |context| {
                if context.coord().z == 0 {
                    log.lock().unwrap().push((name, context.coord().x));
                }
                let Some(provider) = provider else { return Ok(value.load(SeqCst)) };
                Ok(context.chunks(provider, context.bounds().grown(2.0))?.map(|it| it.value).sum())
            });
            let layer = graph.add(adjust(LayerSpec::new(name, size)), generate).unwrap();
            provider.inspect(|&it| graph.add_provider(layer, it, 2.0).unwrap());
            layers.push(layer);
        }
        Self { scheduler: Scheduler::new(graph, 1).unwrap(), layers, value, log }
    }

    fn show(&mut self, radius: f64) -> Vec<Event> {
        settle(&mut self.scheduler, &[at(*self.layers.last().unwrap(), 5.0, 5.0, radius)])
    }

    /// The columns of the first row that a change at `x` has made again.
    fn made_after_change_at(&mut self, x: f64) -> Vec<(&'static str, i64)> {
        self.log.lock().unwrap().clear();
        let area = Rect::around(Point::new(x, 5.0), 0.5);
        self.scheduler.invalidate(self.layers[0], area).unwrap();
        self.scheduler.settle();
        let mut made = self.log.lock().unwrap().clone();
        made.sort();
        made
    }
}

fn plain(spec: LayerSpec) -> LayerSpec {
    spec
}

#[test]
fn change_reaches_whole_chunks_through_a_chain_and_across_the_wrap() {
    let specs = [("a", 10.0, plain as _), ("b", 10.0, plain as _), ("c", 10.0, plain as _)];
    let mut chain = Chain::new(Space::cylinder(200.0), &specs);
    chain.show(60.0);
    let columns = |name, columns: &[i64]| Vec::from_iter(columns.iter().map(|&x| (name, x)));
    assert_eq!(
        chain.made_after_change_at(-5.0),
        [columns("a", &[19]), columns("b", &[0, 18, 19]), columns("c", &[0, 1, 17, 18, 19])]
            .concat()
    );
    assert_eq!(chain.made_after_change_at(105.0), [], "nothing is held there");
}

#[test]
fn change_grows_only_by_the_padding_through_pointwise_layers() {
    let pointwise = LayerSpec::pointwise as _;
    let specs = [("a", 100.0, plain as _), ("b", 50.0, pointwise), ("c", 10.0, pointwise)];
    let mut chain = Chain::new(Space::ENDLESS, &specs);
    chain.show(90.0);
    assert_eq!(chain.made_after_change_at(25.0), [("a", 0), ("b", 0), ("c", 2)]);
    assert_eq!(chain.made_after_change_at(27.0), [("a", 0), ("b", 0), ("c", 2), ("c", 3)]);
}

#[test]
fn layer_that_is_read_pointwise_outdates_only_the_readers_near_a_change() {
    let specs = [("a", 100.0, LayerSpec::read_pointwise as _), ("b", 10.0, plain as _)];
    let mut chain = Chain::new(Space::ENDLESS, &specs);
    chain.show(90.0);
    assert_eq!(chain.made_after_change_at(25.0), [("a", 0), ("b", 2)]);
    assert_eq!(chain.made_after_change_at(29.0), [("a", 0), ("b", 2), ("b", 3)]);
}

#[test]
fn successors_of_a_prompt_layer_come_before_nearer_chunks() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let near = graph.add_manual::<()>(LayerSpec::new("near", 10.0)).unwrap();
    let far = graph.add_manual::<()>(LayerSpec::new("far", 10.0).prompt()).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    scheduler.set_interests(&[at(near, 5.0, 5.0, 0.0), at(far, 5.0, 5.0, 0.0)]).unwrap();
    let order = |scheduler: &mut Scheduler| {
        let mut order = Vec::new();
        work_until_settled(scheduler, |task| {
            order.push(task.key().is_of(far));
            task.finish((), 0);
        });
        order
    };
    assert_eq!(order(&mut scheduler), [false, true]);
    scheduler.invalidate_all([near, far].map(|layer| (layer, Rect::EVERYWHERE))).unwrap();
    assert_eq!(order(&mut scheduler), [true, false]);
}

#[test]
fn transient_providers_are_dropped_and_come_back_for_a_change() {
    let specs = [("a", 10.0, LayerSpec::transient as _), ("b", 10.0, plain as _)];
    let mut chain = Chain::new(Space::ENDLESS, &specs);
    chain.show(0.0);
    assert_eq!(report(&chain.scheduler)[0].chunks, []);
    chain.value.store(1, SeqCst);
    assert_eq!(chain.made_after_change_at(15.0), [("a", -1), ("a", 0), ("a", 1), ("b", 0)]);
    assert_eq!(chain.scheduler.chunk(chain.layers[1], Coord::new(0, 0)).as_deref(), Some(&9));
}

#[test]
fn outdated_chunk_stays_until_its_successor_is_taken() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let layer = graph.add_manual::<&str>(LayerSpec::new("manual", 10.0)).unwrap();
    let (mut scheduler, origin) = (Scheduler::new(graph, 1).unwrap(), Coord::new(0, 0));
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 0.0)]).unwrap();
    next_task(&mut scheduler).finish("old", 0);
    assert_eq!(ready(&work_until_settled(&mut scheduler, drop)), [origin]);

    scheduler.invalidate(layer, Rect::EVERYWHERE).unwrap();
    let overtaken = next_task(&mut scheduler);
    scheduler.invalidate(layer, Rect::around(Point::new(0.0, 0.0), 0.0)).unwrap();
    let last = next_task(&mut scheduler);
    assert!(overtaken.is_cancelled() && !last.is_cancelled());
    overtaken.finish("overtaken", 0);
    assert!(scheduler.next_event().is_none() && !scheduler.is_settled());
    last.finish("new", 0);
    assert_eq!(scheduler.chunk(layer, origin).as_deref(), Some(&"old"));
    let key = ChunkKey::new(layer, origin);
    assert_eq!(work_until_settled(&mut scheduler, drop), [Event::Ready(key)]);
    assert_eq!(scheduler.chunk(layer, origin).as_deref(), Some(&"new"));
}

#[test]
fn failed_successor_takes_its_predecessor_away_and_a_change_retries_it() {
    let specs = [("a", 100.0, plain as _), ("b", 10.0, LayerSpec::pointwise as _)];
    let Chain { mut scheduler, layers, .. } = Chain::new(Space::ENDLESS, &specs);
    let is_broken = Arc::new(AtomicI64::new(1));
    let flag = is_broken.clone();
    let brittle =
        func(move |_| if flag.load(SeqCst) == 1 { Err(ChunkError::BadArea) } else { Ok(7) });
    settle(&mut scheduler, &[at(layers[1], 55.0, 55.0, 0.0)]);
    scheduler.edit(|graph| graph.replace(layers[0], brittle)).unwrap();
    let (events, coord) = (scheduler.settle(), Coord::new(5, 5));
    assert_eq!(failures(&events).len(), 2);
    assert_eq!(events.last(), Some(&Event::Released(ChunkKey::new(layers[1], coord))));

    is_broken.store(0, SeqCst);
    scheduler.invalidate(layers[0], Rect::around(Point::new(1.0, 1.0), 1.0)).unwrap();
    scheduler.settle();
    assert_eq!(scheduler.chunk(layers[1], coord).as_deref(), Some(&7));
}

#[test]
fn outdated_chunk_is_left_at_its_next_checkpoint_and_does_not_fail() {
    let (gate, is_slow) = (Arc::new(Barrier::new(2)), AtomicI64::new(1));
    let started = gate.clone();
    let slow_at_first = func(move |_| {
        if is_slow.swap(0, SeqCst) == 1 {
            started.wait();
            loop {
                checkpoint();
            }
        }
        Ok(7)
    });
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let layer = graph.add(LayerSpec::new("slow", 10.0), slow_at_first).unwrap();
    // The second worker is the one that plans meanwhile.
    let mut scheduler = Scheduler::new(graph, 2).unwrap();
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 0.0)]).unwrap();
    gate.wait();
    scheduler.invalidate(layer, Rect::EVERYWHERE).unwrap();
    assert_eq!(scheduler.settle(), [Event::Ready(ChunkKey::new(layer, Coord::new(0, 0)))]);
}

#[test]
fn slow_chunk_learns_that_it_is_cancelled() {
    let gate = Arc::new(Barrier::new(2));
    let started = gate.clone();
    let endless = func(move |context| {
        started.wait();
        while !context.is_cancelled() {
            std::thread::yield_now();
        }
        Err::<(), _>(ChunkError::Other("gave up".into()))
    });
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let layer = graph.add(LayerSpec::new("endless", 10.0), endless).unwrap();
    let mut scheduler = Scheduler::new(graph, 2).unwrap();
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 0.0)]).unwrap();
    gate.wait();
    assert_eq!(settle(&mut scheduler, &[]), []);
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 0.0)]).unwrap();
    gate.wait();
    drop(scheduler);
}

#[test]
fn removed_layer_is_released_and_its_id_is_refused() {
    let mut chain = Chain::new(Space::ENDLESS, &[("a", 10.0, plain), ("b", 10.0, plain)]);
    chain.show(0.0);
    let (scheduler, top) = (&mut chain.scheduler, chain.layers[1]);
    scheduler.edit(|graph| graph.remove(top)).unwrap();
    assert_eq!(scheduler.settle(), [Event::Released(ChunkKey::new(top, Coord::new(0, 0)))]);
    assert!(matches!(&report(scheduler)[..], [only] if only.name == "a" && only.chunks.is_empty()));
    let refusals = [
        scheduler.set_interests(&[at(top, 0.0, 0.0, 1.0)]),
        scheduler.invalidate(top, Rect::EVERYWHERE),
        scheduler.edit(|graph| graph.remove(top)),
    ];
    assert!(refusals.iter().all(|it| matches!(it, Err(SetupError::RemovedLayer))));
}

#[test]
fn refused_edit_or_area_changes_nothing() {
    let mut chain = Chain::new(Space::ENDLESS, &[("a", 10.0, plain), ("b", 10.0, plain)]);
    chain.show(0.0);
    let (scheduler, [a, b]) = (&mut chain.scheduler, [0, 1].map(|it| chain.layers[it]));
    let edited = scheduler.edit(|graph| {
        graph.replace(a, func(|_| Ok(1)))?;
        graph.add_provider(a, b, 0.0)
    });
    assert!(matches!(edited, Err(SetupError::Cycle(_))));
    for reach in [-1.0, f64::NAN] {
        let refused = scheduler.invalidate(a, Rect::around(Point::default(), reach));
        assert!(refused.unwrap_err().to_string().contains("the changed area's width"));
    }
    assert!(scheduler.is_settled());
    assert_eq!(report(scheduler)[1].providers, [("a".to_owned(), 2.0)]);
}

#[test]
fn layer_is_found_by_its_name_and_type() {
    let chain = Chain::new(Space::ENDLESS, &[("a", 10.0, |it| it.with_level(1.0))]);
    let graph = chain.scheduler.graph();
    assert!(
        ChunkKey::new(graph.find::<i64>("a").unwrap(), Coord::new(0, 0)).is_of(chain.layers[0])
    );
    let message = graph.find::<u8>("a").unwrap_err().to_string();
    assert!(message.starts_with("there is no layer \"a\" with chunks of u8"));
}

#[test]
fn no_providers_are_made_for_a_chunk_that_needs_none() {
    struct EastOf(Arc<AtomicI64>);
    impl Layer for EastOf {
        type Chunk = ();
        fn generate(&self, _: &Context<()>) -> Result<(), ChunkError> {
            Ok(())
        }
        fn needs_providers(&self, bounds: Rect) -> bool {
            bounds.min.x >= self.0.load(SeqCst) as f64
        }
    }
    let mut chain = Chain::new(Space::ENDLESS, &[("a", 10.0, plain)]);
    let add = |graph: &mut LayerGraph| {
        let layer = graph.add(LayerSpec::new("east", 10.0), EastOf(chain.value.clone()))?;
        graph.add_provider(layer, chain.layers[0], 0.0).map(|()| layer)
    };
    let layer = chain.scheduler.edit(add).unwrap();
    assert_eq!(settle(&mut chain.scheduler, &[at(layer, 0.0, 5.0, 1.0)]).len(), 2);
    assert_eq!(*chain.log.lock().unwrap(), [("a", 0)]);

    chain.value.store(-10, SeqCst);
    chain.scheduler.invalidate(layer, Rect::EVERYWHERE).unwrap();
    chain.scheduler.settle();
    assert_eq!(*chain.log.lock().unwrap(), [("a", 0), ("a", -1)], "it is asked again");
}

#[test]
fn task_comes_at_once_after_each_change_and_only_of_the_layers_asked_for() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let layers = ["a", "b"].map(|name| graph.add_manual::<()>(LayerSpec::new(name, 1.0)).unwrap());
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    scheduler.set_interests(&layers.map(|it| at(it, 0.5, 0.5, 20.0))).unwrap();
    for _ in 0..200 {
        scheduler.invalidate(layers[1], Rect::around(Point::new(0.5, 0.5), 0.1)).unwrap();
        let task = scheduler.next_task_of(&layers[1..]).unwrap();
        assert_eq!(task.key(), ChunkKey::new(layers[1], Coord::new(0, 0)));
        task.finish((), 0);
    }
}

#[test]
fn urgent_layer_wins_ties() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let layers = [LayerSpec::new("early", 10.0), LayerSpec::new("urgent", 10.0).urgent()]
        .map(|spec| graph.add(spec, func(|_| Ok(()))).unwrap());
    let events =
        settle(&mut Scheduler::new(graph, 1).unwrap(), &layers.map(|it| at(it, 5.0, 5.0, 0.0)));
    assert_eq!(events, [1, 0].map(|it| Event::Ready(ChunkKey::new(layers[it], Coord::new(0, 0)))));
}
