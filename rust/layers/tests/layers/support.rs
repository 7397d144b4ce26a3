use std::collections::BTreeSet;

use portolan_layers::*;

type Generate<T> = dyn Fn(&Context<T>) -> Result<T, ChunkError> + Send + Sync;

/// A layer made of a closure.
pub struct Func<T>(Box<Generate<T>>);

impl<T: Send + Sync + 'static> Layer for Func<T> {
    type Chunk = T;
    fn generate(&self, context: &Context<T>) -> Result<T, ChunkError> {
        self.0(context)
    }
}

pub fn func<T>(
    generate: impl Fn(&Context<T>) -> Result<T, ChunkError> + Send + Sync + 'static,
) -> Func<T> {
    Func(Box::new(generate))
}

pub fn at<T>(layer: LayerId<T>, x: f64, z: f64, radius: f64) -> Interest {
    Interest::new(layer, Point::new(x, z), radius)
}

pub fn settle(scheduler: &mut Scheduler, interests: &[Interest]) -> Vec<Event> {
    scheduler.set_interests(interests).unwrap();
    std::iter::from_fn(|| scheduler.wait_for_event()).collect()
}

pub fn ready(events: &[Event]) -> Vec<Coord> {
    events
        .iter()
        .filter_map(|event| if let Event::Ready(key) = event { Some(key.coord) } else { None })
        .collect()
}

pub fn failures(events: &[Event]) -> Vec<&Failure> {
    events
        .iter()
        .filter_map(|event| if let Event::Failed(failure) = event { Some(failure) } else { None })
        .collect()
}

/// Applies events to a set of live chunks, checking that they alternate for each chunk.
pub fn track(live: &mut BTreeSet<Coord>, events: impl IntoIterator<Item = Event>) {
    for event in events {
        match event {
            Event::Ready(key) => assert!(live.insert(key.coord), "{key:?} came twice"),
            Event::Released(key) => assert!(live.remove(&key.coord), "{key:?} never came"),
            Event::Failed(failure) => panic!("{failure}"),
        }
    }
}

pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Makes each due chunk with `make`, and takes events, until the scheduler is settled.
pub fn work_until_settled(scheduler: &mut Scheduler, mut make: impl FnMut(Task)) -> Vec<Event> {
    let mut events = Vec::new();
    while !scheduler.is_settled() {
        events.extend(scheduler.wait_for_event());
        scheduler.next_task().map_or_else(std::thread::yield_now, &mut make);
    }
    events
}

pub fn report(scheduler: &Scheduler) -> Vec<LayerReport> {
    std::iter::repeat_with(|| scheduler.report()).flatten().next().unwrap()
}

pub fn next_task(scheduler: &mut Scheduler) -> Task {
    std::iter::repeat_with(|| scheduler.next_task()).flatten().next().unwrap()
}
