//! Between Rust's values and Godot's.

use godot::classes::Image;
use godot::classes::image::Format;
use godot::classes::mesh::ArrayType;
use godot::prelude::*;
use portolan_layers::Rect;
use portolan_world::addon::Batch;
use portolan_world::{Field, Point};

use crate::support::reals::vector3;

/// Metres or seconds. Beyond it, phases would lose their precision.
const MAX_INPUT: f64 = 1e12;

/// For a setting. Widening 0.4 as it is would show as 0.4000000059.
pub fn widen(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(value.into())
}

pub fn narrow(count: i64) -> i32 {
    count.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

pub fn to_vector(point: Point) -> Vector2 {
    Vector2::new(point.x as real, point.z as real)
}

pub fn to_rect(area: Rect) -> Rect2 {
    Rect2::from_position_end(to_vector(area.min), to_vector(area.max))
}

pub fn to_vector3(vector: [f64; 3]) -> Vector3 {
    Vector3::from_array(vector.map(|it| it as real))
}

pub fn indices(indices: impl IntoIterator<Item = usize>) -> PackedInt32Array {
    indices.into_iter().map(|index| index as i32).collect()
}

/// Logs an error that lists the names, if none matches.
pub fn find_field<'a>(
    class: &str,
    kind: &str,
    fields: &'a [Field],
    name: &GString,
) -> Option<&'a Field> {
    let field = fields.iter().find(|field| *name == field.name());
    if field.is_none() {
        let names: Vec<_> = fields.iter().map(Field::name).collect();
        godot_error!("{class}: there is no {kind} \"{name}\"; this one has {}", names.join(", "));
    }
    field
}

pub fn to_size(size: [usize; 2]) -> Vector2i {
    Vector2i::from_array(size.map(|side| side as i32))
}

/// Logs an error for an argument that is null.
pub fn required<T>(method: &str, name: &str, argument: Option<T>) -> Option<T> {
    if argument.is_none() {
        godot_error!("{method}: {name} is null, but is needed");
    }
    argument
}

pub fn float_image(size: Vector2i, values: &[f32]) -> Option<Gd<Image>> {
    let bytes = PackedByteArray::from(bytemuck::cast_slice::<_, u8>(values));
    Image::create_from_data(size.x, size.y, false, Format::RF, &bytes)
}

pub fn packed<T: godot::meta::PackedElement>(values: impl Iterator<Item = T>) -> Variant {
    PackedArray::from(values.collect::<Vec<_>>()).to_variant()
}

/// For `ArrayMesh.add_surface_from_arrays`.
pub fn mesh_arrays<const N: usize>(parts: [(ArrayType, Variant); N]) -> VarArray {
    let mut arrays = VarArray::new();
    arrays.resize(ArrayType::MAX.ord() as usize, &Variant::nil());
    parts.iter().for_each(|(kind, values)| arrays.set(kind.ord() as usize, values));
    arrays
}

pub fn bounds_of(batch: &Batch) -> Aabb {
    let [min, max] = batch.bounds.map(vector3);
    if batch.count == 0 { Aabb::default() } else { Aabb::new(min, max - min) }
}

/// Logs an error for an index that is out of range.
pub fn item<'a, T>(method: &str, items: &'a [T], index: i64) -> Option<&'a T> {
    let item = usize::try_from(index).ok().and_then(|index| items.get(index));
    if item.is_none() {
        godot_error!(
            "{method}: the index is {index}, but must be 0 or more and less than {}",
            items.len()
        );
    }
    item
}

/// Logs an error for a position or a time that waves cannot be worked out for.
pub fn usable(method: &str, x: f64, z: f64, time: f64) -> Option<Point> {
    if [x, z, time].iter().all(|value| value.abs() <= MAX_INPUT) {
        return Some(Point::new(x, z));
    }
    godot_error!(
        "{method}: the position is ({x}, {z}) and the time {time}, but each must be finite and within {MAX_INPUT:e}"
    );
    None
}
