//! What tools ask of a world.

use godot::builtin::math::ApproxEq;
use godot::classes::Camera3D;
use godot::prelude::*;

use super::{GROUP, PortolanWorld};
use crate::report::PortolanLayerReport;

#[godot_api(secondary)]
impl PortolanWorld {
    /// The world that `node` is under, or else the first that shares its 3D space; or null.
    #[func]
    fn find(node: Option<Gd<Node>>) -> Option<Gd<PortolanWorld>> {
        let node = node?;
        Self::above(&node).or_else(|| {
            let space = node.get_viewport()?.find_world_3d();
            let worlds = node.get_tree().get_nodes_in_group(GROUP);
            let mut worlds = worlds.iter_shared().filter_map(|it| it.try_cast::<Self>().ok());
            worlds.find(|world| world.get_world_3d() == space)
        })
    }

    /// The camera that the sea and the sky are drawn for, and that stands in for a viewer. It is the
    /// viewport's current one unless `set_camera` has chosen another.
    #[func]
    fn get_camera(&self) -> Option<Gd<Camera3D>> {
        self.lookout.camera(&self.to_gd().upcast())
    }

    /// Null goes back to the viewport's current camera. In the editor, where the plugin sets it, null
    /// ends the preview.
    #[func]
    fn set_camera(&mut self, camera: Option<Gd<Camera3D>>) {
        self.lookout.chosen_camera = camera.map(|camera| camera.instance_id());
    }

    /// What each layer is doing, those of scripts included. It never waits for the workers, and
    /// gives the previous answer while they are planning.
    #[func]
    fn get_layer_reports(&mut self) -> Array<Gd<PortolanLayerReport>> {
        let built_in = self.stream.as_ref().map_or(Some(Vec::new()), |it| it.report());
        let scripts = self.scripts.as_ref().map_or(Some(Vec::new()), |it| it.report());
        let volumes = self.volumes.iter().map(|volume| volume.report());
        if let Some(all) =
            [built_in, scripts].into_iter().chain(volumes).collect::<Option<Vec<_>>>()
        {
            self.reports = all.into_iter().flatten().map(PortolanLayerReport::wrap).collect();
        }
        self.reports.iter().cloned().collect()
    }
}

impl PortolanWorld {
    /// The node itself counts.
    pub fn above(node: &Gd<Node>) -> Option<Gd<Self>> {
        std::iter::successors(Some(node.clone()), |node| node.get_parent())
            .find_map(|node| node.try_cast().ok())
    }

    pub(super) fn warnings(&self) -> PackedStringArray {
        let is_moved = !self.base().get_transform().approx_eq(&Transform3D::IDENTITY);
        let moved =
            "The planet ignores this node's transform. Reset it, and move the other nodes instead.";
        let refused = self.settings.as_ref().and_then(|settings| settings.bind().check().err());
        let failure = refused.map(|error| error.to_string()).or_else(|| self.failure.clone());
        let warnings = [
            failure.map(|message| format!("No map can be made: {message}.")),
            is_moved.then(|| moved.into()),
        ];
        let of_map = self.map.iter().flat_map(|map| map.bind().map.warnings().to_vec());
        let of_map = of_map.map(|warning| format!("The map is made, but {warning}."));
        warnings.into_iter().flatten().chain(of_map).map(|it| GString::from(&it)).collect()
    }
}
