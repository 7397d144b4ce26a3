@tool
extends Node3D
## One town. Its buildings are copies in batches, and near a viewer their real scenes.
## Near other bodies they get collision alone.

## A building's scene has been made, and is about to enter the tree.
signal scene_made(scene: Node3D)

const BatchDrawing: GDScript = preload("../planet/batch_drawing.gd")
const BuildingModel: GDScript = preload("building_model.gd")
## Metres from its middle that a building may reach, with its foundation and on coarse ground.
const _MARGIN: float = 50.0
## Metres that a viewer moves before the scenes are chosen again.
const _SLACK: float = 8.0
const _FOUNDATION_DEPTH: float = 4.0

var _town: PortolanTown
var _bounds: AABB
var _drop: float
## For each building that has a model: that, its batch and its index there.
var _copies: Dictionary[int, Array] = {}
var _scenes: Dictionary[int, Node3D] = {}
var _shells: Dictionary[int, Node3D] = {}
## Buildings to change from a copy to a scene or back.
var _changes: Array[int] = []
var _chosen_for: PackedVector3Array = []
var _chosen_distance: float = 0.0


## [param models] has a list for each kind of building. Without meshes, only scenes are made.
func _init(town: PortolanTown, models: Array[Array], foundation: Mesh, drop: float) -> void:
	_town = town
	_bounds = town.bounds.grow(_MARGIN)
	_drop = drop
	var founded: PackedInt32Array = []
	for kind: int in models.size():
		for index: int in models[kind].size():
			var buildings: PackedInt32Array = town._get_buildings_of(
				kind, index, models[kind].size()
			)
			if buildings.is_empty():
				continue
			var model: BuildingModel = models[kind][index]
			var batch: MultiMesh = _add_batch(model.mesh, buildings, false)
			for copy: int in buildings.size():
				_copies[buildings[copy]] = [model, batch, copy]
			if kind != PortolanTown.PIER:
				founded.append_array(buildings)
	if not founded.is_empty():
		_add_batch(foundation, founded, true)


## Makes or frees one scene. False if those within [param distance] of [param viewers] are in place.
func update_scenes(viewers: PackedVector3Array, distance: float) -> bool:
	var near: PackedVector3Array = []
	for viewer: Vector3 in viewers:
		var at: Vector3 = (viewer - position).snappedf(_SLACK)
		if _bounds.grow(distance).has_point(Vector3(at.x, _bounds.position.y, at.z)):
			near.append(at)
	if near != _chosen_for or distance != _chosen_distance:
		_choose_scenes(near, distance)
	if _changes.is_empty():
		return false
	_change(_changes.pop_back())
	return true


## Makes or frees one building's collision. False if all that bodies need is in place.
func update_shells() -> bool:
	var building: int = _town._take_shell_change()
	if building in _shells:
		_shells[building].queue_free()
		_shells.erase(building)
	elif building in _copies:
		_shells[building] = _new_plot(building)
		_copies[building][0].shell.add_to(_shells[building])
		_switch_shell(building)
		add_child(_shells[building], false, Node.INTERNAL_MODE_BACK)
	return building >= 0


## Whether bodies get collision, and so wait for it.
func serve_bodies(is_serving: bool) -> void:
	_town._serve_shells(is_serving)
	for shell: Node3D in _shells.values():
		shell.queue_free()
	_shells.clear()


func get_scenes() -> Array[Node3D]:
	return _scenes.values()


func _add_batch(mesh: Mesh, buildings: PackedInt32Array, is_foundation: bool) -> MultiMesh:
	if mesh == null:
		return null
	var buffer: PackedFloat32Array = _town._get_buffer(buildings, is_foundation)
	var batch: BatchDrawing = BatchDrawing.new(mesh, buffer, _bounds, _drop)
	add_child(batch)
	return batch.multimesh


func _choose_scenes(viewers: PackedVector3Array, distance: float) -> void:
	_chosen_for = viewers
	_chosen_distance = distance
	var kept: Dictionary[int, bool] = {}
	var missing: Dictionary[int, bool] = {}
	for viewer: Vector3 in viewers:
		for building: int in _town.get_buildings_near(viewer, distance * 1.2):
			kept[building] = true
		# The last changes are made first, so the nearest go last.
		for share: float in [1.0, 0.3]:
			for building: int in _town.get_buildings_near(viewer, distance * share):
				if building not in _scenes and building in _copies:
					missing.erase(building)
					missing[building] = true
	_changes.assign(_scenes.keys().filter(func(building: int) -> bool: return building not in kept))
	_changes.append_array(missing.keys())


func _change(building: int) -> void:
	var place: Transform3D = _town.get_building_transform(building)
	if building in _scenes:
		_scenes[building].queue_free()
		_scenes.erase(building)
		_switch_shell(building)
		_place_copy(building, place)
		return
	_place_copy(building, place.scaled_local(Vector3.ZERO))
	var model: BuildingModel = _copies[building][0]
	var scene: Node3D = model.scene.instantiate()
	scene.transform = model.fit * scene.transform
	_scenes[building] = _new_plot(building)
	_scenes[building].add_child(scene)
	_scenes[building].add_to_group(&"_portolan_curved")
	_switch_shell(building)
	scene_made.emit(scene)
	add_child(_scenes[building], false, Node.INTERNAL_MODE_BACK)


## A scene has collision of its own. That of a disabled node is out of the physics.
func _switch_shell(building: int) -> void:
	if building in _shells:
		_shells[building].process_mode = (
			PROCESS_MODE_DISABLED if building in _scenes else PROCESS_MODE_INHERIT
		)


func _new_plot(building: int) -> Node3D:
	var plot: Node3D = _new_foundation(_town.get_building_kind(building))
	plot.transform = _town.get_building_transform(building)
	# For `PortolanWorld.identify`.
	plot.set_meta(&"_portolan_building", {"id": building, "port": _town.port})
	return plot


func _place_copy(building: int, place: Transform3D) -> void:
	var batch: MultiMesh = _copies[building][1]
	if batch != null:
		batch.set_instance_transform(_copies[building][2], place)


## The foundation's collision.
static func _new_foundation(kind: int) -> Node3D:
	if kind == PortolanTown.PIER:
		return Node3D.new()
	var footprint: Vector2 = PortolanTown.get_footprint(kind)
	var box: BoxShape3D = BoxShape3D.new()
	box.size = Vector3(footprint.x, _FOUNDATION_DEPTH, footprint.y)
	var body: StaticBody3D = StaticBody3D.new()
	var shapes: int = body.create_shape_owner(body)
	body.shape_owner_set_transform(
		shapes, Transform3D.IDENTITY.translated(Vector3.DOWN * box.size.y / 2.0)
	)
	body.shape_owner_add_shape(shapes, box)
	return body
