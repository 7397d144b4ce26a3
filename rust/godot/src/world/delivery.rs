use std::collections::VecDeque;
use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{Point, Rect, SetupError};
use portolan_world::Ground;

use crate::layers::{
    LayerKind, Member, Notice, PortolanLayer, PortolanLayerReport, Roster, Stream,
};
use crate::map::PortolanMap;
use crate::origin::Origin;
use crate::physics::tracking::Spot;
use crate::physics::{Bodies, Solid, Surface};
use crate::viewers::{PortolanDestination, Viewpoint};

/// Brings chunks to a world's layer nodes and to physics, through one stream after another.
pub struct Delivery {
    kinds: Vec<LayerKind>,
    roster: Roster,
    /// Whether the stream has yet to see the roster as it is.
    is_roster_changed: bool,
    stream: Option<Stream>,
    due: VecDeque<Notice>,
    /// What the stream was last aimed at.
    viewers: Vec<Viewpoint>,
    /// Where bodies need collision.
    pub spots: Vec<Spot>,
    reports: Vec<Gd<PortolanLayerReport>>,
}

impl Delivery {
    pub fn new(kinds: Vec<LayerKind>) -> Self {
        let (roster, due, viewers, spots, reports) = Default::default();
        Self { kinds, roster, is_roster_changed: false, stream: None, due, viewers, spots, reports }
    }

