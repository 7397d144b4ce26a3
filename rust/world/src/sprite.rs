//! Round pictures of planets. A pixel's distance from the
//! middle of the disc is the sine of its arc along the sphere.

use glam::{DVec3, Mat3, Vec2, Vec3, Vec4};
use portolan_layers::Workers;
use rayon::prelude::*;

use crate::error::check;
use crate::math::curve::{smoothstep, through};
use crate::math::grid::{Grid, Shape, bilinear};
use crate::math::noise::{Fractal, Spot};
use crate::math::random::Seed;
use crate::math::sphere;
use crate::{Error, Globe, Map, palette};

const MAX_PIXELS: i64 = 1 << 26;
/// Texels once around the planet, for each pixel of the sprite's side, and at the most.
const TEXELS: (usize, usize) = (3, 2048);
/// Where a pixel is sampled.
const SAMPLES: [Vec2; 4] = [
    Vec2::new(0.375, 0.125),
    Vec2::new(0.875, 0.375),
    Vec2::new(0.625, 0.875),
    Vec2::new(0.125, 0.625),
];
/// The share of the radius that the highest ground would rise, for its shading.
const RELIEF: f32 = 0.06;
const HIGHEST_METRES: f32 = 6300.0;
/// Seas and green land, each colour with its percent of the planet.
const EARTH_BANDS: [(usize, [f32; 3]); 9] = [
    (36, [0.07, 0.2, 0.46]),
    (16, [0.09, 0.28, 0.55]),
    (8, [0.16, 0.46, 0.66]),
    (2, [0.8, 0.74, 0.52]),
    (14, [0.36, 0.56, 0.25]),
    (13, [0.22, 0.44, 0.22]),
    (6, [0.46, 0.47, 0.3]),
    (3, [0.52, 0.46, 0.4]),
    (2, [0.93, 0.95, 0.97]),
];

/// All that a sprite depends on, beside any map or globe. Start from `SpriteSettings::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpriteSettings {
    /// Decides the ground and the clouds.
    pub seed: i64,
    /// Pixels along a side, 8 to 2048.
    pub size: i32,
    /// Frames in one turn, 1 to 1024, with at most 2²⁶ pixels in all.
    pub frame_count: i32,
    /// sRGB colours from the lowest ground to the highest, each for an equal share of the planet.
    pub bands: Vec<[f32; 3]>,
    /// The share of the planet that is level, as a sea is, 0 to 1.
    pub sea_level: f32,
    /// Waves of the broadest noise once around, 1 to 64.
    pub waves: f32,
    /// Octaves of noise, 1 to 10.
    pub octaves: i32,
    /// Draws the noise out into stripes along the equator, 0 to 1.
    pub stripes: f32,
    /// The strength of hill shading, 0 to 4.
    pub relief: f32,
    /// The share that clouds cover, 0 to 1.
    pub clouds: f32,
    /// Toward the light: right, up, and out of the picture.
    pub light: [f32; 3],
    /// The light on the night side, 0 to 1.
    pub ambient: f32,
    /// The colour of the air along the edge, with its strength.
    pub air: [f32; 4],
    /// Degrees by which the axis leans to the right, -180 to 180.
    pub tilt: f32,
}

impl Default for SpriteSettings {
    fn default() -> Self {
        Self {
            seed: 0,
            size: 256,
            frame_count: 1,
            bands: EARTH_BANDS.iter().flat_map(|&(percent, color)| vec![color; percent]).collect(),
            sea_level: 0.6,
            waves: 7.0,
            octaves: 6,
            stripes: 0.0,
            relief: 1.0,
            clouds: 0.25,
            light: [-0.6, 0.4, 0.7],
            ambient: 0.12,
            air: [0.45, 0.7, 1.0, 0.7],
            tilt: 18.0,
        }
    }
}

impl SpriteSettings {
    /// Finds the first setting that is outside its range.
    pub fn validate(&self) -> Result<(), Error> {
        check("size", self.size, 8..=2048)?;
        let most_frames = (MAX_PIXELS / i64::from(self.size).pow(2)).min(1024);
        check("frame_count, at this size,", self.frame_count.into(), 1..=most_frames)?;
        check("the number of bands", self.bands.len(), 1..=65_536)?;
        check("sea_level", self.sea_level, 0.0..=1.0)?;
        check("waves", self.waves, 1.0..=64.0)?;
        check("octaves", self.octaves, 1..=10)?;
        check("stripes", self.stripes, 0.0..=1.0)?;
        check("relief", self.relief, 0.0..=4.0)?;
        check("clouds", self.clouds, 0.0..=1.0)?;
        check("the length of light", Vec3::from(self.light).length(), 1e-6..=1e6)?;
        check("ambient", self.ambient, 0.0..=1.0)?;
        check("tilt", self.tilt, -180.0..=180.0)
    }
}

