//! Grows lanes out from the port, a step at a time, along the easiest ground.

use std::collections::VecDeque;

use glam::Vec2;

use super::site::{Plot, TownSite};
use crate::math::random::Stream;

/// Metres.
pub const LANE_WIDTH: f32 = 4.5;
const STEP: f32 = 9.0;
/// A lane that sees another this close ahead joins it, or ends.
const JOINING_DISTANCE: f32 = 27.0;
/// Steps between side lanes, at the least. There may be two more.
const STEPS_PER_BLOCK: usize = 4;
/// The steepest that a lane climbs, and the steepest ground that it crosses.
const MAX_GRADE: f32 = 0.36;
const MAX_CROSS_SLOPE: f32 = 0.6;

/// The turns that a step may take, in radians. The sharp ones get a lane along a shore or a cliff.
const TURNS: [f32; 9] = [0.0, 0.1, -0.1, 0.25, -0.25, 0.55, -0.55, 0.9, -0.9];
/// A turn of one radian is as bad as this grade.
const TURN_COST: f32 = 0.3;

/// A straight piece of a lane.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub from: Vec2,
    pub to: Vec2,
    /// The stretch that leads to this one from the port, which comes before it in the list.
    pub parent: Option<usize>,
    /// The stretch at whose end this one ends, if it closes a block.
    pub joins: Option<usize>,
}

impl Stretch {
    pub fn plot(&self) -> Plot {
        let way = self.to - self.from;
        let size = Vec2::new(LANE_WIDTH, way.length());
        Plot { center: self.from.midpoint(self.to), facing: way.normalize(), size }
    }
}

#[derive(Clone, Copy)]
struct Tip {
    stretch: Option<usize>,
    heading: Vec2,
    steps_to_junction: usize,
}

/// Distances from the port, in metres.
#[derive(Clone, Copy)]
pub struct Reach {
    /// Within it, a lane climbs whatever it has to, as steps.
    pub landing: f32,
    pub town: f32,
}

/// `inland` is of length 1.
pub fn grow(site: &TownSite, inland: Vec2, reach: Reach, random: &mut Stream) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::new();
    let start = |heading| Tip { stretch: None, heading, steps_to_junction: STEPS_PER_BLOCK };
    let mut tips = VecDeque::from([inland, inland.perp(), -inland.perp()].map(start));
    while let Some(tip) = tips.pop_front() {
        let from = tip.stretch.map_or(Vec2::ZERO, |stretch| stretches[stretch].to);
        let Some(heading) = easiest_heading(site, from, tip.heading, reach, random) else {
            continue;
        };
        let stretch = Stretch { from, to: from + heading * STEP, parent: tip.stretch, joins: None };
        if let Some(other) = nearest_ahead(&stretches, from, heading) {
            let link = Stretch { to: stretches[other].to, joins: Some(other), ..stretch };
            if link.from.distance(link.to) > STEP
                && grade(site, link.from, link.to, reach).is_some()
            {
                stretches.push(link);
            }
            continue;
        }

        let onward = Tip {
            stretch: Some(stretches.len()),
            heading,
            steps_to_junction: tip.steps_to_junction - 1,
        };
        stretches.push(stretch);
        if onward.steps_to_junction > 0 {
            tips.push_back(onward);
            continue;
        }
        for heading in [heading, heading.perp(), -heading.perp()] {
            tips.push_back(Tip {
                heading,
                steps_to_junction: STEPS_PER_BLOCK + random.below(3),
                ..onward
            });
        }
    }
    stretches
}

/// Keeps the stretches that `is_lived_on`, those that lead to them, and the links between those.
pub fn prune(stretches: &[Stretch], mut is_lived_on: Vec<bool>) -> Vec<Stretch> {
    for (place, stretch) in stretches.iter().enumerate().rev() {
        if let Some(parent) = stretch.parent {
            is_lived_on[parent] |= is_lived_on[place];
        }
    }
    let is_kept = |place: Option<usize>| place.is_some_and(|place| is_lived_on[place]);
    let kept = stretches
        .iter()
        .zip(&is_lived_on)
        .filter(|(it, own)| **own || is_kept(it.parent) && is_kept(it.joins));
    kept.map(|(stretch, _)| *stretch).collect()
}

fn easiest_heading(
    site: &TownSite,
    from: Vec2,
    heading: Vec2,
    reach: Reach,
    random: &mut Stream,
) -> Option<Vec2> {
    let whim = random.between(-0.12, 0.12);
    let option = |turn: f32| {
        let (sin, cos) = libm::sincosf(turn);
        let heading = heading.rotate(Vec2::new(cos, sin)).normalize();
        let to = Some(from + heading * STEP).filter(|to| to.length() < reach.town)?;
        Some((heading, grade(site, from, to, reach)? + TURN_COST * (turn - whim).abs()))
    };
    TURNS.into_iter().filter_map(option).min_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
}

/// `None` if the way is wet or too steep.
fn grade(site: &TownSite, from: Vec2, to: Vec2, reach: Reach) -> Option<f32> {
    let checks = (from.distance(to) / 3.0).ceil() as i32;
    let is_landing = to.length() < reach.landing;
    let is_passable = |check| {
        let place = from.lerp(to, check as f32 / checks as f32);
        site.dry_height(place).is_some()
            && (is_landing || site.gradient(place).length() < MAX_CROSS_SLOPE)
    };
    let grade = (site.height(to) - site.height(from)).abs() / from.distance(to);
    ((is_landing || grade < MAX_GRADE) && (1..=checks).all(is_passable)).then_some(grade)
}

fn nearest_ahead(stretches: &[Stretch], from: Vec2, heading: Vec2) -> Option<usize> {
    let distance = |(place, stretch): (usize, &Stretch)| {
        let way = stretch.to - from;
        let is_near = way.length_squared() < JOINING_DISTANCE * JOINING_DISTANCE;
        (is_near && way.dot(heading) > 0.7 * way.length()).then(|| (place, way.length()))
    };
    stretches
        .iter()
        .enumerate()
        .filter_map(distance)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|it| it.0)
}
