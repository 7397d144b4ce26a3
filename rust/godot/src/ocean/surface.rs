use std::sync::Arc;

use godot::classes::Image;
use godot::classes::image::Format;
use godot::prelude::*;
use portolan_layers::{Point, Rect};
use portolan_world::addon::SeaBed;
use portolan_world::{Ground, Hull, Sea, Surface};

use super::waves::PortolanWaves;
use crate::map::PortolanMap;
use crate::support::convert::float_image;
use crate::support::convert::{narrow, usable};
use crate::support::reals::{singles, vector3};
use crate::support::task::PortolanTask;

/// Waves on a map, where they feel shallows and ice. It takes world positions and seconds, and
/// needs no world. `PortolanSea` has the same queries for scene positions.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanSeaSurface {
    sea: Sea,
    ground: Arc<Ground>,
    waves: Gd<PortolanWaves>,
}

#[godot_api]
impl PortolanSeaSurface {
    /// Sets the waves' `circumference` to the map's, and follows later changes to their wind.
    #[func]
    fn create(map: Option<Gd<PortolanMap>>, waves: Option<Gd<PortolanWaves>>) -> Option<Gd<Self>> {
        let Some((map, waves)) = map.zip(waves) else {
            godot_error!("PortolanSeaSurface.create: pass a map and waves, and neither as null");
            return None;
        };
        Some(Self::over(Arc::new(Ground::new(map.bind().map.clone())), waves))
    }

    /// How far the water that rests at `x` and `z` has moved.
    #[func]
    fn get_displacement(&mut self, x: f64, z: f64, time: f64) -> Vector3 {
        usable("PortolanSeaSurface.get_displacement", x, z, time).map_or(Vector3::ZERO, |at| {
            vector3(self.sea.displacement(&self.waves.bind().waves, at, time))
        })
    }

    /// The height of the sea over `x` and `z`. Under land it is 0.
    #[func]
    fn get_height(&mut self, x: f64, z: f64, time: f64) -> f32 {
        self.surface("PortolanSeaSurface.get_height", x, z, time).map_or(0.0, |it| it.height)
    }

    /// The normal of the sea over `x` and `z`.
    #[func]
    fn get_normal(&mut self, x: f64, z: f64, time: f64) -> Vector3 {
        self.surface("PortolanSeaSurface.get_normal", x, z, time)
            .map_or(Vector3::UP, |it| vector3(it.normal))
    }

    /// How fast the water over `x` and `z` moves, in metres a second.
    #[func]
    fn get_velocity(&mut self, x: f64, z: f64, time: f64) -> Vector3 {
        self.surface("PortolanSeaSurface.get_velocity", x, z, time)
            .map_or(Vector3::ZERO, |it| vector3(it.velocity))
    }

    /// How a box lies in the sea, a lake or a river. Its middle is at `x`, `y` and `z`, and the
    /// columns of `edges` are its edges. The waterline is blurred over `blur` metres.
    #[func]
    fn get_immersion(
        &mut self,
        x: f64,
        y: f32,
        z: f64,
        time: f64,
        edges: Basis,
        blur: f32,
    ) -> Option<Gd<PortolanImmersion>> {
        let position = usable("PortolanSeaSurface.get_immersion", x, z, time)?;
        let hull = Hull {
            position,
            height: y,
            edges: edges.to_cols().map(|it| singles(it.to_array())),
            blur,
        };
        let immersion = self.sea.immersion(&self.waves.bind().waves, &hull, time);
        let center = vector3(immersion.center);
        if !center.is_finite() {
            godot_error!("PortolanSeaSurface.get_immersion: y and edges must be finite");
            return None;
        }
        Some(Gd::from_object(PortolanImmersion {
            share: immersion.share,
            center,
            normal: vector3(immersion.surface.normal),
            velocity: vector3(immersion.surface.velocity),
        }))
    }

    /// The ground around `x` and `z` at a level of detail of up to 7, for a shader.
    #[func]
    fn _get_bed(&self, x: f64, z: f64, lod: i64) -> Option<Gd<PortolanSeaBed>> {
        Some(PortolanSeaBed::wrap(self.survey("PortolanSeaSurface._get_bed", x, z, lod)?()))
    }

