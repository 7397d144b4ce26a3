//! Scores the climate on Earth's heightmap against the observed Köppen classes.
//! `cargo xtask score-earth` runs it with HEIGHTMAP KOPPEN_MAP PICTURE.

use std::error::Error;
use std::fs::File;
use std::io::{BufReader, BufWriter};

use png::{BitDepth, ColorType};
use portolan_world::{Heightmap, Map, Settings};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The observed map's values, from 0. Its As counts as Aw.
const OBSERVED: &str = "Ocean Af Am Aw Aw BSh BSk BWh BWk Cfa Cfb Cfc Csa Csb Csc Cwa Cwb Cwc \
                        Dfa Dfb Dfc Dfd Dsa Dsb Dsc Dsd Dwa Dwb Dwc Dwd EF ET";
/// Shares of a lap by which Earth is turned. A model that knows no geography scores the same.
const TURNS: [f64; 4] = [0.0, 0.126, 0.5, 0.793];
const GROUP_TARGET: f64 = 72.0;
const CLASS_TARGET: f64 = 45.0;

struct Picture {
    width: usize,
    height: usize,
    bytes: Vec<u8>,
}

fn main() -> Result<()> {
    let [_, heightmap, koppen, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("pass HEIGHTMAP KOPPEN_MAP PICTURE".into());
    };
    let (heights, koppen) = (read(heightmap, BitDepth::Sixteen)?, read(koppen, BitDepth::Eight)?);
    let names: Vec<_> = OBSERVED.split_whitespace().collect();
    let observed: Option<Vec<_>> =
        koppen.bytes.iter().map(|&value| names.get(usize::from(value)).copied()).collect();
    let observed = observed.ok_or("the Köppen map has values above 31")?;

    let mut scores = Vec::new();
    for turn in TURNS {
        let modelled = model(&heights, turn, &koppen)?;
        let [groups, classes] =
            [1, 3].map(|letters| agreement(&observed, &modelled, &koppen, letters));
        println!(
            "turned by {:>3.0}°: {groups:.1}% of main groups, {classes:.1}% of classes",
            turn * 360.0
        );
        scores.push([groups, classes]);
        if turn == 0.0 {
            write_side_by_side(output, &observed, &modelled, &koppen)?;
        }
    }
    println!("observed on the left, modelled on the right: {output}");

    let is_steady =
        |score: &[f64; 2]| (0..2).all(|kind| (score[kind] - scores[0][kind]).abs() <= 1.0);
    if scores[0][0] < GROUP_TARGET || scores[0][1] < CLASS_TARGET || !scores.iter().all(is_steady) {
        return Err(format!(
            "the targets are {GROUP_TARGET}% and {CLASS_TARGET}%, within a point at any turn"
        )
        .into());
    }
    Ok(())
}

fn read(path: &str, depth: BitDepth) -> Result<Picture> {
    let file = File::open(path).map_err(|error| format!("cannot open {path}: {error}"))?;
    let mut reader = png::Decoder::new(BufReader::new(file)).read_info()?;
    if reader.output_color_type() != (ColorType::Grayscale, depth) {
        return Err(format!("{path} must be a grey PNG of {} bits", depth as u8).into());
    }
    let mut bytes = vec![0; reader.output_buffer_size().ok_or("the picture is too large")?];
    let frame = reader.next_frame(&mut bytes)?;
    Ok(Picture { width: frame.width as usize, height: frame.height as usize, bytes })
}

fn encode(
    output: impl std::io::Write,
    picture: &Picture,
    color: ColorType,
    depth: BitDepth,
) -> Result<()> {
    let mut encoder = png::Encoder::new(output, picture.width as u32, picture.height as u32);
    encoder.set_color(color);
    encoder.set_depth(depth);
    Ok(encoder.write_header()?.write_image_data(&picture.bytes)?)
}

/// The class for each pixel of `grid`, from a default map of Earth turned east by `turn`.
fn model(heights: &Picture, turn: f64, grid: &Picture) -> Result<Vec<String>> {
    let columns = (turn * heights.width as f64) as usize;
    let mut turned = Picture { bytes: heights.bytes.clone(), ..*heights };
    turned.bytes.chunks_mut(2 * heights.width).for_each(|row| row.rotate_right(2 * columns));
    let mut file = Vec::new();
    encode(&mut file, &turned, ColorType::Grayscale, BitDepth::Sixteen)?;

    let mut settings = Settings::default();
    settings.heightmap = Some(Heightmap::new("earth.png", file, -11000.0, 54535.0));
    let map = Map::generate(&settings)?;
    let (field, [width, height]) = (map.field("koppen").ok_or("no Köppen field")?, map.size());
    let class = |pixel: usize| {
        let east = ((pixel % grid.width) as f64 + 0.5) / grid.width as f64
            + columns as f64 / heights.width as f64;
        let corner = pixel / grid.width * height / grid.height * width
            + (east * width as f64) as usize % width;
        field.legend()[field.values()[corner] as usize].clone()
    };
    Ok((0..grid.bytes.len()).map(class).collect())
}

/// The per cent of observed land, by area, on which the first `letters` agree. Land that the map
/// has as sea counts as wrong.
fn agreement(observed: &[&str], modelled: &[String], grid: &Picture, letters: usize) -> f64 {
    let (mut agreed, mut land) = (0.0, 0.0);
    for (pixel, (seen, made)) in
        observed.iter().zip(modelled).enumerate().filter(|(_, pair)| *pair.0 != "Ocean")
    {
        let area =
            (std::f64::consts::PI * ((pixel / grid.width) as f64 + 0.5) / grid.height as f64).sin();
        land += area;
        agreed += area * f64::from(seen.bytes().take(letters).eq(made.bytes().take(letters)));
    }
    100.0 * agreed / land
}

fn write_side_by_side(
    path: &str,
    observed: &[&str],
    modelled: &[String],
    grid: &Picture,
) -> Result<()> {
    let rows = observed.chunks(grid.width).zip(modelled.chunks(grid.width));
    let classes =
        rows.flat_map(|(seen, made)| seen.iter().copied().chain(made.iter().map(String::as_str)));
    let picture = Picture {
        width: 2 * grid.width,
        height: grid.height,
        bytes: classes.flat_map(color).collect(),
    };
    encode(BufWriter::new(File::create(path)?), &picture, ColorType::Rgb, BitDepth::Eight)
}

/// A hue for each kind of climate, darker for its cooler classes.
fn color(class: &str) -> [u8; 3] {
    let base: [u8; 3] = match &class[..2] {
        "Af" => [0, 40, 230],
        "Am" => [0, 120, 250],
        "Aw" => [90, 175, 250],
        "BW" => [250, 50, 30],
        "BS" => [250, 175, 30],
        "Cs" => [245, 245, 30],
        "Cw" => [150, 250, 160],
        "Cf" => [130, 230, 40],
        "Ds" => [240, 60, 240],
        "Dw" => [170, 160, 250],
        "Df" => [40, 230, 230],
        "ET" => [175, 175, 175],
        "EF" => [110, 110, 110],
        _ => [250, 250, 250],
    };
    let tenths = match class.as_bytes()[2..] {
        [b'b' | b'k'] => 8,
        [b'c'] => 6,
        [b'd'] => 4,
        _ => 10,
    };
    base.map(|channel| (u16::from(channel) * tenths / 10) as u8)
}
