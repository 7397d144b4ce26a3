@tool
@icon("../icons/plant.svg")
class_name PortolanPlantRenderer
extends PortolanLayerRenderer
## Draws the plants of the [PortolanPlantLayer] that is its parent: meshes nearby, and impostors
## beyond. What they look like is in the map's [PortolanSpecies].

const _BATCH_DRAWING: GDScript = preload("../planet/batch_drawing.gd")
const _MOTION: GDScript = preload("../planet/motion.gd")
const _PLANT_LOOKS: GDScript = preload("plant_looks.gd")
# Metres that coarse ground may lie above or below the real, and that far plants may spread.
const _IMPOSTOR_MARGIN: float = 30.0
# Metres a second. In more, plants would bend out of their bounds.
const _MOST_WIND: float = 16.0
const _NOTICEABLE_WIND: float = 0.1
# How long plants that sway by the renderer's clock take to come to rest in a pause.
const _CALMING_SECONDS: float = 0.5

## How far from the camera the tallest plants are meshes. Smaller ones change sooner.
@export_range(0.0, 200.0, 1.0, "suffix:m") var mesh_distance: float = 180.0:
	set(value):
		mesh_distance = minf(value, PortolanPlantChunk.MESH_RANGE) if value > 0.0 else 0.0
		_send_settings()
		_restyle()

## Whether plants sway in the wind of the scene's [PortolanSea], if it has one.
@export var follows_sea: bool = true

## What they sway in otherwise: metres a second, eastward and southward.
@export var wind: Vector2 = PortolanSea.FAIR_WIND:
	set(value):
		wind = value if value.is_finite() else Vector2.ZERO

var _map: PortolanMap
var _felt_wind: Vector2 = Vector2.ZERO
var _stir: float = 1.0
var _looks: _PLANT_LOOKS
# The meshes, impostors and sizes that `_looks` was made from.
var _sources: Array = []
# The drawing of the chunk that was released last. Its successor, if it has one, comes next.
var _spare: Node3D


func _process(delta: float) -> void:
	_free_spare()
	if _world == null:
		return
	_follow_map()
	var sea: PortolanSea = PortolanSea.find(self) if follows_sea else null
	var felt: Vector2 = sea.waves.get_wind().limit_length(_MOST_WIND) if sea != null else wind
	if felt.distance_to(_felt_wind) > _NOTICEABLE_WIND:
		_felt_wind = felt
		_send_settings()
	_fit_sway(delta)


func _get_layer_class() -> Script:
	return PortolanPlantLayer


func _prepare() -> void:
	_map = null


func _draw_chunk(chunk: RefCounted) -> Node3D:
	_follow_map()
	var plants: PortolanPlantChunk = chunk
	var drawing: Node3D = _spare if _spare != null else Node3D.new()
	var unused: Dictionary[Mesh, _BATCH_DRAWING] = {}
	for old: _BATCH_DRAWING in drawing.get_children():
		unused[old.multimesh.mesh] = old
	for batch: int in plants.get_batch_count():
		var species: int = plants.get_batch_species(batch)
		var is_far: bool = species == PortolanPlantChunk.IMPOSTORS
		var mesh: Mesh = _looks.quad if is_far else _looks.meshes[species]
		if mesh == null:
			continue
		var buffer: PackedFloat32Array = plants.get_batch_buffer(batch)
		var feet: AABB = plants.get_batch_bounds(batch)
		var one: AABB = _looks.largest.grow(_IMPOSTOR_MARGIN) if is_far else _looks.boxes[species]
		var bounds: AABB = AABB(feet.position + one.position, feet.size + one.size)
		# The second value of an impostor's colour is its range.
		var drop: float = pow(buffer[13], 2.0) * _world.get_sink() if is_far else 0.0
		if mesh in unused:
			unused[mesh].refill(buffer, bounds, drop)
			unused.erase(mesh)
		else:
			drawing.add_child(_BATCH_DRAWING.new(mesh, buffer, bounds, drop))
	for old: Node in unused.values():
		old.free()
	if drawing != _spare:
		_stage.add_child(drawing)
	_spare = null
	return drawing


func _erase_chunk(drawing: Node3D) -> void:
	_free_spare()
	_spare = drawing


func _exit_tree() -> void:
	super()
	_free_spare()


func _free_spare() -> void:
	if _spare != null:
		_spare.free()
		_spare = null


func _style(geometry: GeometryInstance3D) -> void:
	super(geometry)
	var copies: MultiMesh = (geometry as MultiMeshInstance3D).multimesh
	if copies.mesh is not QuadMesh:
		# Godot measures it to the middle of the box.
		var reach: float = _get_mesh_reach(copies.mesh.get_aabb().end.y)
		geometry.visibility_range_end = reach + copies.custom_aabb.size.length() / 2.0


# Metres within which a plant of that height may be a mesh, as in `plant.gdshaderinc`.
func _get_mesh_reach(height: float) -> float:
	return minf(mesh_distance, 40.0 + 12.0 * height)


func _follow_map() -> void:
	if _world.map == _map or _world.map == null:
		return
	_map = _world.map
	var all_species: Array[PortolanSpecies] = _map.get_flora().species
	if DisplayServer.get_name() != "headless":
		all_species.map(_bake_if_needed)
	var sources: Array = all_species.map(
		func(it: PortolanSpecies) -> Array: return [it.mesh, it.impostor, it.size_range]
	)
	if _looks == null or sources != _sources:
		_sources = sources
		_looks = _PLANT_LOOKS.new(all_species)
		_link.materials = _looks.materials
		_send_settings()


# The renderer's clock would keep the editor drawing, so it is used only where it is needed.
func _fit_sway(delta: float) -> void:
	var is_temporal: bool = not Engine.is_editor_hint() and _MOTION.is_used(_world)
	if _looks != null:
		_looks.set_temporal(is_temporal)
	var stir: float = move_toward(_stir, float(_world.can_process()), delta / _CALMING_SECONDS)
	if is_temporal and stir != _stir:
		_stir = stir
		_send_settings()


func _bake_if_needed(species: PortolanSpecies) -> void:
	if species.mesh != null and _PLANT_LOOKS.lacks_impostor(species):
		species.impostor = PortolanImpostorBaker.bake(species.mesh)
		PortolanMaterialLink._refresh_all(get_tree())


func _send_settings() -> void:
	for material: ShaderMaterial in _link.materials:
		material.set_shader_parameter(&"mesh_distance", mesh_distance)
		material.set_shader_parameter(&"wind", _felt_wind)
		material.set_shader_parameter(&"portolan_stir", smoothstep(0.0, 1.0, _stir))
