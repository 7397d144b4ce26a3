@tool
extends RefCounted
## One of the squares of ground around the camera that [code]waves.gdshaderinc[/code] reads.

const Uniforms: GDScript = preload("../planet/uniforms.gd")
const _HALF_STEPS: float = 64.0
## The camera may be this many steps from the middle.
const _SLACK_STEPS: float = 20.0

var _texture_uniform: StringName
var _square_uniform: StringName
var _lod: int
var _surface: PortolanSeaSurface
var _bed: PortolanSeaBed
var _texture: ImageTexture


func _init(reach: String, lod: int) -> void:
	_texture_uniform = "portolan_%s_bed" % reach
	_square_uniform = "portolan_%s_square" % reach
	_lod = lod


func send(
	material: ShaderMaterial, world: PortolanWorld, surface: PortolanSeaSurface, eye: Vector3
) -> void:
	if surface != _surface or _steps_from_middle(world, eye) > _SLACK_STEPS:
		_surface = surface
		_bed = surface.get_bed(world.get_world_x(eye), world.get_world_z(eye), _lod)
		if _texture == null:
			_texture = ImageTexture.create_from_image(_bed.heights)
		else:
			_texture.update(_bed.heights)
	var corner: Vector3 = _middle(world) - Vector3.ONE * _HALF_STEPS * _bed.spacing
	Uniforms.update(material, _texture_uniform, _texture)
	Uniforms.update(material, _square_uniform, Vector3(corner.x, corner.z, _bed.spacing))


func _steps_from_middle(world: PortolanWorld, eye: Vector3) -> float:
	var away: Vector3 = (eye - _middle(world)).abs()
	return maxf(away.x, away.z) / _bed.spacing


func _middle(world: PortolanWorld) -> Vector3:
	var half: float = _HALF_STEPS * _bed.spacing
	return world.to_scene(_bed.x + half, 0.0, _bed.z + half)
