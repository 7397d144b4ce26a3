//! Programs that were written against release 0.1.0 still compile.
//!
//! This names each public item of that release with its types. If it stops compiling, so do those
//! programs: add to it, but do not change it to suit the crate.

#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, Mul, Sub};
use std::sync::Arc;
use std::time::Duration;

use portolan_layers::*;

/// Each value has the type after it. A closure stands in where a signature has `impl`.
macro_rules! typed {
    ($($value:expr => $type:ty;)*) => { $(const _: $type = $value;)* };
}

macro_rules! implements {
    ($($type:ty),*: $($bounds:tt)*) => {
        const _: () = {
            const fn check<T: Send + Sync + $($bounds)*>() {}
            $(check::<$type>();)*
        };
    };
}

/// The struct has these fields, and may get more.
macro_rules! fields {
    ($name:ty { $($field:ident: $type:ty),* $(,)? }) => {
        const _: fn($name) -> ($($type,)*) = |it| ($(it.$field,)*);
    };
}

/// A literal with just these fields makes the struct or the variant.
macro_rules! literal {
    ($name:ident $(::$variant:ident)? { $($field:ident: $type:ty),* $(,)? }) => {
        const _: fn($($type),*) -> $name = |$($field),*| $name $(::$variant)? { $($field),* };
    };
}

