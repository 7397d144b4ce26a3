//! A planet's colours as seen from far above, in sRGB.

use glam::Vec3;

use crate::math::curve::smoothstep;

/// Each biome's colour as seen from far above, in the order of the legend of the field "biome".
pub const BIOME_COLORS: [[u8; 3]; 18] = [
    [36, 84, 140],
    [44, 102, 48],
    [72, 123, 54],
    [160, 160, 82],
    [76, 130, 69],
    [98, 147, 74],
    [85, 132, 76],
    [69, 114, 75],
    [72, 106, 80],
    [107, 130, 87],
    [127, 138, 94],
    [164, 157, 99],
    [194, 179, 116],
    [165, 172, 108],
    [156, 155, 130],
    [230, 200, 142],
    [199, 181, 144],
    [228, 233, 236],
];
const SHALLOWS: Vec3 = Vec3::new(0.22, 0.56, 0.66);
const SHELF: Vec3 = Vec3::new(0.1, 0.35, 0.58);
const ABYSS: Vec3 = Vec3::new(0.04, 0.16, 0.38);
const ROCK: Vec3 = Vec3::new(0.52, 0.46, 0.4);
const SNOW: Vec3 = Vec3::new(0.92, 0.95, 0.97);

/// `height` and `snow_line` are real metres, and `ice` is the winter's cover of the sea.
pub(crate) fn natural(height: f32, biome: f32, snow_line: f32, ice: f32) -> Vec3 {
    if height < 0.0 {
        let shelf = SHALLOWS.lerp(SHELF, smoothstep(0.0, 700.0, -height));
        let water = shelf.lerp(ABYSS, smoothstep(300.0, 5200.0, -height));
        return water.lerp(SNOW * 0.96, smoothstep(0.55, 0.8, ice));
    }
    let plants = Vec3::from(BIOME_COLORS[biome as usize].map(f32::from)) / 255.0;
    let ground = plants.lerp(ROCK, 0.8 * smoothstep(1200.0, 4200.0, height));
    ground.lerp(SNOW, smoothstep(-200.0, 200.0, height - snow_line))
}
