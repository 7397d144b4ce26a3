use std::sync::Arc;

use godot::classes::image::Format;
use godot::classes::{Gradient, Image};
use godot::prelude::*;
use portolan_world::{Error, Globe, Map, Sprite, SpriteSettings};

use crate::globe::PortolanGlobe;
use crate::map::PortolanMap;
use crate::support::convert::{narrow, widen};
use crate::support::reals::{singles, vector3};
use crate::support::resources::setters;
use crate::support::task::{PortolanTask, Watch};

/// The gradient is read at this many places.
const BAND_COUNT: u16 = 512;

/// A round 2D picture of a planet, from noise and bands of colour, or from a map or a globe. A
/// `PortolanPlanetSprite` shows it.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanSpriteSettings {
    /// Decides the ground and the clouds.
    #[export]
    #[var(set)]
    seed: i64,
    /// Pixels along a side.
    #[export(range = (8.0, 2048.0, suffix = "px"))]
    #[var(set)]
    size: i64,
    /// Frames in one turn, with at most 2²⁶ pixels in all.
    #[export(range = (1.0, 1024.0))]
    #[var(set)]
    frame_count: i64,
    /// Colours from the lowest ground to the highest. An offset is a share of the planet. Null means
    /// seas and green land.
    #[export_group(name = "Ground")]
    #[export]
    #[var(set)]
    bands: Option<Gd<Gradient>>,
    /// The share of the planet that is level, as a sea is.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    sea_level: f64,
    /// Waves of the broadest noise, once around.
    #[export(range = (1.0, 64.0, 0.1))]
    #[var(set)]
    waves: f64,
    /// More give finer detail.
    #[export(range = (1.0, 10.0))]
    #[var(set)]
    octaves: i64,
    /// Draws the noise out along the equator, as on a gas giant.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    stripes: f64,
    /// The strength of the hill shading.
    #[export(range = (0.0, 4.0, 0.01))]
    #[var(set)]
    relief: f64,
    /// The share that clouds cover.
    #[export_group(name = "Sky")]
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    clouds: f64,
    /// The air along the edge. Its alpha is its strength.
    #[export]
    #[var(set)]
    air: Color,
    /// Toward the light: right, up, and out of the picture.
    #[export]
    #[var(set)]
    light: Vector3,
    /// The light on the night side. At 1 there is no shading.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    ambient: f64,
    /// How far the axis leans to the right.
    #[export(range = (-180.0, 180.0, 0.1, suffix = "°"))]
    #[var(set)]
    tilt: f64,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanSpriteSettings {
    fn init(base: Base<Resource>) -> Self {
        let defaults = SpriteSettings::default();
        let [red, green, blue, alpha] = defaults.air;
        Self {
            seed: defaults.seed,
            size: defaults.size.into(),
            frame_count: defaults.frame_count.into(),
            bands: None,
            sea_level: widen(defaults.sea_level),
            waves: widen(defaults.waves),
            octaves: defaults.octaves.into(),
            stripes: widen(defaults.stripes),
            relief: widen(defaults.relief),
            clouds: widen(defaults.clouds),
            air: Color::from_rgba(red, green, blue, alpha),
            light: vector3(defaults.light),
            ambient: widen(defaults.ambient),
            tilt: widen(defaults.tilt),
            base,
        }
    }
}

enum Source {
    Noise,
    Map(Arc<Map>),
    Globe(Arc<Globe>),
}

#[godot_api(secondary)]
impl PortolanSpriteSettings {
    /// The frames of one turn, and waits for them. `source` is a `PortolanMap` or a `PortolanGlobe`
    /// to draw in its natural colours, or null for noise. On failure it logs the cause and gives none.
    #[func]
    fn render(&self, source: Option<Gd<RefCounted>>) -> Array<Gd<Image>> {
        let result = self.start(source).map(|mut task| task.bind_mut().get_result());
        result.and_then(|it| it.try_to().ok()).unwrap_or_default()
    }

    /// The same in the background, with progress, and a way to cancel.
    #[func]
    fn start(&self, source: Option<Gd<RefCounted>>) -> Option<Gd<PortolanTask>> {
        let (settings, source) = (self.load(), source.map_or(Some(Source::Noise), source_of)?);
        settings.validate().inspect_err(report).ok()?;
        let work = move |watch: &Watch| {
            let sprite = match source {
                Source::Noise => Sprite::of_noise(&settings),
                Source::Map(map) => Sprite::of_map(&settings, &map),
                Source::Globe(globe) => Sprite::of_globe(&settings, &globe),
            }?;
            let count = settings.frame_count as usize;
            let frames = (0..count).take_while(|_| !watch.interrupt.is_raised());
            let frames = frames.inspect(|&it| watch.begin("frames", it as f32 / count as f32));
            Ok((settings.size, frames.map(|index| sprite.frame(index)).collect::<Vec<_>>()))
        };
        Some(PortolanTask::start_watched(work, |made: Result<_, Error>| {
            let (side, frames) = made.inspect_err(report).unwrap_or_default();
            let image = |it: &Vec<[u8; 4]>| {
                Image::create_from_data(side, side, false, Format::RGBA8, &it.as_flattened().into())
            };
            frames.iter().filter_map(image).collect::<Array<Gd<Image>>>()
        }))
    }
}

impl PortolanSpriteSettings {
    fn load(&self) -> SpriteSettings {
        let mut settings = SpriteSettings::default();
        if let Some(mut bands) = self.bands.clone() {
            let colors = (0..BAND_COUNT)
                .map(|it| bands.sample((f32::from(it) + 0.5) / f32::from(BAND_COUNT)));
            settings.bands = colors.map(|color| [color.r, color.g, color.b]).collect();
        }
        settings.seed = self.seed;
        settings.size = narrow(self.size);
        settings.frame_count = narrow(self.frame_count);
        settings.sea_level = self.sea_level as f32;
        settings.waves = self.waves as f32;
        settings.octaves = narrow(self.octaves);
        settings.stripes = self.stripes as f32;
        settings.relief = self.relief as f32;
        settings.clouds = self.clouds as f32;
        settings.air = [self.air.r, self.air.g, self.air.b, self.air.a];
        settings.light = singles(self.light.to_array());
        settings.ambient = self.ambient as f32;
        settings.tilt = self.tilt as f32;
        settings
    }
}

fn source_of(source: Gd<RefCounted>) -> Option<Source> {
    let map = source.try_cast::<PortolanMap>().map(|it| Source::Map(it.bind().map.clone()));
    let either = map.or_else(|it| {
        it.try_cast::<PortolanGlobe>().map(|it| Source::Globe(it.bind().globe.clone()))
    });
    let refuse = |other: &Gd<RefCounted>| {
        godot_error!(
            "PortolanSpriteSettings: the source is a {}, but must be a PortolanMap, a PortolanGlobe or null",
            other.get_class()
        );
    };
    either.inspect_err(refuse).ok()
}

fn report(error: &Error) {
    godot_error!("PortolanSpriteSettings: {error}");
}

setters! {
    PortolanSpriteSettings:
    set_seed(seed: i64),
    set_size(size: i64),
    set_frame_count(frame_count: i64),
    set_sea_level(sea_level: f64),
    set_waves(waves: f64),
    set_octaves(octaves: i64),
    set_stripes(stripes: f64),
    set_relief(relief: f64),
    set_clouds(clouds: f64),
    set_air(air: Color),
    set_light(light: Vector3),
    set_ambient(ambient: f64),
    set_tilt(tilt: f64);
    set_bands(bands: Gradient)
}
