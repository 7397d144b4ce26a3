use godot::classes::{EditorExportPlugin, EditorPlugin, GDScript, IEditorPlugin};
use godot::prelude::*;

const SCRIPT: &str = "res://addons/portolan/editor/packer.gd";

/// Installs the addon's export plugin. Unlike the dock, this runs without being enabled.
#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorPlugin)]
pub struct PortolanExportHook {
    packer: Option<Gd<EditorExportPlugin>>,
    base: Base<EditorPlugin>,
}

#[godot_api]
impl IEditorPlugin for PortolanExportHook {
    fn enter_tree(&mut self) {
        let script = try_load::<GDScript>(SCRIPT).ok();
        self.packer = script.and_then(|mut script| script.try_instantiate(&[]).ok()?.try_to().ok());
        if let Some(packer) = self.packer.clone() {
            self.base_mut().add_export_plugin(&packer);
        }
    }

    fn exit_tree(&mut self) {
        if let Some(packer) = self.packer.take() {
            self.base_mut().remove_export_plugin(&packer);
        }
    }
}
