@tool
@icon("../icons/globe_3d.svg")
class_name PortolanGlobeView
extends Node3D
## Generates a [PortolanGlobe] in the background, and draws it with relief, rivers and air.
##
## Its radius is 1: scale the node for another. It follows its settings as they change.

## A stage of generation has begun. [param fraction] is how much of the whole is done.
signal generation_progressed(stage: String, fraction: float)
## [member globe] is drawn.
signal globe_ready

const _ARROWS: GDScript = preload("arrows.gd")
const _SETUP: GDScript = preload("../planet/setup.gd")
const _STYLES: GDScript = preload("../map_viewer/styles.gd")

## What to generate; null means the defaults.
@export var settings: PortolanGlobeSettings:
	set(value):
		if value != settings:
			_SETUP.follow(settings, value, _outdate)
			settings = value
			_outdate()

## The share of the radius by which the highest peaks rise.
@export_range(0.0, 0.2, 0.001) var relief: float = 0.03:
	set(value):
		relief = minf(value, 0.5) if value > 0.0 else 0.0

## What colours it: "natural", or the name of one of the globe's fields. The wind and the plates
## get arrows, and the stresses fade away from their boundaries.
@export var field: String = "natural":
	set(value):
		field = value
		_restyle()

## How strongly the tiles' edges show, once they are large enough on the screen.
@export_range(0.0, 1.0, 0.01) var grid: float = 0.3:
	set(value):
		grid = value
		_restyle()

## The glow of the air. Its alpha is its strength.
@export var air_color: Color = Color(0.35, 0.6, 1.0):
	set(value):
		air_color = value
		_restyle()

## The globe, or null before the first is made. Set it to draw one that you already have.
var globe: PortolanGlobe:
	set(value):
		globe = value
		cancel()

var _parts: Node3D = preload("globe_parts.tscn").instantiate()
var _ground: MeshInstance3D = _parts.get_node("Ground")
var _material: ShaderMaterial = preload("globe.tres").duplicate()
var _river_material: ShaderMaterial = ShaderMaterial.new()
var _generating: PortolanTask
var _meshing: PortolanTask
# Cancelled, but still winding down.
var _retired: Array[PortolanTask] = []
# Whether the settings have changed since a globe was last asked for.
var _is_outdated: bool = true
# The globe and the relief that the mesh is for.
var _meshed: Array = [null, 0.0]
var _drawn: PortolanGlobe
var _stage: String = ""
var _marks: Image


func _init() -> void:
	_river_material.shader = preload("river.gdshader")
	add_child(_parts, false, Node.INTERNAL_MODE_BACK)


func _process(_delta: float) -> void:
	_retired.assign(_retired.filter(func(task: PortolanTask) -> bool: return not task.is_done()))
	if _is_outdated:
		cancel()
		# Waiting for the last keeps a dragged slider from piling up threads.
		if _retired.is_empty():
			_generating = PortolanGlobe.start(settings if settings else PortolanGlobeSettings.new())
		else:
			_outdate()
	if _generating != null:
		_follow_generation()
	if _meshing == null and _meshed != [globe, relief]:
		_meshed = [globe, relief]
		_meshing = globe.start_mesh(relief) if globe != null else null
		_parts.visible = _parts.visible and globe != null
	elif _meshing != null and _meshing.is_done():
		_show(_meshing.get_result())


## Stops generating, until the settings change again. The present globe stays.
func cancel() -> void:
	_is_outdated = false
	if _generating != null:
		_generating.cancel()
		_retired.append(_generating)
	_generating = null
	_stage = ""


## Whether it shows what it has been asked for.
func is_settled() -> bool:
	var is_idle: bool = _generating == null and _meshing == null
	return is_idle and not _is_outdated and _meshed == [globe, relief]


## The tile that a ray in global space meets first, or -1.
func pick(origin: Vector3, direction: Vector3) -> int:
	if globe == null:
		return -1
	var to_local_space: Transform3D = global_transform.affine_inverse()
	return globe.pick(to_local_space * origin, to_local_space.basis * direction, relief)


## The global position of the ground in the middle of a tile.
func get_tile_position(tile: int) -> Vector3:
	return to_global(globe.get_surface_point(tile, relief) if globe != null else Vector3.ZERO)


## Tints some tiles, as strongly as the colour's alpha. A new globe has no marks.
func mark(tiles: PackedInt32Array, color: Color) -> void:
	if _marks == null:
		push_error("PortolanGlobeView has no tiles to mark yet; wait for globe_ready")
		return
	for tile: int in tiles:
		if tile < 0 or tile >= _drawn.get_tile_count():
			push_error("PortolanGlobeView.mark: there is no tile %d" % tile)
			break
		@warning_ignore("integer_division")
		_marks.set_pixel(tile % PortolanGlobe.IMAGE_WIDTH, tile / PortolanGlobe.IMAGE_WIDTH, color)
	_material.set_shader_parameter(&"marks", ImageTexture.create_from_image(_marks))


## Removes all that [method mark] has tinted.
func clear_marks() -> void:
	if _marks != null:
		_marks.fill(Color.TRANSPARENT)
		mark([], Color.TRANSPARENT)


func _follow_generation() -> void:
	if _generating.is_done():
		var made: PortolanGlobe = _generating.get_result()
		globe = made if made != null else globe
	elif _generating.get_stage() != _stage:
		_stage = _generating.get_stage()
		generation_progressed.emit(_stage, _generating.get_progress())


func _show(mesh: ArrayMesh) -> void:
	_meshing = null
	if _meshed[0] != globe:
		return
	for surface: int in mesh.get_surface_count():
		mesh.surface_set_material(surface, [_material, _river_material][surface])
	_ground.mesh = mesh
	_parts.show()
	var is_new: bool = _drawn != globe
	_drawn = globe
	_restyle()
	if is_new:
		var rows: int = ceili(float(globe.get_tile_count()) / PortolanGlobe.IMAGE_WIDTH)
		_marks = Image.create_empty(PortolanGlobe.IMAGE_WIDTH, rows, false, Image.FORMAT_RGBA8)
		clear_marks()
		globe_ready.emit()


func _restyle() -> void:
	if _drawn == null:
		return
	var style: _STYLES = _STYLES.new(_drawn, field, 0)
	var is_stress: bool = style.name in ["pressure", "shear"]
	var uniforms: Dictionary[StringName, Variant] = {
		&"is_natural": style.name == "natural",
		&"is_of_land": style.name in _STYLES.OF_LAND,
		&"fades": is_stress,
		&"values": _texture_of(style.get_source()),
		&"boundary_distance": _texture_of("boundary_distance") if is_stress else null,
		&"palette": style.make_palette(),
		&"stops": style.stops,
		&"stop_count": style.stops.size(),
		&"grid": grid,
		&"relief": relief,
	}
	for uniform: StringName in uniforms:
		_material.set_shader_parameter(uniform, uniforms[uniform])
	_river_material.set_shader_parameter(&"shows", style.name in _STYLES.OF_LAND)
	_parts.get_node("Air").material_override.set_shader_parameter(&"air_color", air_color)
	_ARROWS.fill(_parts.get_node("Arrows").multimesh, _drawn, style.name, relief)


func _texture_of(source: String) -> ImageTexture:
	return ImageTexture.create_from_image(_drawn.get_field_image(source))


func _outdate() -> void:
	_is_outdated = true
