//! The geometry of a sea chart in the manner of 1650, after Thomas ten Cate's "Charting the seas".
//! Lengths are pixels from the chart's top left corner.

mod coastlines;
mod hearsay;
mod ornaments;
mod rhumbs;
mod room;
mod survey;
mod towns;

use portolan_layers::Workers;

pub use rhumbs::Rhumb;
pub use towns::ChartTown;

use crate::error::check;
use crate::{Error, Map, Point};
use hearsay::Hearsay;
use room::Room;
use survey::Survey;

/// All that a chart depends on, beside its map. Start from `ChartSettings::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChartSettings {
    /// The world position at its middle.
    pub center: Point,
    /// Metres from its west edge to its east edge, at least 256. More than once around the planet
    /// counts as once.
    pub width: f64,
    /// Pixels, each way from 256 to 4096.
    pub size: [i32; 2],
    /// How far coasts and towns stray from their true places, 0 to 1.
    pub inaccuracy: f32,
    /// The share that is left blank, 0 to 1.
    pub incompleteness: f32,
    /// Decides the errors and the gaps.
    pub seed: i64,
    /// The size of each port's name as it will be written, in the order of [`Map::ports`]. Ports
    /// past its end are left out.
    pub label_sizes: Vec<[f32; 2]>,
    /// The size of the box for the title and the scale bar.
    pub cartouche_size: [f32; 2],
}

impl Default for ChartSettings {
    fn default() -> Self {
        Self {
            center: Point::default(),
            width: 120_000.0,
            size: [1536, 1024],
            inaccuracy: 0.0,
            incompleteness: 0.0,
            seed: 0,
            label_sizes: Vec::new(),
            cartouche_size: [300.0, 130.0],
        }
    }
}

impl ChartSettings {
    /// Finds the first setting that is outside its range.
    pub fn validate(&self) -> Result<(), Error> {
        check("center.x", self.center.x, -1e8..=1e8)?;
        check("center.y", self.center.z, -1e8..=1e8)?;
        check("width", self.width, 256.0..=1e8)?;
        check("size.x", self.size[0], 256..=4096)?;
        check("size.y", self.size[1], 256..=4096)?;
        check("inaccuracy", self.inaccuracy, 0.0..=1.0)?;
        check("incompleteness", self.incompleteness, 0.0..=1.0)?;
        let sides = self.label_sizes.iter().chain([&self.cartouche_size]).flatten();
        sides.copied().try_for_each(|side| check("a side of a label", side, 0.0..=4096.0))
    }
}

/// A chart's lines and places. A box is its left, top, width and height.
#[non_exhaustive]
pub struct Chart {
    /// Closed, unless they leave the chart or its known part. Lakes have none.
    pub coastlines: Vec<Vec<[f32; 2]>>,
    /// A picture that covers the chart, row by row. Red is 128 plus twice the pixels inland. Green
    /// numbers the nearest landmass, from the largest on. Blue is how well the place is known, and
    /// alpha is above 127 on land.
    pub land: Vec<[u8; 4]>,
    /// The columns and rows of `land`.
    pub land_size: [usize; 2],
    /// The pieces of the windrose network, all on the sea.
    pub rhumbs: Vec<Rhumb>,
    /// The middle and the radius of each compass rose.
    pub roses: Vec<[f32; 3]>,
    /// The ports that there is room for. No icon or label overlaps another.
    pub towns: Vec<ChartTown>,
    /// The foot and the size of each hill, from north to south.
    pub hills: Vec<[f32; 3]>,
    /// The foot and the size of each tree.
    pub trees: Vec<[f32; 3]>,
    /// The box for the title and the scale bar.
    pub cartouche: [f32; 4],
    /// The scale.
    pub metres_per_pixel: f64,
    /// A round length for the scale bar, which fits in the cartouche.
    pub scale_bar_metres: f64,
    hearsay: Hearsay,
}

impl Chart {
    /// Pixels along each edge that are kept clear for a frame.
    pub const BORDER: f32 = 34.0;

    /// Lays a chart out, and waits for it.
    pub fn lay_out(map: &Map, settings: &ChartSettings) -> Result<Self, Error> {
        settings.validate()?;
        Ok(Workers::new(1)?.run(|| Self::steps(map, settings)))
    }

    /// Where the chart shows a finite world position, errors included.
    pub fn locate(&self, position: Point) -> [f32; 2] {
        self.hearsay.locate(position).into()
    }

    fn steps(map: &Map, settings: &ChartSettings) -> Self {
        let hearsay = Hearsay::new(map, settings);
        let survey = Survey::take(map, &hearsay);
        let spots = towns::spots(map, &hearsay, settings.label_sizes.len());
        let mut room = Room::new(hearsay.size);

        let cartouche =
            ornaments::cartouche(&survey, &spots, settings.cartouche_size.into(), &mut room);
        let hubs = rhumbs::hubs(&survey, &room);
        let towns = towns::place(&survey, &spots, &settings.label_sizes, &mut room);
        let roses = rhumbs::roses(&survey, &hubs, &mut room);
        let (hills, trees) = ornaments::landscape(map, &survey, &room);
        let (land, land_size) = survey.picture();
        let longest_bar = f64::from(cartouche.size().x.max(1.0)) * 0.7 * hearsay.metres_per_pixel;
        Self {
            coastlines: coastlines::trace(&survey),
            land,
            land_size,
            rhumbs: rhumbs::network(&survey, &hubs),
            roses,
            towns,
            hills,
            trees,
            cartouche: cartouche.into(),
            metres_per_pixel: hearsay.metres_per_pixel,
            scale_bar_metres: ornaments::round_length(longest_bar),
            hearsay,
        }
    }
}
