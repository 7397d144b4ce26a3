use super::grid::{Grid, now_and_then};

pub const DRY: u32 = u32::MAX;

/// The bodies of water: sets of corners that cell edges join.
pub struct Bodies {
    /// Each corner's body, or [`DRY`].
    pub of_corner: Grid<u32>,
    pub sizes: Vec<usize>,
}

impl Bodies {
    pub fn find(water: &Grid<bool>) -> Self {
        let mut of_corner = Grid::filled(water.shape, DRY);
        let (mut sizes, mut open) = (Vec::new(), Vec::new());
        for start in water.shape.corners() {
            if !water[start] || of_corner[start] != DRY {
                continue;
            }
            let (body, mut size) = (sizes.len() as u32, 0);
            of_corner[start] = body;
            open.push(start);
            while let Some(corner) = open.pop() {
                size += 1;
                now_and_then(size);
                for next in water.shape.neighbours(corner) {
                    if water[next] && of_corner[next] == DRY {
                        of_corner[next] = body;
                        open.push(next);
                    }
                }
            }
            sizes.push(size);
        }
        Self { of_corner, sizes }
    }

    /// Of equally large ones, that in the middle of the list, which is the furthest from the poles.
    pub fn largest(&self) -> Option<u32> {
        let size = self.sizes.iter().max()?;
        let largest: Vec<_> = (0..).zip(&self.sizes).filter(|body| body.1 == size).collect();
        Some(largest[largest.len() / 2].0)
    }
}

pub fn largest_body(water: &Grid<bool>) -> Grid<bool> {
    let bodies = Bodies::find(water);
    let largest = bodies.largest();
    bodies.of_corner.map(|body| Some(body) == largest)
}