    /// Whether an edit may reach within `reach` of `x` and `z`.
    #[func]
    fn _is_edited_near(&self, x: f64, z: f64, reach: f64) -> bool {
        self.ground.is_edited_in(Rect::around(Point::new(x, z), reach))
    }

    /// Starts on a bed again after an edit. The result is null if that has left the sea as it was.
    #[func]
    fn _restart_bed(&self, bed: Option<Gd<PortolanSeaBed>>) -> Option<Gd<PortolanTask>> {
        let (old, ground) = (bed?.bind().bed.clone(), self.ground.clone());
        Some(PortolanTask::start(
            move || old.successor(&ground),
            |new| new.map(PortolanSeaBed::wrap),
        ))
    }

    /// The same as `_get_bed` in the background.
    #[func]
    fn _start_bed(&self, x: f64, z: f64, lod: i64) -> Option<Gd<PortolanTask>> {
        let survey = self.survey("PortolanSeaSurface._start_bed", x, z, lod)?;
        Some(PortolanTask::start(survey, PortolanSeaBed::wrap))
    }
}

impl PortolanSeaSurface {
    pub fn over(ground: Arc<Ground>, mut waves: Gd<PortolanWaves>) -> Gd<Self> {
        waves.bind_mut().set_circumference(ground.map().terrain().circumference());
        Gd::from_object(Self { sea: Sea::over(ground.clone()), ground, waves })
    }

    pub fn is_over(&self, ground: &Arc<Ground>) -> bool {
        Arc::ptr_eq(&self.ground, ground)
    }

    fn survey(
        &self,
        method: &str,
        x: f64,
        z: f64,
        lod: i64,
    ) -> Option<impl FnOnce() -> SeaBed + Send + use<>> {
        let (middle, ground) = (usable(method, x, z, 0.0)?, self.ground.clone());
        Some(move || SeaBed::around(&ground, middle, narrow(lod)))
    }

    fn surface(&mut self, method: &str, x: f64, z: f64, time: f64) -> Option<Surface> {
        Some(self.sea.surface(&self.waves.bind().waves, usable(method, x, z, time)?, time))
    }
}

/// How a box lies in the water.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanImmersion {
    /// The share of its volume that is under water, from 0 to 1.
    #[var(no_set)]
    share: f32,
    /// The middle of that part, from the middle of the box.
    #[var(no_set)]
    center: Vector3,
    /// The water's normal, averaged over the box.
    #[var(no_set)]
    normal: Vector3,
    /// The water's velocity, averaged over the box.
    #[var(no_set)]
    velocity: Vector3,
}

/// A square of the ground's heights.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanSeaBed {
    /// 129 by 129, in `Image.FORMAT_RF`. Near edits there is green too, which is 1 where land has been dug.
    #[var(no_set)]
    heights: Option<Gd<Image>>,
    /// The world x of the first height.
    #[var(no_set)]
    x: f64,
    /// The world z of the first height.
    #[var(no_set)]
    z: f64,
    /// Metres between heights.
    #[var(no_set)]
    spacing: f64,
    bed: Arc<SeaBed>,
}

impl PortolanSeaBed {
    fn wrap(bed: SeaBed) -> Gd<Self> {
        let side = SeaBed::SIDE as i32;
        let with_dug = || {
            let pixels = Vec::from_iter(
                bed.heights.iter().zip(&bed.dug).map(|(&height, &dug)| [height, dug.into()]),
            );
            Image::create_from_data(
                side,
                side,
                false,
                Format::RGF,
                &bytemuck::cast_slice::<_, u8>(&pixels).into(),
            )
        };
        Gd::from_object(Self {
            heights: if bed.dug.is_empty() {
                float_image(Vector2i::splat(side), &bed.heights)
            } else {
                with_dug()
            },
            x: bed.corner.x,
            z: bed.corner.z,
            spacing: bed.spacing,
            bed: Arc::new(bed),
        })
    }
}
