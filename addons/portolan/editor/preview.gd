@tool
extends RefCounted
## Keeps the edited scene's world generated from its settings, and streaming around the editor's
## camera.

## Metres south of and above a place, from where the camera looks at it.
const _VANTAGE: Vector3 = Vector3(0.0, 260.0, 700.0)

## Null if the scene has none.
var world: PortolanWorld
var is_streaming: bool = true

## By each world's instance id, what it was last asked to generate from.
var _generated: Dictionary[int, Request] = {}
## Whether the world's settings have changed since the last update.
var _is_changing: bool = false


class Request:
	var is_outdated: bool = false
	var map_path: String
	var has_planet: bool
	var heightmap_time: int


static func get_camera() -> Camera3D:
	return EditorInterface.get_editor_viewport_3d(0).get_camera_3d()


## Call it a few times a second. Settings count once they have not changed between two calls.
func update() -> void:
	var wanted: PortolanWorld = _find_world()
	if is_instance_valid(world) and world != wanted:
		world.set_camera(null)
	world = wanted
	if world == null:
		return
	world.set_camera(get_camera() if is_streaming else null)
	if not _is_changing and not is_generated():
		regenerate()
	_is_changing = false


## Whether the world has been asked for the settings that it has now.
func is_generated() -> bool:
	var request: Request = (
		_generated.get(world.get_instance_id()) if is_instance_valid(world) else null
	)
	return request != null and not request.is_outdated


## Call it when files may have changed, since another program may have written a heightmap.
func check_files() -> void:
	for id: int in _generated:
		var shown: PortolanWorld = instance_from_id(id)
		if shown != null and _heightmap_time(shown) != _generated[id].heightmap_time:
			_on_settings_changed(id)


func regenerate() -> void:
	var id: int = world.get_instance_id()
	if id not in _generated:
		world.settings_changed.connect(_on_settings_changed.bind(id))
	_generated[id] = Request.new()
	_generated[id].map_path = world.map_path
	_generated[id].has_planet = world.has_planet
	_generated[id].heightmap_time = _heightmap_time(world)
	if world.has_planet:
		world.regenerate()
	else:
		world.map = null


func go_to(x: float, z: float) -> void:
	var target: Vector3 = world.to_scene(x, maxf(world.get_ground_height_at(x, z), 0.0), z)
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
			shown.settings_changed.disconnect(_on_settings_changed.bind(id))
			shown.set_camera(null)
			shown.map = null
	_generated.clear()


func _on_settings_changed(id: int) -> void:
	var changed: PortolanWorld = instance_from_id(id)
	var request: Request = _generated[id]
	var is_same: bool = (
		request.map_path == changed.map_path and request.has_planet == changed.has_planet
	)
	# A baked world does not depend on its settings.
	if not is_same or changed.map_path.is_empty():
		request.is_outdated = true
		_is_changing = true


static func _heightmap_time(of_world: PortolanWorld) -> int:
	var path: String = of_world.settings.heightmap_path if of_world.settings != null else ""
	if not FileAccess.file_exists(path):
		return 0
	return FileAccess.get_modified_time(ResourceUID.ensure_path(path))


func _find_world() -> PortolanWorld:
	for node: Node in EditorInterface.get_selection().get_selected_nodes():
		if node is PortolanWorld:
			return node
	if is_instance_valid(world) and world.is_inside_tree():
		return world
	var root: Node = EditorInterface.get_edited_scene_root()
	return PortolanWorld.find(root) if root != null else null
