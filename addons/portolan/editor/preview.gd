@tool
extends RefCounted
## Keeps the edited scene's world generated from its settings, and streaming around the editor's
## camera.

const Snapshot: GDScript = preload("../planet/snapshot.gd")
## Metres south of and above a place, from where the camera looks at it.
const _VANTAGE: Vector3 = Vector3(0.0, 260.0, 700.0)

## Null if the scene has none.
var world: PortolanWorld
var is_streaming: bool = true

## By each world's instance id, a hash of what it was last asked to generate.
var _generated: Dictionary[int, int] = {}
var _last_seen: int = 0


static func get_camera() -> Camera3D:
	return EditorInterface.get_editor_viewport_3d(0).get_camera_3d()


## Call it a few times a second. Settings count once they are the same twice running.
func update() -> void:
	var wanted: PortolanWorld = _find_world()
	if is_instance_valid(world) and world != wanted:
		world.set_camera(null)
	world = wanted
	if world == null:
		return
	world.set_camera(get_camera() if is_streaming else null)
	var seen: int = _describe_world()
	if seen == _last_seen and not is_generated():
		regenerate()
	_last_seen = seen


## Whether the world has been asked for the settings that were seen last.
func is_generated() -> bool:
	return is_instance_valid(world) and _generated.get(world.get_instance_id()) == _last_seen


func regenerate() -> void:
	_generated[world.get_instance_id()] = _describe_world()
	if world.has_planet:
		world.regenerate()
	else:
		world.map = null


func go_to(x: float, z: float) -> void:
	var target: Vector3 = world.to_scene(x, maxf(world.map.get_height(x, z), 0.0), z)
	var eye: Vector3 = target + _VANTAGE
	eye.y = maxf(eye.y, world.get_ground_height(eye) + _VANTAGE.y)
	get_camera().look_at_from_position(eye, target)


## Looks at the start port from the sea.
func go_to_start() -> void:
	var port: PortolanPort = world.map.get_start_port() if world != null and world.map else null
	if port != null:
		var town: Vector3 = world.to_scene(port.x, 20.0, port.z)
		var seaward: Vector3 = (-town * Vector3(1.0, 0.0, 1.0)).normalized() * _VANTAGE.z / 4.0
		get_camera().look_at_from_position(seaward + Vector3.UP * _VANTAGE.y / 5.0, town)


## Leaves each world as it would be without the plugin.
func close() -> void:
	for id: int in _generated:
		var shown: PortolanWorld = instance_from_id(id)
		if shown != null:
			shown.set_camera(null)
			shown.map = null
	_generated.clear()


func _describe_world() -> int:
	var is_baked: bool = not world.map_path.is_empty()
	return Snapshot.of([world.map_path if is_baked else world.settings, world.has_planet])


func _find_world() -> PortolanWorld:
	for node: Node in EditorInterface.get_selection().get_selected_nodes():
		if node is PortolanWorld:
			return node
	if is_instance_valid(world) and world.is_inside_tree():
		return world
	var root: Node = EditorInterface.get_edited_scene_root()
	return PortolanWorld.find(root) if root != null else null
