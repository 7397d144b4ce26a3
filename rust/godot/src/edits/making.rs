//! The methods that make edits.

use godot::classes::Image;
use godot::classes::image::Format;
use godot::prelude::*;
use portolan_layers::Point;
use portolan_world::edits::{Action, Edit, Picture, SURFACE_COUNT, Shape};

use super::PortolanEdits;
use super::area::{PortolanArea, line};

type Area = Option<Gd<PortolanArea>>;
type Outline = Result<(Point, Shape), String>;

#[godot_api(secondary)]
impl PortolanEdits {
    /// Brings the ground within `radius` to `height`. `falloff` is the width of the blend outside
    /// that. A `strength` below 1 takes the ground only that share of the way.
    #[func]
    fn level(
        &mut self,
        x: f64,
        z: f64,
        radius: f32,
        height: f32,
        #[opt(default = 0.0)] falloff: f32,
        #[opt(default = 1.0)] strength: f32,
    ) -> i64 {
        self.make("level", disc(x, z, radius), falloff, Ok(Action::Level { height, strength }))
    }

    /// `level` for any shape.
    #[func]
    fn level_area(
        &mut self,
        area: Area,
        height: f32,
        #[opt(default = 0.0)] falloff: f32,
        #[opt(default = 1.0)] strength: f32,
    ) -> i64 {
        self.make("level_area", outline(area), falloff, Ok(Action::Level { height, strength }))
    }

    /// Adds `metres` to the ground's height. A negative number digs.
    #[func]
    fn raise(
        &mut self,
        x: f64,
        z: f64,
        radius: f32,
        metres: f32,
        #[opt(default = 0.0)] falloff: f32,
    ) -> i64 {
        self.make("raise", disc(x, z, radius), falloff, Ok(Action::Raise { metres }))
    }

    /// `raise` for any shape.
    #[func]
    fn raise_area(&mut self, area: Area, metres: f32, #[opt(default = 0.0)] falloff: f32) -> i64 {
        self.make("raise_area", outline(area), falloff, Ok(Action::Raise { metres }))
    }

    /// Evens out the bumps and edges that are small beside `radius`. Each call goes further.
    #[func]
    fn smooth(
        &mut self,
        x: f64,
        z: f64,
        radius: f32,
        #[opt(default = 0.0)] falloff: f32,
        #[opt(default = 1.0)] strength: f32,
    ) -> i64 {
        self.make("smooth", disc(x, z, radius), falloff, Ok(Action::Smooth { strength }))
    }

    /// `smooth` for any shape.
    #[func]
    fn smooth_area(
        &mut self,
        area: Area,
        #[opt(default = 0.0)] falloff: f32,
        #[opt(default = 1.0)] strength: f32,
    ) -> i64 {
        self.make("smooth_area", outline(area), falloff, Ok(Action::Smooth { strength }))
    }

    /// Adds an image's red channel, times `metres`, to the heights in a `PortolanArea.rectangle`. The
    /// top of the image is at the north. It may have up to 1025 pixels each way, and is copied.
    #[func]
    fn stamp(
        &mut self,
        rectangle: Area,
        image: Option<Gd<Image>>,
        metres: f32,
        #[opt(default = 0.0)] falloff: f32,
    ) -> i64 {
        let action = picture_of(image).map(|picture| Action::Stamp { picture, metres });
        self.make("stamp", outline(rectangle), falloff, action)
    }

    /// Lays a way along `points`, which count from `x` and `z`, as those of `Curve3D.tessellate` may.
    /// It is level from side to side, cleared of plants, and cut and filled to be no steeper than
    /// `max_slope` degrees. If `follows_ground` is false, each point's y is its height.
    #[func]
    #[expect(clippy::too_many_arguments, reason = "scripts may leave the last four out")]
    fn lay_path(
        &mut self,
        x: f64,
        z: f64,
        points: PackedVector3Array,
        width: f32,
        #[opt(default = 15.0)] max_slope: f32,
        #[opt(default = 3.0)] falloff: f32,
        #[opt(default = PortolanEdits::SURFACE_DIRT)] surface: i64,
        #[opt(default = true)] follows_ground: bool,
    ) -> i64 {
        let action =
            surface_of(surface).map(|surface| Action::Path { max_slope, follows_ground, surface });
        self.make("lay_path", Ok((Point::new(x, z), line(&points, width))), falloff, action)
    }

    /// Covers the ground with one of the `SURFACE_` constants, by a share of `strength`.
    #[func]
    fn paint(
        &mut self,
        x: f64,
        z: f64,
        radius: f32,
        surface: i64,
        #[opt(default = 0.0)] falloff: f32,
        #[opt(default = 1.0)] strength: f32,
    ) -> i64 {
        let action = surface_of(surface).map(|surface| Action::Paint { surface, strength });
        self.make("paint", disc(x, z, radius), falloff, action)
    }

