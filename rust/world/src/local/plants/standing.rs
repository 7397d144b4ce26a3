//! The plants after edits. Where one may grow is decided on the terrain, so an edit never makes new
//! ones spring up. Each is then stood on the edited ground, unless that no longer suits it.

use std::ops::Range;

use glam::{IVec2, Vec2};

use super::habitat::{BEACH_HEIGHT, FREEBOARD};
use super::scatter::{Placed, scatter};
use crate::Ground;
use crate::ground::{Added, Sheet, Window};
use crate::local::land::{COARSER_LEVELS, Land, Site, Tract, on_quad};
use crate::math::random::Seed;
use crate::planting::tiers;
use crate::terrain::Area;

/// The ground under some plants.
pub struct Footing<'a> {
    pub tract: &'a Tract<'a>,
    /// `None` if no edit is near.
    ground: Option<&'a Ground>,
}

/// Calls `visit` for each plant of `tiers` in `area`.
pub fn standing(
    (land, ground): (&Land, Option<&Ground>),
    area: Area,
    tiers: Range<u8>,
    mut visit: impl FnMut(Placed, &Footing),
) {
    let in_detail = |area: Area, ground: &Ground| {
        let span = Window { area: area.closed(), level: ground.lattice.terrain_level }.span();
        Area { max: span.max - 1, ..span }
    };
    let near = area.grown(1 << COARSER_LEVELS).closed();
    let ground = ground.filter(|ground| ground.touches_plants(in_detail(near, ground)));
    scatter(land, area, tiers.clone(), |placed, tract| {
        let footing = Footing { tract, ground };
        footing.keep(placed, land).into_iter().for_each(|placed| visit(placed, &footing));
    });

    let Some(ground) = ground else { return };
    let added =
        ground.added_plants(in_detail(area, ground)).into_iter().map(|it| place(it, ground));
    let added = Vec::from_iter(added.filter(|placed| tiers.contains(&placed.tier)));
    let quads = added.iter().map(|it| Area { min: it.site.sample, max: it.site.sample + 1 });
    let Some(around) = quads.reduce(Area::with) else { return };
    // A chunk in the open sea has no providers.
    let footing =
        Footing { tract: &Tract::new(&Land::of_map(land.map), around), ground: Some(ground) };
    for placed in added {
        let edited =
            footing.in_detail(placed.site).map(|(sheet, within)| on_sheet(&sheet, within).0);
        let height = edited.unwrap_or_else(|| footing.tract.height(placed.site));
        visit(Placed { height, ..placed }, &footing);
    }
}

impl Footing<'_> {
    /// How much higher than the one before each coarser level of the mesh is under a plant. Only the
    /// first `seen` follow edits, so that an edit does not change plants that could never show it.
    pub fn coarser_steps(&self, placed: &Placed, seen: usize) -> [f32; COARSER_LEVELS] {
        let (mut steps, mut finer) = (self.tract.coarser_steps(placed.site), placed.height);
        let Some(ground) = self.ground else { return steps };
        for (level, step) in (1..).zip(&mut steps).take(seen) {
            let (first, within) = placed.site.on_level(level);
            let window = Window::quad(first, ground.lattice.terrain_level + level);
            let generated =
                Vec::from_iter(window.area.places().map(|it| self.tract.sample(it << level)));
            let height = on_sheet(&ground.shape(window, &generated), within).0;
            *step = height - std::mem::replace(&mut finer, height);
        }
        steps
    }

    fn keep(&self, placed: Placed, land: &Land) -> Option<Placed> {
        let Some(ground) = self.ground else { return Some(placed) };
        if ground.is_removed(placed.id(self.tract.terrain), spot_of(placed.site, ground)) {
            return None;
        }
        let Some((sheet, within)) = self.in_detail(placed.site) else { return Some(placed) };
        let (height, rise) = on_sheet(&sheet, within);
        let steepest = land.map.planting().max_slopes_squared[usize::from(placed.species)];
        let suits = !sheet.marks.iter().any(|mark| mark.is_hole)
            && (rise / ground.spacing() as f32).length_squared() <= steepest
            && height > BEACH_HEIGHT
            && self.tract.is_above_inland_water(placed.site, height - FREEBOARD);
        suits.then_some(Placed { height, ..placed })
    }

    /// The quad of detail that a site is in, and its place there. `None` if edits leave that as it is.
    fn in_detail(&self, site: Site) -> Option<(Sheet, Vec2)> {
        let (ground, (sample, within)) = self.ground.map(|it| (it, spot_of(site, it)))?;
        let window = Some(Window::quad(sample, 0)).filter(|&it| ground.touches(it))?;
        let generated = window.refine(ground.lattice.terrain_level, |it| self.tract.sample(it));
        let sheet = ground.shape(window, &generated);
        let differs = sheet.heights != generated || sheet.marks.iter().any(|mark| mark.is_hole);
        differs.then_some((sheet, within))
    }
}

fn on_sheet(quad: &Sheet, within: Vec2) -> (f32, Vec2) {
    on_quad(|x, y| quad.heights[(2 * y + x) as usize], within)
}

fn spot_of(site: Site, ground: &Ground) -> (IVec2, Vec2) {
    let level = ground.lattice.terrain_level;
    let Site { sample, within } =
        Site::new(site.sample << level, site.within * (1 << level) as f32);
    (sample, within)
}

/// Its height is yet to be found.
fn place(Added { id, species, spot }: Added, ground: &Ground) -> Placed {
    let kind = &ground.map().flora().species[species];
    let (sample, within) =
        Site { sample: spot.0, within: spot.1 }.on_level(ground.lattice.terrain_level);
    let site = Site { sample, within: within.min(Vec2::splat(1f32.next_down())) };
    let seed = Seed::new(id as i64);
    let tier = tiers::choose(kind, seed.with(1).unit());
    Placed {
        added_as: Some(id),
        ..Placed::new(site, 0.0, (species as u8, kind), tier, seed.with(0))
    }
}
