@tool
extends RefCounted
## Keeps motion vectors right, which Godot takes from where each thing was in the frame before.

const _TEMPORAL_SCALINGS: Array[Viewport.Scaling3DMode] = [
	Viewport.SCALING_3D_MODE_FSR2, Viewport.SCALING_3D_MODE_METALFX_TEMPORAL
]

## The frame of the last origin shift, which several nodes may report.
static var _shift_frame: int = -1


## Whether any camera draws [param world] with TAA or a temporal upscaler.
static func is_used(world: PortolanWorld) -> bool:
	if not is_possible():
		return false
	for camera: Camera3D in world.get_cameras():
		var screen: Viewport = camera.get_viewport()
		if screen.use_taa or screen.scaling_3d_mode in _TEMPORAL_SCALINGS:
			return true
	return false


static func is_possible() -> bool:
	return RenderingServer.get_rendering_device() != null


## Makes it stand still where it has just been put, and not come from where it was.
static func forget(geometry: GeometryInstance3D) -> void:
	if geometry.is_inside_tree():
		geometry.force_update_transform()
		RenderingServer.instance_teleport(geometry.get_instance())
		_touch(geometry)


## Godot repeats a thing's last move for a frame after it has stopped. After an origin shift, the
## whole scene would seem to move by kilometres.
static func follow_shift(world: PortolanWorld) -> void:
	if _shift_frame != Engine.get_process_frames() and is_used(world):
		_shift_frame = Engine.get_process_frames()
		var tree: SceneTree = world.get_tree()
		await tree.process_frame
		for geometry: Node in tree.root.find_children("*", "GeometryInstance3D", true, false):
			_touch(geometry)


# Changes nothing, but makes the renderer take the transform again.
static func _touch(geometry: GeometryInstance3D) -> void:
	RenderingServer.instance_set_extra_visibility_margin(
		geometry.get_instance(), geometry.extra_cull_margin
	)