    /// `paint` for any shape.
    #[func]
    fn paint_area(
        &mut self,
        area: Area,
        surface: i64,
        #[opt(default = 0.0)] falloff: f32,
        #[opt(default = 1.0)] strength: f32,
    ) -> i64 {
        let action = surface_of(surface).map(|surface| Action::Paint { surface, strength });
        self.make("paint_area", outline(area), falloff, action)
    }

    /// Takes the ground out of drawing and collision, as for a cave's mouth. Whole triangles go, so
    /// the rim is ragged, and up to 1.5 m further out.
    #[func]
    fn cut_hole(&mut self, x: f64, z: f64, radius: f32) -> i64 {
        self.make("cut_hole", disc(x, z, radius), 0.0, Ok(Action::Hole))
    }

    /// `cut_hole` for any shape.
    #[func]
    fn cut_hole_area(&mut self, area: Area) -> i64 {
        self.make("cut_hole_area", outline(area), 0.0, Ok(Action::Hole))
    }

    /// Removes the plants within `radius`, and thins those in the `falloff`. Later edits may add new ones.
    #[func]
    fn clear_plants(
        &mut self,
        x: f64,
        z: f64,
        radius: f32,
        #[opt(default = 0.0)] falloff: f32,
    ) -> i64 {
        self.make("clear_plants", disc(x, z, radius), falloff, Ok(Action::ClearPlants))
    }

    /// `clear_plants` for any shape.
    #[func]
    fn clear_plants_area(&mut self, area: Area, #[opt(default = 0.0)] falloff: f32) -> i64 {
        self.make("clear_plants_area", outline(area), falloff, Ok(Action::ClearPlants))
    }

    /// Removes one plant, by an id from `PortolanPlants.ids` or `PortolanWorld.identify`.
    #[func]
    fn remove_plant(&mut self, plant_id: i64) -> i64 {
        let id = u64::try_from(plant_id)
            .map_err(|_| format!("plant_id is {plant_id}, but no plant's id is negative"));
        self.add(
            "remove_plant",
            id.and_then(|id| Edit::remove_plant(id).map_err(|it| it.to_string())),
        )
    }

    /// Adds a plant, whatever the ground is like. `species` is an index into the flora's `species`.
    /// The result is the edit's id: `PortolanWorld.get_plants_near` gives the plant's.
    #[func]
    fn add_plant(&mut self, species: i64, x: f64, z: f64) -> i64 {
        let species = u32::try_from(species).map_err(|_| {
            format!("species is {species}, but must be an index into the flora's species")
        });
        let add = |species| Edit::add_plant(Point::new(x, z), species).map_err(|it| it.to_string());
        self.add("add_plant", species.and_then(add))
    }
}

impl PortolanEdits {
    fn make(
        &mut self,
        method: &str,
        outline: Outline,
        falloff: f32,
        action: Result<Action, String>,
    ) -> i64 {
        let edit = outline.and_then(|(position, shape)| {
            Edit::new(position, shape, falloff, action?).map_err(|error| error.to_string())
        });
        self.add(method, edit)
    }
}

fn disc(x: f64, z: f64, radius: f32) -> Outline {
    Ok((Point::new(x, z), Shape::Disc { radius }))
}

fn outline(area: Area) -> Outline {
    let area = area.ok_or("the area is null; make one with PortolanArea.rectangle or its like")?;
    let area = area.bind();
    Ok((area.position, area.shape.clone()))
}

fn surface_of(surface: i64) -> Result<Option<u8>, String> {
    match u8::try_from(surface) {
        Ok(surface) if surface < SURFACE_COUNT => Ok(Some(surface)),
        _ if surface == PortolanEdits::SURFACE_NONE => Ok(None),
        _ => Err(format!("surface is {surface}, but must be from -1 to {}", SURFACE_COUNT - 1)),
    }
}

fn picture_of(image: Option<Gd<Image>>) -> Result<Picture, String> {
    let image =
        image.filter(|it| !it.is_empty()).ok_or("the image is null or empty, but is needed")?;
    let size = image.get_size().to_array().map(|side| side as u32);
    if size.iter().any(|&side| side > Picture::MAX_SIDE) {
        let (size, most) = (image.get_size(), Picture::MAX_SIDE);
        return Err(format!(
            "the image's size is {size}, but must be at most {most} each way; resize it"
        ));
    }
    let mut copy = Image::new_gd();
    copy.copy_from(&image);
    if copy.is_compressed() && copy.decompress() != godot::global::Error::OK {
        return Err(
            "the image is compressed in a way that cannot be read; import it as Lossless".into()
        );
    }
    copy.clear_mipmaps();
    copy.convert(Format::RF);
    Picture::new(size, copy.get_data().to_float32_array().to_vec()).map_err(|it| it.to_string())
}
