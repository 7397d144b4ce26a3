use std::sync::Arc;

use glam::IVec2;
use portolan_layers::{ChunkError, Context, LayerId, Point, Rect};

use super::key::tiling;
use super::{GroundKey, detail, marks};
use crate::ground::Window;
use crate::local::TerrainChunk;
use crate::local::terrain::{HAIR, RIM, Relief};
use crate::terrain::{Area, CELL_SAMPLES, Heights};
use crate::{Ground, Terrain};

/// A square of the terrain after edits. Where there are none, it shares the terrain's chunk.
#[derive(Clone)]
pub struct GroundChunk {
    #[doc(hidden)]
    pub key: GroundKey,
    bounds: Rect,
    /// `None` below level of detail 0.
    generated: Option<Arc<TerrainChunk>>,
    /// `None` if edits leave its heights and normals as they are.
    edited: Option<Relief>,
    /// Each is empty if it has none.
    marks: Vec<[u8; 4]>,
    pub(super) holes: Vec<bool>,
    /// `None` if no edit reaches into it.
    pub(super) ground: Option<Arc<Ground>>,
}

impl GroundChunk {
    /// For a layer that has `ground` as a provider: the height at a position within its padding, as
    /// [`Ground::height_at`] gives it.
    pub fn read_height<T: 'static>(
        context: &Context<T>,
        ground: LayerId<Self>,
        position: Point,
    ) -> Result<f32, ChunkError> {
        let mut found = context.chunks(ground, Rect::around(position, HAIR))?;
        let found = found.next().ok_or(ChunkError::BadArea)?;
        let (chunk, position) = (found.value, position - found.offset);
        let edited = chunk.ground.as_ref().and_then(|it| it.edited_height(position, None));
        let generated = || Some(chunk.generated.as_ref()?.height_at(position - chunk.bounds.min));
        edited.or_else(generated).ok_or(ChunkError::BadArea)
    }

    /// Its area in world positions.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// [`TerrainChunk::SIDE`] each way, row by row.
    pub fn heights(&self) -> &[f32] {
        self.either(|it| &it.heights, |it| &it.heights)
    }

    pub(super) fn generate(
        ground: &Arc<Ground>,
        key: GroundKey,
        generated: Option<Arc<TerrainChunk>>,
    ) -> Self {
        let (terrain, bounds) =
            (ground.map().terrain(), tiling(ground.map().terrain(), key.lod).bounds(key.coord));
        let first =
            IVec2::new(key.coord.x as i32, Terrain::clamp_row(key.coord.z, key.lod.max(0) as u32))
                * CELL_SAMPLES;
        let level = ground.lattice.terrain_level.saturating_add_signed(key.lod);
        let window =
            Window { area: Area { min: first, max: first + CELL_SAMPLES }.closed(), level };
        let is_reached = ground.is_edited_in(bounds.grown(rim(terrain, key.lod)));
        let (marks, holes, ground) = (Vec::new(), Vec::new(), is_reached.then(|| ground.clone()));
        let mut chunk = Self { key, bounds, generated, edited: None, marks, holes, ground };
        if let Some(ground) = chunk.ground.clone() {
            chunk.shape(&ground, window);
        }
        chunk
    }

    pub(super) fn of_relief(key: GroundKey, bounds: Rect, relief: Relief) -> Self {
        let (marks, holes) = (Vec::new(), Vec::new());
        Self { key, bounds, generated: None, edited: Some(relief), marks, holes, ground: None }
    }

    fn shape(&mut self, ground: &Ground, window: Window) {
        let wide = Window { area: window.area.grown(RIM as i32), ..window };
        if self.key.lod > 0 && !ground.touches(wide) {
            return;
        }
        let generated = ground.generate(wide);
        let mut sheet = ground.shape(wide, &generated);
        if self.key.lod < 0 {
            self.edited = Some(detail::relief(ground, &sheet, &generated, window));
        } else if sheet.heights != generated {
            let height = |sample| sheet.heights[wide.area.index(wide.area.min + sample)];
            let spacing = ground.spacing() * f64::from(1 << window.level);
            self.edited =
                Some(Relief::of(&Heights::from_fn(wide.area.size(), height), spacing as f32));
        }
        if self.key.lod == 0 {
            marks::average(ground, &mut sheet);
        }
        marks::note_shores(&mut sheet, &generated);
        (self.marks, self.holes) = marks::pictures(&sheet, window.area);
    }

    fn either<T>(&self, edited: fn(&Relief) -> &[T], generated: fn(&TerrainChunk) -> &[T]) -> &[T] {
        let generated = || self.generated.as_deref().map(generated);
        self.edited.as_ref().map(edited).or_else(generated).unwrap_or_default()
    }

    pub(crate) fn is_reached_by_edits(&self) -> bool {
        self.ground.is_some()
    }

    pub(super) fn own_bytes(&self) -> usize {
        let edited = self.edited.as_ref().map_or(0, |it| 2 * size_of_val(&*it.heights));
        size_of::<Self>() + edited + size_of_val(&*self.marks) + self.holes.len()
    }
}

/// What the addon draws with.
#[doc(hidden)]
impl GroundChunk {
    pub fn unedited(chunk: Arc<TerrainChunk>) -> Self {
        let key = GroundKey { lod: chunk.key.lod() as i32, coord: chunk.key.coord() };
        let (bounds, marks, holes) = (chunk.bounds, Vec::new(), Vec::new());
        Self { key, bounds, generated: Some(chunk), edited: None, marks, holes, ground: None }
    }

    pub fn normals(&self) -> &[[u8; 4]] {
        self.either(|it| &it.normals, |it| &it.normals)
    }

    /// The lowest and the highest height, or nothing for a chunk of detail that has no edits.
    pub fn height_range(&self) -> &[f32] {
        self.either(|it| &it.range, |it| &it.height_range)
    }

    /// [`MARK_PLANES`](super::MARK_PLANES) pictures, one below the other, as `marks.gdshaderinc` reads them.
    pub fn marks(&self) -> &[[u8; 4]] {
        &self.marks
    }

    pub fn looks_like(&self, earlier: &Self) -> bool {
        self.edited == earlier.edited && self.marks == earlier.marks && self.holes == earlier.holes
    }
}

/// Metres past its edges from which an edit changes a chunk. Detail goes as far as the normals of
/// the terrain's own samples are changed, so that its shading meets theirs.
pub(super) fn rim(terrain: &Terrain, lod: i32) -> f64 {
    (RIM << lod.max(0)) as f64 * terrain.spacing()
}