/// A planet's surface, ready to be drawn at any turn.
pub struct Sprite {
    settings: SpriteSettings,
    /// The colour in sRGB, and the cloud over it.
    colors: Grid<Vec4>,
    /// The ground's, or the sea's.
    normals: Grid<Vec3>,
    workers: Workers,
}

impl Sprite {
    /// From noise and the settings' bands.
    pub fn of_noise(settings: &SpriteSettings) -> Result<Self, Error> {
        Self::new(settings, |shape| {
            let seed = Seed::new(settings.seed).named("sprite");
            let ranks = ranked_noise(
                seed,
                shape,
                settings.waves,
                settings.octaves as u32,
                settings.stripes,
            );
            ranks.map(|rank| {
                let band =
                    ((rank * settings.bands.len() as f32) as usize).min(settings.bands.len() - 1);
                let rise = (rank - settings.sea_level).max(0.0) / (1.001 - settings.sea_level);
                Vec3::from(settings.bands[band]).extend(0.6 * rise * rise)
            })
        })
    }

    /// In a flat map's natural colours.
    pub fn of_map(settings: &SpriteSettings, map: &Map) -> Result<Self, Error> {
        let [heights, biome, snow, ice] =
            ["elevation", "biome", "snow_line", "ice"].map(|it| map.grid(it));
        let real = map.height_scale().recip();
        let ground = |at| {
            let color = palette::natural(heights[at] * real, biome[at], snow[at] * real, ice[at]);
            color.extend(heights[at].max(0.0) * real / HIGHEST_METRES)
        };
        Self::new(settings, |shape| {
            let stretch = size_of(heights.shape) / size_of(shape);
            Grid::from_places(shape, |place| {
                let place = (place.as_vec2() + 0.5) * stretch - 0.5;
                bilinear(place, |corner| ground(heights.shape.clamped_index(corner)))
            })
        })
    }

    /// In a globe's natural colours.
    pub fn of_globe(settings: &SpriteSettings, globe: &Globe) -> Result<Self, Error> {
        let (colors, heights) = (globe.colors(), globe.grid("elevation"));
        let ground = |tile: usize| colors[tile].extend(heights[tile].max(0.0) / HIGHEST_METRES);
        Self::new(settings, |shape| {
            Grid::from_fn(shape, |index| {
                let blend = globe.tiles().blend(sphere::direction_in(shape, index));
                blend.shares().iter().map(|&(tile, share)| ground(tile) * share).sum()
            })
        })
    }

    /// One frame as rows of sRGB and straight alpha. The frames are evenly spaced around one turn
    /// to the east, so the one after the last is the first.
    pub fn frame(&self, index: usize) -> Vec<[u8; 4]> {
        let (side, count) = (self.settings.size as usize, self.settings.frame_count as usize);
        let turn = -std::f32::consts::TAU * (index % count) as f32 / count as f32;
        let to_planet =
            rotation(Vec3::Y, turn) * rotation(Vec3::Z, self.settings.tilt.to_radians());
        // A pixel is left clear all round, so that filtering never cuts the disc.
        let radius = side as f32 / 2.0 - 1.0;
        let pixel = |index: usize| {
            let corner =
                Vec2::new((index % side) as f32, (index / side) as f32) - side as f32 / 2.0;
            let shade = |offset: &Vec2| self.shade((corner + *offset) / radius, to_planet);
            let color = SAMPLES.iter().map(shade).sum::<Vec3>() / SAMPLES.len() as f32;
            let cover = radius + 0.5 - (corner + 0.5).length();
            color.extend(cover).to_array().map(|it| (it.clamp(0.0, 1.0) * 255.0 + 0.5) as u8)
        };
        self.workers
            .run(|| (0..side * side).into_par_iter().with_min_len(1024).map(pixel).collect())
    }

    /// `ground` gives colours, each with a height from 0 to 1.
    fn new(
        settings: &SpriteSettings,
        ground: impl FnOnce(Shape) -> Grid<Vec4> + Send,
    ) -> Result<Self, Error> {
        settings.validate()?;
        let height = (settings.size as usize * TEXELS.0).min(TEXELS.1) / 2;
        let (shape, workers) = (Shape::new(2 * height, height), Workers::new(0)?);
        let (colors, normals) = workers.run(|| {
            let (ground, clouds) = (ground(shape), clouds(settings, shape));
            let colors = Grid::from_fn(shape, |index| ground[index].with_w(clouds[index]));
            (colors, normals(&ground.map(|it| it.w * RELIEF * settings.relief)))
        });
        Ok(Self { settings: settings.clone(), colors, normals, workers })
    }

