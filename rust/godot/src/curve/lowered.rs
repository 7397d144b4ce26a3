use godot::classes::{RenderingServer, VisualInstance3D, World3D};
use godot::prelude::*;

use super::copies::Copies;
use super::eye::Eye;
use super::looks::{Looks, bounds_of};

/// A node's box and materials are looked at once in this many frames.
const FRAMES_PER_REVIEW: u64 = 128;
/// Likewise its copies are made to look like it again.
const FRAMES_PER_DRESSING: u64 = 32;

pub struct Scene {
    pub space: Gd<World3D>,
    pub server: Gd<RenderingServer>,
    pub eyes: Vec<Eye>,
    pub is_interpolated: bool,
}

/// One node on the curve. Dropping it puts it back.
pub struct Lowered {
    node: Gd<VisualInstance3D>,
    instance: Rid,
    /// `None` until it has been looked at.
    looks: Option<Looks>,
    placing: Option<Placing>,
    copies: Option<Copies>,
}

/// Where a node is drawn for the nearest camera. Moving an instance costs far more than leaving it.
struct Placing {
    transform: Transform3D,
    bounds: Aabb,
    eye: Eye,
    /// `None` if it is drawn where it is.
    lowered: Option<Transform3D>,
}

impl Lowered {
    pub fn new(node: Gd<VisualInstance3D>) -> Self {
        Self { instance: node.get_instance(), node, looks: None, placing: None, copies: None }
    }

    /// False once the node has gone. `turn` counts frames, and differs from node to node.
    pub fn draw(&mut self, scene: &mut Scene, turn: u64) -> bool {
        if !self.is_in_tree() {
            return false;
        }
        let known = self.looks.filter(|_| !turn.is_multiple_of(FRAMES_PER_REVIEW));
        let looks =
            *self.looks.insert(known.unwrap_or_else(|| Looks::of(&self.node, &scene.space)));
        if looks.is_left_alone {
            self.put_back();
            return true;
        }
        let transform = self.transform(scene.is_interpolated);
        let is_still = |last: &Placing| {
            last.transform == transform
                && known.is_some_and(|looks| !looks.has_changing_bounds)
                && nearest(&scene.eyes, last.bounds).is_some_and(|eye| eye.is_as_good_as(&last.eye))
        };
        let was_lowered = self.is_lowered();
        if !self.placing.as_ref().is_some_and(is_still) {
            self.placing = Placing::new(&self.node, transform, looks, &scene.eyes);
        }
        // In every frame, since Godot sets it back whenever the node's transform is set.
        if was_lowered || self.is_lowered() {
            let drawn = self.placing.as_ref().and_then(|it| it.lowered).unwrap_or(transform);
            scene.server.instance_set_transform(self.instance, drawn);
        }
        if let Some(placing) =
            self.placing.as_ref().filter(|_| scene.eyes.len() > 1 || self.copies.is_some())
        {
            let seen = Copies::share_out(&self.node, &scene.eyes, placing.bounds);
            self.copies = Copies::draw(
                self.copies.take(),
                &self.node,
                transform,
                &seen,
                turn.is_multiple_of(FRAMES_PER_DRESSING),
            );
        }
        true
    }

    fn is_lowered(&self) -> bool {
        self.placing.as_ref().is_some_and(|it| it.lowered.is_some())
    }

    fn is_in_tree(&self) -> bool {
        self.node.is_instance_valid() && self.node.is_inside_tree()
    }

    fn transform(&mut self, is_interpolated: bool) -> Transform3D {
        if is_interpolated {
            self.node.get_global_transform_interpolated()
        } else {
            self.node.get_global_transform()
        }
    }

    fn put_back(&mut self) {
        self.copies = None;
        if self.placing.take().is_some_and(|it| it.lowered.is_some()) && self.is_in_tree() {
            let transform = self.node.get_global_transform();
            RenderingServer::singleton().instance_set_transform(self.instance, transform);
        }
    }
}

impl Placing {
    fn new(
        node: &Gd<VisualInstance3D>,
        transform: Transform3D,
        looks: Looks,
        eyes: &[Eye],
    ) -> Option<Self> {
        let bounds =
            transform * if looks.has_changing_bounds { bounds_of(node) } else { looks.bounds };
        let eye = *nearest(eyes, bounds)
            .filter(|eye| (eye.position - bounds.center()).length().is_finite())?;
        let tangent = eye.tangent_under(bounds);
        let tangent = if looks.can_shear { tangent } else { tangent.level() };
        let lowered = (tangent.drop > 0.0).then(|| tangent.lower(transform, bounds.center()));
        Some(Self { transform, bounds, eye, lowered })
    }
}

fn nearest(eyes: &[Eye], bounds: Aabb) -> Option<&Eye> {
    let away = |eye: &Eye| eye.position.distance_squared_to(bounds.center());
    eyes.iter().min_by(|a, b| away(a).total_cmp(&away(b)))
}

impl Drop for Lowered {
    fn drop(&mut self) {
        self.put_back();
    }
}
