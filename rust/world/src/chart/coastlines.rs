use contour::ContourBuilder;
use glam::Vec2;

use super::room::Area;
use super::survey::{Survey, pixel_of};

/// By marching squares.
pub fn trace(survey: &Survey) -> Vec<Vec<[f32; 2]>> {
    let shape = survey.coast.shape;
    let values: Vec<_> = survey.coast.values.iter().copied().map(f64::from).collect();
    let contours = ContourBuilder::new(shape.width, shape.height, true)
        .lines(&values, &[0.0])
        .expect("there is a value for each sample");
    let chart = Area::new(Vec2::ZERO, survey.hearsay.size);
    let is_shown = |pixel: Vec2| chart.contains(pixel) && survey.hearsay.knows(pixel);

    let mut lines = Vec::new();
    for ring in contours.iter().flat_map(|contour| contour.geometry()) {
        // The contour has its samples in the middles of squares.
        let pixels = ring.coords().map(|at| pixel_of(Vec2::new(at.x as f32, at.y as f32) - 0.5));
        let pixels: Vec<_> = pixels.collect();
        let runs = pixels.split(|&pixel| !is_shown(pixel)).filter(|run| run.len() > 1);
        lines.extend(runs.map(|run| run.iter().map(Vec2::to_array).collect()));
    }
    lines
}