// Each is `Send` and `Sync` too.
implements!(LayerId<u8>, Interest: Clone + Copy + Debug);
implements!(Timing: Clone + Copy + Debug + Default);
implements! {
    Point: Clone + Copy + Debug + Default + PartialEq + Add<Output = Point> + Sub<Output = Point> +
    Mul<f64, Output = Point>
}
implements!(Rect, Axis, Space, Tiling: Clone + Copy + Debug + PartialEq);
implements!(ChunkState: Clone + Copy + Debug + PartialEq + Eq);
implements!(ChunkKey, Coord: Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord);
implements!(LayerSpec, LayerReport: Clone + Debug);
implements!(Interrupt: Clone + Debug + Default);
implements!(Event: Clone + Debug + PartialEq);
implements!(ChunkError, Failure: Clone + Debug + PartialEq + std::error::Error + Display);
implements!(Found<'static, u8>: Debug);
implements!(SetupError: Debug + std::error::Error + Display);
implements!(Context<'static, u8>, LayerGraph, Scheduler, Task, Workers: Sized);

literal!(ChunkError::OutsidePadding { provider: String, declared: f64, needed: f64 });
literal!(SetupError::OutOfRange { layer: String, what: &'static str, value: f64, allowed: String });
fields!(ChunkKey { coord: Coord, storey: i64 });
fields!(Failure { layer: String, coord: Coord, error: ChunkError });
literal!(Point { x: f64, z: f64 });
literal!(Rect { min: Point, max: Point });
fields! { LayerReport {
    name: String, level: usize, chunks: Vec<(Rect, ChunkState)>, bytes: usize, timing: Timing,
} }
fields!(Timing { count: u64, total: Duration, worst: Duration });
literal!(Coord { x: i64, z: i64 });
literal!(Space { x: Axis, z: Axis });
literal!(Tiling { space: Space, size: f64 });

typed! {
    Context::coord => fn(&Context<'static, u8>) -> Coord;
    Context::storey => fn(&Context<'static, u8>) -> i64;
    Context::bounds => fn(&Context<'static, u8>) -> Rect;
    Context::bounds_of => fn(&Context<'static, u8>, LayerId<u16>, &Found<u32>) -> Option<Rect>;
    Context::level => fn(&Context<'static, u8>) -> usize;
    Context::previous_level => fn(&Context<'static, u8>) -> Result<LayerId<u8>, ChunkError>;
    |it, layer, area| Ok(it.chunks(layer, area)?.collect())
        => for<'a> fn(&Context<'a, u8>, LayerId<u16>, Rect)
        -> Result<Vec<Found<'a, u16>>, ChunkError>;
    |it, layer, area| Ok(it.owned(layer, area)?.collect())
        => for<'a> fn(&Context<'a, u8>, LayerId<Vec<Buoy>>, Rect)
        -> Result<Vec<Found<'a, Buoy>>, ChunkError>;
    |it, layer, area| Ok(it.overlapping(layer, area)?.collect())
        => for<'a> fn(&Context<'a, u8>, LayerId<Vec<Buoy>>, Rect)
        -> Result<Vec<Found<'a, Buoy>>, ChunkError>;

    |value, coord, offset| Found { value, coord, offset } => fn(&u8, Coord, Point) -> Found<u8>;

    ChunkError::NotAProvider => ChunkError;
    ChunkError::NoPreviousLevel => ChunkError;
    ChunkError::BadArea => ChunkError;
    ChunkError::ProviderFailed => fn(String) -> ChunkError;
    ChunkError::Panicked => fn(String) -> ChunkError;
    ChunkError::Other => fn(String) -> ChunkError;

    SetupError::Cycle => fn(Vec<String>) -> SetupError;
    SetupError::ReadsCubes => fn(String) -> SetupError;
    SetupError::ForeignLayer => SetupError;
    SetupError::Threads => fn(String) -> SetupError;

    ChunkKey::new => fn(LayerId<u8>, Coord) -> ChunkKey;
    ChunkKey::is_of => fn(ChunkKey, LayerId<u8>) -> bool;

    Event::Ready => fn(ChunkKey) -> Event;
    Event::Released => fn(ChunkKey) -> Event;
    Event::Failed => fn(Failure) -> Event;

    Point::new => fn(f64, f64) -> Point;
    Point::length => fn(Point) -> f64;
    Point::is_finite => fn(Point) -> bool;

    Rect::new => fn(Point, Point) -> Rect;
    Rect::around => fn(Point, f64) -> Rect;
    Rect::grown => fn(Rect, f64) -> Rect;
    Rect::moved => fn(Rect, Point) -> Rect;
    Rect::contains => fn(Rect, Point) -> bool;
    Rect::overlaps => fn(Rect, Rect) -> bool;
    Rect::distance_to => fn(Rect, Point) -> f64;

    LayerGraph::new => fn(Space) -> LayerGraph;
    LayerGraph::add
        => fn(&mut LayerGraph, LayerSpec, Buoys) -> Result<LayerId<Vec<Buoy>>, SetupError>;
    LayerGraph::add_manual => fn(&mut LayerGraph, LayerSpec) -> Result<LayerId<u8>, SetupError>;
    LayerGraph::add_provider
        => fn(&mut LayerGraph, LayerId<u8>, LayerId<u16>, f64) -> Result<(), SetupError>;
    LayerGraph::tiling => fn(&LayerGraph, LayerId<u8>) -> Option<Tiling>;

    LayerSpec::new => fn(&'static str, f64) -> LayerSpec;
    LayerSpec::new => fn(String, f64) -> LayerSpec;
    LayerSpec::with_level => fn(LayerSpec, f64) -> LayerSpec;
    LayerSpec::in_cubes => fn(LayerSpec) -> LayerSpec;
    LayerSpec::with_overhang => fn(LayerSpec, f64) -> LayerSpec;

    Interest::new => fn(LayerId<u8>, Point, f64) -> Interest;
    Interest::at_height => fn(Interest, f64) -> Interest;
    Interest::with_margin => fn(Interest, f64) -> Interest;

    Scheduler::new => fn(LayerGraph, usize) -> Result<Scheduler, SetupError>;
    Scheduler::set_interests => fn(&mut Scheduler, &[Interest]) -> Result<(), SetupError>;
    Scheduler::next_event => fn(&mut Scheduler) -> Option<Event>;
    Scheduler::next_task => fn(&mut Scheduler) -> Option<Task>;
    Scheduler::report => fn(&Scheduler) -> Option<Vec<LayerReport>>;
    Scheduler::wait_for_event => fn(&mut Scheduler) -> Option<Event>;
    Scheduler::settle => fn(&mut Scheduler) -> Vec<Event>;
    Scheduler::is_settled => fn(&Scheduler) -> bool;
    Scheduler::chunk => fn(&Scheduler, LayerId<u8>, Coord) -> Option<Arc<u8>>;
    Scheduler::chunk_of => fn(&Scheduler, ChunkKey) -> Option<Arc<u8>>;

    Axis::Wrapping => fn(f64) -> Axis;

    Coord::new => fn(i64, i64) -> Coord;

    Space::ENDLESS => Space;
    Space::cylinder => fn(f64) -> Space;
    Space::wrap => fn(Space, Point) -> Point;
    Space::offset => fn(Space, Point, Point) -> Point;

    Tiling::coord_at => fn(Tiling, Point) -> Coord;
    Tiling::bounds => fn(Tiling, Coord) -> Rect;
    Tiling::wrap => fn(Tiling, Coord) -> (Coord, Point);
    |it, area| it.overlapping(area).collect() => fn(Tiling, Rect) -> Vec<Coord>;

    Task::key => fn(&Task) -> ChunkKey;
    Task::context => fn(&Task) -> Context<u8>;
    Task::finish => fn(Task, u8, usize);
    Task::fail => fn(Task, ChunkError);

    Interrupt::raise => fn(&Interrupt);
    Interrupt::is_raised => fn(&Interrupt) -> bool;

    Workers::new => fn(usize) -> Result<Workers, SetupError>;
    Workers::interruptible => fn(usize, Interrupt) -> Result<Workers, SetupError>;
    |it, work| it.run(move || *work) => fn(&Workers, &u8) -> u8;
    |it, text| it.spawn(move || drop(text)) => fn(&Workers, String);

    checkpoint => fn();
}

// Functions that are `const`.
typed! {
    Point::new(1.0, 2.0) => Point;
    Rect::new(Point::new(1.0, 2.0), Point::new(3.0, 4.0)) => Rect;
    Coord::new(1, 2) => Coord;
    Space::cylinder(1.0) => Space;
}

// Matches with no wildcard.
typed! {
    |it| match it { Event::Ready(_) | Event::Released(_) | Event::Failed(_) => () } => fn(Event);
    |it| match it { Axis::Endless | Axis::Wrapping(_) => () } => fn(Axis);
    |it| match it {
        ChunkState::Queued | ChunkState::Generating | ChunkState::Ready | ChunkState::Failed => (),
    } => fn(ChunkState);
}

struct Buoy(Point);

impl Item for Buoy {
    fn anchor(&self) -> Point {
        self.0
    }

    fn extent(&self) -> Rect {
        Rect::around(self.0, 1.0)
    }
}

/// It has only what `Layer` requires.
struct Buoys;

impl Layer for Buoys {
    type Chunk = Vec<Buoy>;

    fn generate(&self, context: &Context<Vec<Buoy>>) -> Result<Vec<Buoy>, ChunkError> {
        Ok(vec![Buoy(context.bounds().min)])
    }
}

typed! {
    Buoys::bytes => fn(&Buoys, &Vec<Buoy>) -> usize;
}

#[test]
fn layer_of_the_first_release_still_runs() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let buoys = graph.add(LayerSpec::new("buoys", 100.0), Buoys).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    scheduler.set_interests(&[Interest::new(buoys, Point::new(250.0, 50.0), 10.0)]).unwrap();
    let coord = Coord::new(2, 0);
    assert_eq!(scheduler.settle(), [Event::Ready(ChunkKey::new(buoys, coord))]);
    assert_eq!(scheduler.chunk(buoys, coord).unwrap()[0].anchor(), Point::new(200.0, 0.0));
}
