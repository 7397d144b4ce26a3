@tool
@icon("../icons/town.svg")
class_name PortolanTownRenderer
extends PortolanLayerRenderer
## Builds the towns of the [PortolanTownLayer] that is its parent.
##
## Near a viewer, buildings are instances of their scenes, with their collision, lights and scripts.
## Further away only their meshes are drawn, in batches, and they have collision only around bodies.
## Under [code]--headless[/code] nothing is drawn, and the scenes are made without their looks
## unless they have a script.

const _BUILDING_MODEL: GDScript = preload("building_model.gd")
const _PROP_MESHES: GDScript = preload("../planet/prop_meshes.gd")
const _TOWN_DRAWING: GDScript = preload("town_drawing.gd")
# Microseconds of each frame for making and freeing scenes. At least one is.
const _BUDGET: int = 200
# Towns are loaded out to about this many cells.
const _RANGE_IN_CELLS: float = 14.0
# Likewise for the collision that bodies are waiting for.
const _SHELL_BUDGET: int = 500
# A scene's mesh keeps its own settings under this name.
const _AUTHORED: StringName = &"_portolan_authored"
# Beyond this many metres, coarser ground would part from the scenes.
const _MAX_SCENE_DISTANCE: float = 320.0

## A town gets the first style that its climate fits, or else the last. Empty means the addon's own.
@export var styles: Array[PortolanTownStyle] = []:
	set(value):
		styles = value
		if not _models.is_empty():
			_make_models()
			_redraw()

## How far from a viewer buildings are real scenes. 0 leaves them without collision.
@export_range(0.0, 320.0, 1.0, "suffix:m") var scene_distance: float = 80.0:
	set(value):
		var had_collision: bool = scene_distance > 0.0
		scene_distance = minf(value, _MAX_SCENE_DISTANCE) if value > 0.0 else 0.0
		if had_collision != (scene_distance > 0.0):
			for drawing: _TOWN_DRAWING in _drawings.values():
				drawing.serve_bodies(not had_collision)

var _is_drawing: bool = true
# Both are null where nothing is drawn.
var _props: _PROP_MESHES
var _foundation: Mesh
var _lanes: ShaderMaterial = preload("lanes.tres").duplicate()
# For each style, a list of models for each kind of building.
var _models: Dictionary[PortolanTownStyle, Array] = {}


func _process(_delta: float) -> void:
	if _drawings.is_empty():
		return
	_update_shells()
	var deadline: int = Time.get_ticks_usec() + _BUDGET
	var viewers: PackedVector3Array = (
		_world.get_viewer_positions() + _world.get_collision_positions()
	)
	for chunk: RefCounted in _drawings.keys():
		# A building's script may take the world away.
		while chunk in _drawings and _drawings[chunk].update_scenes(viewers, scene_distance):
			if Time.get_ticks_usec() > deadline:
				return


func _get_layer_class() -> Script:
	return PortolanTownLayer


func _prepare() -> void:
	_is_drawing = _world.is_drawing()
	if _models.is_empty():
		_make_models()


func _has_collision() -> bool:
	return true


func _draw_chunk(chunk: RefCounted) -> Node3D:
	var town: PortolanTown = chunk
	var drop: float = pow(_RANGE_IN_CELLS * _world.map.get_cell_size(), 2.0) * _world.get_sink()
	var drawing: _TOWN_DRAWING = _TOWN_DRAWING.new(
		town, _models[_style_of(town)], _foundation, drop
	)
	if _is_drawing and not town.get_lanes().is_empty():
		drawing.add_child(_draw_lanes(town))
	drawing.scene_made.connect(_style_scene)
	drawing.serve_bodies(scene_distance > 0.0)
	_stage.add_child(drawing)
	return drawing


func _erase_chunk(drawing: Node3D) -> void:
	# It may hold the very scene whose script is running.
	drawing.hide()
	drawing.serve_bodies(false)
	drawing.queue_free()


func _restyle() -> void:
	super()
	for drawing: _TOWN_DRAWING in _drawings.values():
		drawing.get_scenes().map(_style_scene)


## The renderer's settings take the place of Godot's defaults, and of nothing else.
func _style_scene(node: Node) -> void:
	if node is GeometryInstance3D:
		var own: Vector3i = node.get_meta(
			_AUTHORED, Vector3i(node.layers, node.cast_shadow, node.gi_mode)
		)
		node.set_meta(_AUTHORED, own)
		node.layers = (own.x & ~1) | (layers if own.x & 1 else 0)
		node.cast_shadow = own.y if casts_shadows else GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
		node.gi_mode = gi_mode if own.z == GeometryInstance3D.GI_MODE_STATIC else own.z
	node.get_children().map(_style_scene)


func _update_shells() -> void:
	var deadline: int = Time.get_ticks_usec() + _SHELL_BUDGET
	for drawing: _TOWN_DRAWING in _drawings.values():
		while drawing.update_shells():
			if Time.get_ticks_usec() > deadline:
				return


func _draw_lanes(town: PortolanTown) -> MeshInstance3D:
	var mesh: ArrayMesh = ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, town.get_lane_arrays())
	var lanes: MeshInstance3D = MeshInstance3D.new()
	lanes.mesh = mesh
	lanes.material_override = _lanes
	lanes.visibility_range_end = _world.map.get_cell_size() + town.port.inner_radius
	lanes.add_to_group(_SHADOWLESS)
	return lanes


func _style_of(town: PortolanTown) -> PortolanTownStyle:
	var mean: float = 0.0
	for month: float in [1.0, 7.0]:
		mean += _world.map.get_temperature(town.x, town.z, month) / 2.0
	for style: PortolanTownStyle in _models:
		if mean <= style.max_temperature:
			return style
	return _models.keys().back()


func _make_models() -> void:
	if _is_drawing:
		var template: ShaderMaterial = ShaderMaterial.new()
		template.shader = preload("building.gdshader")
		_props = _PROP_MESHES.new(template)
		_foundation = (
			_BUILDING_MODEL.new(preload("buildings/foundation.scn"), Vector2.ONE, _props).mesh
		)
	_models.clear()
	var chosen: Array = styles.filter(is_instance_valid)
	if chosen.is_empty():
		chosen = [preload("timber.tres"), preload("tile.tres"), preload("clay.tres")]
	for style: PortolanTownStyle in chosen:
		var by_kind: Array[Array] = []
		for scenes: Array in style.get_scenes():
			by_kind.append(_models_of(scenes, PortolanTown.get_footprint(by_kind.size())))
		_models[style] = by_kind
	if _is_drawing:
		_link.materials = _props.materials.duplicate()
		_link.materials.append(_lanes)


func _models_of(scenes: Array, footprint: Vector2) -> Array[_BUILDING_MODEL]:
	var models: Array[_BUILDING_MODEL] = []
	for scene: PackedScene in scenes.filter(is_instance_valid):
		var model: _BUILDING_MODEL = _BUILDING_MODEL.new(scene, footprint, _props)
		if model.is_usable:
			models.append(model)
	return models
