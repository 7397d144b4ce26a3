use glam::{Vec2, Vec3};

use super::site::Plot;
use crate::local::batch::Batch;

/// What a building is for, which decides its footprint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildingKind {
    /// In hamlets and on the outskirts.
    Cottage,
    /// Anywhere.
    House,
    /// In the middle of larger towns.
    TownHouse,
    /// On low ground.
    Warehouse,
    /// A town's landmark.
    Hall,
    /// One section of the pier.
    Pier,
}

impl BuildingKind {
    /// Every kind, in the order of their numbers.
    pub const ALL: &[Self] =
        &[Self::Cottage, Self::House, Self::TownHouse, Self::Warehouse, Self::Hall, Self::Pier];

    /// Its width along the lane and its depth, in metres.
    pub fn footprint(self) -> [f32; 2] {
        match self {
            Self::Cottage => [7.0, 6.0],
            Self::House => [9.0, 8.0],
            Self::TownHouse => [8.0, 10.0],
            Self::Warehouse => [11.0, 16.0],
            Self::Hall => [14.0, 24.0],
            Self::Pier => [4.0, 6.0],
        }
    }
}

/// Its floor is just above the highest ground in its footprint, and less than 4 m above the lowest.
/// A pier's is its deck.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Building {
    /// What it is.
    pub kind: BuildingKind,
    /// The middle of its floor: metres east of the port, up from sea level, and south of the port.
    pub position: [f32; 3],
    /// The way that its front faces, eastward and southward, of length 1.
    pub facing: [f32; 2],
    /// A random number, by which to choose among models of its kind.
    pub variant: u32,
    coarser_steps: [f32; 4],
}

impl Building {
    pub(super) fn new(
        kind: BuildingKind,
        plot: Plot,
        floor: f32,
        coarser_steps: [f32; 4],
        variant: u32,
    ) -> Self {
        let position = [plot.center.x, floor, plot.center.y];
        Self { kind, position, facing: plot.facing.into(), variant, coarser_steps }
    }

    pub(super) fn plot(&self) -> Plot {
        let center = Vec2::new(self.position[0], self.position[2]);
        Plot { center, facing: self.facing.into(), size: self.kind.footprint().into() }
    }

    /// A batch of buildings, each with the scale of its mesh.
    #[doc(hidden)]
    pub fn batch<'a>(buildings: impl IntoIterator<Item = (&'a Self, [f32; 3])>) -> Batch {
        let mut batch = Batch::EMPTY;
        for (it, scale) in buildings {
            batch.push(
                it.position,
                it.facing.into(),
                Vec3::from(scale),
                [Batch::WHITE, it.coarser_steps],
            );
        }
        batch
    }
}
