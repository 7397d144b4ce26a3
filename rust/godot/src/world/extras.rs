//! Starts and stops the layers that stream by themselves: those of scripts, and volumes.

use godot::prelude::*;

use super::PortolanWorld;
use super::ground::Surface;
use super::notice::Notice;
use super::volume::VolumeStream;
use crate::layer::{Kind, PortolanLayer};
use crate::scripts::{Declaration, ScriptStream};

impl PortolanWorld {
    pub(super) fn stop_scripts(&mut self) {
        self.are_scripts_stale = true;
        let Some(scripts) = self.scripts.take() else { return };
        self.notices.retain(|notice| !matches!(notice, Notice::Generate(..)));
        self.notices.extend(scripts.stop());
    }

    pub(super) fn take_stale_scripts(&mut self) -> Vec<Gd<PortolanLayer>> {
        let is_due = self.map.is_some() && std::mem::take(&mut self.are_scripts_stale);
        self.audience.layers(|kind| is_due && matches!(kind, Kind::Script(_)))
    }

    pub(super) fn start_scripts(&mut self, layers: Vec<Declaration>) {
        // A layer's script may have made them stale again as it declared itself.
        let is_due = !layers.is_empty() && !self.are_scripts_stale;
        if let Some(map) = self.map.as_ref().filter(|_| is_due) {
            let started = ScriptStream::start(map, layers);
            self.scripts = started.inspect_err(|error| godot_error!("PortolanWorld: {error}")).ok();
        }
    }

    pub(super) fn advance_scripts(&mut self) -> bool {
        let done = self.scripts.as_mut().and_then(ScriptStream::advance);
        done.map(|notice| self.notices.extend(notice)).is_some()
    }

    pub(super) fn stop_volumes(&mut self, is_meant: impl Fn(&VolumeStream) -> bool) {
        let stopped = self.volumes.extract_if(.., |volume| is_meant(volume));
        self.notices.extend(stopped.flat_map(VolumeStream::stop));
    }

    /// The volume layers that should be streaming and are not.
    pub(super) fn idle_volumes(&self) -> Vec<Gd<PortolanLayer>> {
        let is_due = self.map.is_some() || !self.has_planet;
        let mut layers = self.audience.layers(|kind| is_due && kind == Kind::Volume);
        layers.retain(|layer| self.volumes.iter().all(|volume| volume.layer != *layer));
        layers
    }

    pub(super) fn start_volumes(&mut self, threads: usize, surface: &Surface) {
        let is_waiting = self.map.is_none() && self.has_planet;
        self.stop_volumes(|volume| is_waiting || !volume.is_current());
        let circumference = self.map.as_ref().map(|map| map.bind().map.terrain().circumference());
        for layer in self.idle_volumes() {
            self.volumes.push(VolumeStream::start(layer, circumference, threads, surface));
        }
    }

    pub(super) fn advance_volumes(&mut self) -> bool {
        let done = self.volumes.iter_mut().find_map(|volume| volume.advance(self.origin));
        done.map(|notice| self.notices.extend(notice)).is_some()
    }
}
