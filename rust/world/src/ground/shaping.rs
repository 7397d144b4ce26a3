//! Works out the ground in a window.
//!
//! ```text
//! terrain ─► piled edits ─► modifiers ─► banks, channels
//!            few: applied anew
//!            many: from a kept tile
//! ```

use std::sync::{Arc, PoisonError};

use glam::{IVec2, Vec3};
use portolan_layers::Point;

use super::lattice::Window;
use super::placed::{Order, Placed};
use super::sheet::{Mark, Sheet, copy};
use super::tile::TILE_SIDE;
use super::{Ground, banks, channels, survey};
use crate::edits::Action;
use crate::terrain::{Area, on_triangles};

/// Up to this many edits are quicker to apply again than to keep.
const FEW: usize = 8;

/// An edit that is reading the ground.
struct Reading {
    placed: Arc<Placed>,
    attempt: u64,
    heights: Vec<f32>,
}

impl Ground {
    /// `generated` has the terrain's heights in the window.
    pub(crate) fn shape(&self, window: Window, generated: &[f32]) -> Sheet {
        let mut whole = Sheet::new(window, generated.to_vec());
        self.shape_parts(window, generated, None, |part| whole.copy_from(part));
        whole
    }

    /// Gives `visit` each part of the window that edits touch.
    pub(crate) fn shape_parts(
        &self,
        window: Window,
        generated: &[f32],
        before: Option<&Order>,
        mut visit: impl FnMut(&Sheet),
    ) {
        for (part, generated) in self.touched_parts(window, generated) {
            let mut sheet = self.unguarded(part, &generated, before);
            banks::keep(&mut sheet, &generated, self.map.terrain(), self.lattice);
            if self.index().protects_channels {
                channels::keep(&mut sheet, &generated, &self.map, self.lattice);
            }
            visit(&sheet);
        }
    }

    /// Gives `visit` each sample that has a mark.
    pub(crate) fn each_mark(&self, window: Window, mut visit: impl FnMut(IVec2, &Mark)) {
        // Marks do not depend on heights.
        for (part, level) in self.touched_parts(window, &vec![0.0; window.area.len()]) {
            let marks = self.unguarded(part, &level, None).marks;
            let marked = part.area.places().zip(&marks).filter(|it| *it.1 != Mark::default());
            marked.for_each(|(sample, mark)| visit(sample, mark));
        }
    }

    /// Each lies within one tile, and comes with its part of `generated`.
    pub(super) fn touched_parts(
        &self,
        window: Window,
        generated: &[f32],
    ) -> impl Iterator<Item = (Window, Vec<f32>)> {
        let tiles = self.touches(window).then(|| window.area.in_squares_of(TILE_SIDE).places());
        let parts = tiles.into_iter().flatten().map(move |tile| {
            let area = Area { min: tile * TILE_SIDE, max: (tile + 1) * TILE_SIDE };
            Window { area: area.within(window.area), ..window }
        });
        parts.filter(move |part| part.area == window.area || self.touches(*part)).map(move |part| {
            let mut heights = vec![0.0; part.area.len()];
            copy(generated, &mut heights, [window.area, part.area]);
            (part, heights)
        })
    }

    /// A part as the edits alone would leave it.
    pub(super) fn unguarded(
        &self,
        part: Window,
        generated: &[f32],
        before: Option<&Order>,
    ) -> Sheet {
        loop {
            match self.try_part(part, generated, before) {
                Ok(sheet) => return sheet,
                Err(reader) => self.survey(reader),
            }
        }
    }

    /// Fails at the first edit that has yet to read the ground.
    fn try_part(
        &self,
        part: Window,
        generated: &[f32],
        before: Option<&Order>,
    ) -> Result<Sheet, Arc<Placed>> {
        let mut sheet = Sheet::new(part, generated.to_vec());
        let are_many = self.index().piled.find(part).nth(FEW).is_some();
        let tile =
            are_many.then(|| self.tiles.for_part(part, |window| self.generate(window))).flatten();
        if let Some(tile) = &tile {
            let mut tile = tile.lock().unwrap_or_else(PoisonError::into_inner);
            tile.catch_up(&self.index(), before, self.lattice);
            tile.advance(before, self.lattice)?;
            sheet.copy_from(&tile.sheet);
        }
        let mut edits = if tile.is_none() { self.index().piled.gather(part) } else { Vec::new() };
        edits.extend(self.index().on_top.gather(part));
        for edit in
            edits.iter().take_while(|it| before.is_none_or(|before| it.placed.order < *before))
        {
            edit.apply(&mut sheet, self.lattice)?;
        }
        Ok(sheet)
    }

    /// Has an edit read the ground, after any that it depends on. Along a stroke those are too many
    /// for recursion.
    fn survey(&self, reader: Arc<Placed>) {
        let begin = |placed: Arc<Placed>| {
            // The lock keeps a change from being seen by halves.
            let _index = self.index();
            let attempt = placed.survey.as_ref().map_or(0, |survey| survey.attempt());
            Reading { placed, attempt, heights: Vec::new() }
        };
        let mut waiting = vec![begin(reader)];
        while let Some(reading) = waiting.last_mut() {
            match self.try_reading(reading) {
                Err(earlier) => waiting.push(begin(earlier)),
                Ok(result) => {
                    let (_index, survey) = (self.index(), reading.placed.survey.as_ref());
                    survey.expect("it reads").finish(reading.attempt, result);
                    waiting.pop();
                }
            }
        }
    }

    fn try_reading(&self, reading: &mut Reading) -> Result<Vec<f32>, Arc<Placed>> {
        let Reading { placed, heights, .. } = reading;
        let (&Action::Path { max_slope, follows_ground, .. }, Some(stations)) =
            (&placed.edit.action, &placed.stations)
        else {
            let controls = placed.controls(self.lattice);
            return Ok(controls.blur(&self.try_heights(controls.window, &placed.order)?));
        };
        let stations = &stations.points;
        if !follows_ground {
            let heights = Vec::from_iter(stations.iter().map(|station| station.y));
            return Ok(survey::grade(stations, &heights, max_slope));
        }
        while let Some(&Vec3 { x, z, .. }) = stations.get(heights.len()) {
            let (sample, [east, south]) =
                self.lattice.split(placed.position + Point::new(x.into(), z.into()));
            let quad = self.try_heights(Window::quad(sample, 0), &placed.order)?;
            heights.push(on_triangles([0, 1, 2, 3].map(|corner| quad[corner]), east, south));
        }
        Ok(survey::grade(stations, &survey::even_out(stations, heights), max_slope))
    }

    fn try_heights(&self, window: Window, before: &Order) -> Result<Vec<f32>, Arc<Placed>> {
        let generated = self.generate(window);
        let mut heights = generated.clone();
        for (part, generated) in self.touched_parts(window, &generated) {
            let sheet = self.try_part(part, &generated, Some(before))?;
            copy(&sheet.heights, &mut heights, [part.area, window.area]);
        }
        Ok(heights)
    }
}
