use glam::Vec2;

use super::site::{Plot, TownSite};
use super::{Building, BuildingKind};

/// Metres above the sea.
const DECK_HEIGHT: f32 = 2.0;
/// Metres.
pub const LONGEST_PIER: f32 = 150.0;
/// The pier's piles reach no deeper than this many metres below the sea.
const DEEPEST_WATER: f32 = 27.0;
/// Sections over water, after which a pier ends once it is deep enough for a boat.
const ENOUGH_SECTIONS: usize = 9;
const BOAT_DRAUGHT: f32 = 2.5;

/// Sections from the shore toward the berth. They keep `clearance` metres from it, and out of the
/// channels, so that they are in no ship's way.
pub fn build(site: &TownSite, berth: Vec2, clearance: f32) -> Vec<Building> {
    let (facing, size) = (berth.normalize(), Vec2::from(BuildingKind::Pier.footprint()));
    let count = ((berth.length() - clearance).min(LONGEST_PIER) / size.y) as i32;
    let plots =
        (0..count).map(|step| Plot { center: facing * (step as f32 + 0.5) * size.y, facing, size });
    let lowest = |plot| site.creases(plot).map(|place| site.height(place)).fold(f32::MAX, f32::min);
    let mut sections = Vec::new();
    let mut over_water = 0;
    for (plot, bed) in plots.map(|plot| (plot, lowest(plot))) {
        let is_in_the_way = plot.corners().iter().any(|&corner| site.is_in_channel(corner));
        if is_in_the_way
            || -bed > DEEPEST_WATER
            || over_water >= ENOUGH_SECTIONS && -bed > BOAT_DRAUGHT
        {
            break;
        }
        over_water += usize::from(bed < 0.0);
        if bed < DECK_HEIGHT {
            sections.push(Building::new(BuildingKind::Pier, plot, DECK_HEIGHT, [0.0; 4], 0));
        }
    }
    sections
}
