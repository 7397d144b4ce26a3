use glam::{Vec2, Vec3};

/// Copies of one mesh, as the buffer of a Godot `MultiMesh`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Batch {
    /// For each copy: the three rows of its transform; a colour, white but for impostors; and how much
    /// higher than the one before each of the terrain's next four levels of detail is under it.
    pub buffer: Vec<f32>,
    /// The number of copies.
    pub count: usize,
    /// The least and the greatest corner of a box around their origins.
    pub bounds: [[f32; 3]; 2],
}

impl Batch {
    pub(super) const EMPTY: Self =
        Self { buffer: Vec::new(), count: 0, bounds: [[f32::MAX; 3], [f32::MIN; 3]] };

    /// Without a colour, the Compatibility renderer tints copies with whatever is in its memory.
    pub(super) const WHITE: [f32; 4] = [1.0; 4];

    /// `facing` is where the mesh's +Z points, of length 1.
    pub(super) fn push(
        &mut self,
        position: [f32; 3],
        facing: Vec2,
        scale: Vec3,
        extras: [[f32; 4]; 2],
    ) {
        let ([x, y, z], Vec2 { x: sin, y: cos }) = (position, facing);
        let rows = [
            [cos * scale.x, 0.0, sin * scale.z, x],
            [0.0, scale.y, 0.0, y],
            [-sin * scale.x, 0.0, cos * scale.z, z],
        ];
        self.buffer.extend_from_slice(rows.as_flattened());
        self.buffer.extend_from_slice(extras.as_flattened());
        self.count += 1;
        let [min, max] = self.bounds.map(Vec3::from);
        self.bounds = [min.min(position.into()).into(), max.max(position.into()).into()];
    }
}
