use godot::prelude::*;

use super::node::PortolanLayer;

/// A layer node under a world.
#[derive(Clone)]
pub struct Member {
    pub kind: &'static str,
    pub node: Gd<PortolanLayer>,
}

impl Member {
    pub fn id(&self) -> InstanceId {
        self.node.instance_id_unchecked()
    }
}

/// The layer nodes under a world.
#[derive(Default)]
pub struct Roster(Vec<Member>);

impl Roster {
    pub fn add(&mut self, member: Member) {
        self.0.push(member);
    }

    pub fn remove(&mut self, node: InstanceId) {
        self.0.retain(|member| member.id() != node);
    }

    pub fn members(&self) -> &[Member] {
        &self.0
    }

    /// Where nothing is drawn, a layer that nobody listens to would stream for nothing.
    pub fn wants(&self, kind: &str, is_drawing: bool) -> bool {
        let mut members = self.0.iter().filter(|member| member.kind == kind);
        members.any(|member| is_drawing || PortolanLayer::has_listeners(&member.node))
    }
}
