@tool
extends RefCounted
## One of the squares of ground around the camera that [code]waves.gdshaderinc[/code] reads. One
## that is finer than the terrain is made only near edits, and is never waited for.

const Areas: GDScript = preload("../planet/areas.gd")
const Uniforms: GDScript = preload("../planet/uniforms.gd")
const _NOWHERE: Vector3 = Vector3(1e9, 1e9, 1.0)
const _HALF_STEPS: float = 64.0
## With the camera this many steps from the middle, the next square is started, and waited for.
const _START_STEPS: float = 14.0
const _WAIT_STEPS: float = 28.0

var _texture_uniform: StringName
var _square_uniform: StringName
var _lod: int
var _surface: PortolanSeaSurface
var _bed: PortolanSeaBed
var _texture: ImageTexture
var _next: PortolanTask
var _is_outdated: bool = false


func _init(reach: String, lod: int) -> void:
	_texture_uniform = "portolan_%s_bed" % reach
	_square_uniform = "portolan_%s_square" % reach
	_lod = lod


func outdate(map: PortolanMap, area: Rect2) -> void:
	if _bed != null:
		var own: Rect2 = Rect2(_bed.x, _bed.z, 0.0, 0.0)
		own.size = Vector2.ONE * 2.0 * _HALF_STEPS * _bed.spacing
		_is_outdated = (
			_is_outdated or (Areas.overlap(map, area, own) and Areas.has_sample(area, _bed.spacing))
		)
	_is_outdated = _is_outdated or _next != null


func send(
	material: ShaderMaterial, world: PortolanWorld, surface: PortolanSeaSurface, eye: Vector3
) -> void:
	if surface != _surface:
		_surface = surface
		_bed = null
		_next = null
	var x: float = world.get_world_x(eye)
	var z: float = world.get_world_z(eye)
	var steps: float = _steps_from_middle(world, eye) if _bed != null else INF
	if _lod >= 0 and steps > _WAIT_STEPS:
		_show(surface._get_bed(x, z, _lod))
	elif _next != null and _next.is_done():
		_show(_next.get_result())
	elif _next == null and steps <= _START_STEPS and _is_outdated:
		_is_outdated = false
		_next = surface._restart_bed(_bed)
	elif _next == null and steps > _START_STEPS:
		_is_outdated = false
		if _lod >= 0 or surface._is_edited_near(x, z, world.map.get_cell_size() * 2.0 ** _lod):
			_next = surface._start_bed(x, z, _lod)
		else:
			_bed = null
	if _bed == null:
		Uniforms.update(material, _square_uniform, _NOWHERE)
		return
	var corner: Vector3 = _middle(world) - Vector3.ONE * _HALF_STEPS * _bed.spacing
	Uniforms.update(material, _texture_uniform, _texture)
	Uniforms.update(material, _square_uniform, Vector3(corner.x, corner.z, _bed.spacing))


func _show(bed: PortolanSeaBed) -> void:
	_next = null
	if bed == null:
		return
	_bed = bed
	if _texture == null or _texture.get_format() != _bed.heights.get_format():
		_texture = ImageTexture.create_from_image(_bed.heights)
	else:
		_texture.update(_bed.heights)


func _steps_from_middle(world: PortolanWorld, eye: Vector3) -> float:
	var away: Vector3 = (eye - _middle(world)).abs()
	return maxf(away.x, away.z) / _bed.spacing


func _middle(world: PortolanWorld) -> Vector3:
	var half: float = _HALF_STEPS * _bed.spacing
	return world.to_scene(_bed.x + half, 0.0, _bed.z + half)