    pub fn kind(&self, name: &str) -> Option<&'static str> {
        self.kinds.iter().map(|kind| kind.name).find(|&kind| kind == name)
    }

    pub fn add_layer(&mut self, kind: &str, node: Gd<PortolanLayer>) {
        let Some(kind) = self.kind(kind) else { return };
        let member = Member { kind, node };
        self.due.extend(self.stream.iter().flat_map(|stream| stream.catch_up(&member)));
        self.roster.add(member);
        self.review_layers();
    }

    pub fn remove_layer(&mut self, node: InstanceId) {
        self.roster.remove(node);
        self.due.retain_mut(|notice| notice.withdraw(|layer| layer == node));
        // At once, since the node may be about to be freed.
        if let Some(stream) = &mut self.stream {
            stream.forget(node);
            stream.follow_nodes(&self.roster);
        }
    }

    pub fn layer_ids(&self) -> Vec<InstanceId> {
        self.roster.members().iter().map(Member::id).collect()
    }

    pub fn review_layers(&mut self) {
        self.is_roster_changed = true;
    }

    pub fn is_streaming(&self) -> bool {
        self.stream.is_some()
    }

    /// With no map, only the layers that need none are streamed.
    pub fn start(
        &mut self,
        planet: Option<(&Gd<PortolanMap>, &Arc<Ground>)>,
        thread_count: usize,
        bodies: Bodies,
    ) -> Result<(), SetupError> {
        self.stream = Some(Stream::start(planet, &self.kinds, thread_count, bodies)?);
        self.review_layers();
        Ok(())
    }

    /// Joins the workers. The chunks are released as the budget allows.
    pub fn stop(&mut self) {
        let Some(stream) = self.stream.take() else { return };
        self.due.retain_mut(|notice| notice.withdraw(|_| true));
        self.due.extend(stream.stop(&self.roster));
        self.viewers.clear();
        for Member { mut node, .. } in self.roster.members().iter().cloned() {
            node.bind_mut().outdate_chunks();
        }
    }

    /// For a world that leaves the tree, whose layer nodes have left before it.
    pub fn take_all_due(&mut self) -> VecDeque<Notice> {
        std::mem::take(&mut self.due)
    }

    pub fn follow_nodes(&mut self) {
        if let Some(stream) = &mut self.stream
            && std::mem::take(&mut self.is_roster_changed)
        {
            stream.follow_nodes(&self.roster);
        }
    }

    pub fn aim(&mut self, viewers: Vec<Viewpoint>, is_drawing: bool) {
        self.follow_nodes();
        if let Some(stream) = &mut self.stream {
            stream.aim(&viewers, &self.spots, &self.roster, is_drawing);
            self.viewers = viewers;
        }
    }

    pub fn viewers(&self) -> &[Viewpoint] {
        &self.viewers
    }

    pub fn has_due(&self) -> bool {
        !self.due.is_empty()
    }

    /// Does one small piece of work, and gives what is then due. `None` if there was nothing to do.
    pub fn advance(&mut self, origin: Origin) -> Option<Option<Notice>> {
        // A script may just have changed its layer.
        self.follow_nodes();
        let has_worked =
            self.has_due() || self.stream.as_mut()?.advance(origin, &self.roster, &mut self.due);
        has_worked.then(|| self.due.pop_front())
    }

    pub fn end_frame(
        &mut self,
        origin: Origin,
        destinations: &[Gd<PortolanDestination>],
    ) -> Vec<Notice> {
        let Some(stream) = &mut self.stream else { return Vec::new() };
        let mut notices = stream.end_frame(origin);
        let grounded =
            |it: &Viewpoint| it.check_ground(origin, |viewer| stream.has_footing(viewer));
        notices.extend(self.viewers.iter().filter_map(grounded).map(Notice::Callback));
        let has_come = |destination: &&Gd<PortolanDestination>| {
            let position = origin.on_nearest_lap(destination.bind().position());
            let viewer =
                self.viewers.iter().find(|it| it.node.is_none() && it.position == position);
            !destination.bind().has_come && viewer.is_some_and(|it| stream.has_all_for(it))
        };
        let ready = destinations.iter().filter(|_| self.due.is_empty()).filter(has_come);
        notices.extend(ready.cloned().map(PortolanDestination::arrive).map(Notice::Callback));
        notices
    }

    pub fn is_hurried(&self) -> bool {
        self.stream.as_ref().is_some_and(|stream| stream.edits.is_hurried())
    }

    pub fn take_changed_ground(&mut self) -> Vec<Rect> {
        self.stream.as_mut().map(|stream| stream.edits.end_frame()).unwrap_or_default()
    }

    pub fn identify(&self, body: Rid, shape: usize) -> Option<Solid> {
        self.stream.as_ref()?.bodies.identify(body, shape)
    }

    pub fn is_settled(&self) -> bool {
        !self.has_due() && self.stream.as_ref().is_some_and(Stream::is_settled)
    }

    pub fn is_coming_under(&self, body: Spot) -> bool {
        self.stream.as_ref().is_some_and(|stream| stream.is_coming_under(body))
    }

    /// The height of the ground's collision. `None` where it has none.
    pub fn solid_height(&self, at: Point) -> Option<f32> {
        self.stream.as_ref()?.solid_height(at)?
    }

    /// Whether the ground's collision has come, be it with a hole.
    pub fn is_solid_at(&self, at: Point) -> bool {
        self.stream.as_ref().is_some_and(|stream| stream.solid_height(at).is_some())
    }

    pub fn stand_ins(&self) -> Vec<Gd<RefCounted>> {
        self.stream.as_ref().map(Stream::stand_ins).unwrap_or_default()
    }

    pub fn follow_origin(&mut self, origin: Origin) {
        self.stream.iter_mut().for_each(|stream| stream.follow_origin(origin));
    }

    pub fn set_surface(&mut self, surface: Surface) {
        self.stream.iter_mut().for_each(|stream| stream.bodies.set_surface(surface));
    }

    pub fn set_space(&mut self, space: Rid) {
        self.stream.iter_mut().for_each(|stream| stream.bodies.set_space(space));
    }

    /// While the workers are planning, it gives its previous answer.
    pub fn reports(&mut self) -> &[Gd<PortolanLayerReport>] {
        if let Some(reports) = self.stream.as_ref().map_or(Some(Vec::new()), Stream::report) {
            self.reports = reports.into_iter().map(PortolanLayerReport::wrap).collect();
        }
        &self.reports
    }
}
