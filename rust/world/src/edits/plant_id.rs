//! A plant's id is the half-metre square that it stands in, since plants grow at least a metre apart.
//! So an edit knows where a plant is without a map.
//!
//! ```text
//! column │ row │ whether an edit added it
//!   27      27     1 bit
//! ```

use portolan_layers::Point;

const SQUARE: f64 = 0.5;
const ROW_BITS: u32 = 27;
pub const MAX: u64 = (1 << (2 * ROW_BITS + 1)) - 1;
/// The world z from which, and up to which, rows are told apart.
pub const Z_RANGE: [f64; 2] = [-16_777_216.0, 50_000_000.0];

/// `position` is on the first lap.
pub fn at(position: Point, is_added: bool) -> u64 {
    let [column, row] = [position.x, position.z - Z_RANGE[0]].map(|it| (it / SQUARE) as u64);
    (column << ROW_BITS | row) << 1 | u64::from(is_added)
}

/// The middle of its square.
pub fn position_of(id: u64) -> Point {
    let [column, row] = [id >> 1 >> ROW_BITS, id >> 1 & ((1 << ROW_BITS) - 1)];
    Point::new(column as f64 + 0.5, row as f64 + 0.5) * SQUARE + Point::new(0.0, Z_RANGE[0])
}