    /// Past the disc it is the colour of the edge, so that filtering brings no dark fringe.
    fn shade(&self, on_disc: Vec2, to_planet: Mat3) -> Vec3 {
        let on_disc = on_disc.clamp_length_max(0.999);
        let facing = (1.0 - on_disc.length_squared()).sqrt();
        let up = to_planet * Vec3::new(on_disc.x, -on_disc.y, facing);
        let place = sphere::share_of(up.as_dvec3()) * size_of(self.colors.shape) - 0.5;
        let texel = bilinear(place, |at| self.colors.at(at));
        let normal = bilinear(place, |at| self.normals.at(at)).lerp(up, texel.w);

        let SpriteSettings { light, ambient, air, .. } = self.settings;
        let (light, air) = (to_planet * Vec3::from(light).normalize(), Vec4::from(air));
        let day = smoothstep(-0.12, 0.3, up.dot(light));
        // A root, since the colours are sRGB.
        let lit = (0.08 + normal.dot(light)).max(0.0).sqrt() * day;
        let haze = air.w * (1.0 - facing) * (1.0 - facing);
        let ground = texel.truncate().lerp(Vec3::ONE, texel.w) * (ambient + (1.0 - ambient) * lit);
        ground.lerp(
            air.truncate() * (ambient + (1.0 - ambient) * smoothstep(-0.4, 0.5, up.dot(light))),
            haze,
        )
    }
}

fn size_of(shape: Shape) -> Vec2 {
    Vec2::new(shape.width as f32, shape.height as f32)
}

/// Glam's own would use the platform's sine.
fn rotation(axis: Vec3, radians: f32) -> Mat3 {
    let (sin, cos) = libm::sincosf(radians);
    let turned = |it: Vec3| it * cos + axis.cross(it) * sin + axis * axis.dot(it) * (1.0 - cos);
    Mat3::from_cols(turned(Vec3::X), turned(Vec3::Y), turned(Vec3::Z))
}

/// For each texel, the share of the sphere where the noise is lower.
fn ranked_noise(seed: Seed, shape: Shape, waves: f32, octaves: u32, stripes: f32) -> Grid<f32> {
    let (noise, warp) = (
        Fractal::new(seed, waves, octaves, 0.55),
        Fractal::new(seed.named("warp"), 2.0 * waves, 2, 0.5),
    );
    let stretch = DVec3::new(0.12, 3.0, 0.12) * f64::from(stripes) + f64::from(1.0 - stripes);
    let at = |direction: DVec3| {
        let swirl = f64::from(warp.at(Spot::on_sphere(direction)) * (0.5 - 0.25 * stripes) / waves);
        noise.at(Spot::on_sphere((direction + DVec3::new(1.0, 1.0, -1.0) * swirl) * stretch))
    };
    let mut random = seed.stream();
    let mut sample: Vec<_> = (0..4096).map(|_| at(sphere::random_direction(&mut random))).collect();
    sample.sort_unstable_by(f32::total_cmp);
    let (first, last) = ((sample[0] - 0.2, 0.0), (sample[sample.len() - 1] + 0.2, 1.0));
    let inner = (1..64).map(|step| (sample[step * 64], step as f32 / 64.0));
    let ranks: Vec<_> = [first].into_iter().chain(inner).chain([last]).collect();
    Grid::from_fn(shape, |index| through(&ranks, at(sphere::direction_in(shape, index))))
}

fn clouds(settings: &SpriteSettings, shape: Shape) -> Grid<f32> {
    if settings.clouds == 0.0 {
        return Grid::filled(shape, 0.0);
    }
    let ranks = ranked_noise(Seed::new(settings.seed).named("clouds"), shape, 16.0, 5, 0.35);
    let edge = 1.0 - settings.clouds;
    ranks.map(|rank| {
        0.92 * smoothstep(edge - 0.4 * settings.clouds, edge + 0.8 * settings.clouds, rank)
    })
}

/// `heights` are shares of the radius.
fn normals(heights: &Grid<f32>) -> Grid<Vec3> {
    let texels_per_radian = heights.shape.width as f32 / std::f32::consts::TAU;
    Grid::from_fn(heights.shape, |index| {
        let up = sphere::direction_in(heights.shape, index);
        let circle = (1.0 - up.y * up.y).sqrt().max(0.05) as f32;
        let slope = heights.gradient(heights.shape.place(index)) * texels_per_radian
            / Vec2::new(circle, 1.0);
        (up - sphere::Compass::at(up).lift(slope)).normalize().as_vec3()
    })
}
