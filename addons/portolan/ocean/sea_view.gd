@tool
extends Node3D
## The sea as the cameras in one place see it: rings around them, and the waves, the bed and the
## wakes that are near.

const BedTexture: GDScript = preload("bed_texture.gd")
const Twin: GDScript = preload("../planet/twin.gd")
const _UNIFORMS: GDScript = preload("../planet/uniforms.gd")
## It follows the camera in the shader, so it must never be culled.
const _EVERYWHERE: AABB = AABB(Vector3.ONE * -1e6, Vector3.ONE * 2e6)
## As many as the shader has room for.
const _MAX_WAVES: int = 68
const _MAX_WAKE_POINTS: int = 64
## The uniforms that differ from view to view have one of these in their names.
const _OWN: Array[String] = ["portolan_wave", "portolan_wake", "_bed", "_square"]

var _drawn: ShaderMaterial
var _twin: Twin
var _rings: Array[MeshInstance3D] = []
var _beds: Array[BedTexture] = [
	BedTexture.new("fine", -2), BedTexture.new("near", 0), BedTexture.new("far", 3)
]
var _audience: Vector4 = Vector4.ZERO


## [param meshes] has one for each ring.
func _init(meshes: Array[ArrayMesh] = []) -> void:
	top_level = true
	visible = false
	physics_interpolation_mode = Node.PHYSICS_INTERPOLATION_MODE_OFF
	for mesh: ArrayMesh in meshes:
		var ring: MeshInstance3D = MeshInstance3D.new()
		ring.mesh = mesh
		# The shader reads the ring's number from its height.
		ring.position.y = _rings.size()
		ring.custom_aabb = _EVERYWHERE
		ring.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
		ring.gi_mode = GeometryInstance3D.GI_MODE_DISABLED
		add_child(ring)
		_rings.append(ring)


## Only one view can have [param live] itself. The others get copies that follow it.
func draw_with(live: ShaderMaterial, is_first: bool, layers: int) -> void:
	_twin = null if is_first else Twin.new(live, _is_own)
	_drawn = live if is_first else _twin.copy
	for ring: MeshInstance3D in _rings:
		ring.material_override = _drawn
		ring.layers = layers


## Only cameras within [param reach] of [param eye] see it, or all if that is 0.
func update(sea: PortolanSea, world: PortolanWorld, eye: Vector3, reach: float) -> void:
	var anchor: Vector3 = eye.round()
	_show_to(Vector4(anchor.x, anchor.y, anchor.z, floorf(reach)) if reach > 0.0 else Vector4.ZERO)
	_send_waves(sea, world, anchor)
	_send_wakes(sea, eye)


func outdate(map: PortolanMap, area: Rect2) -> void:
	for bed: BedTexture in _beds:
		bed.outdate(map, area)


func _show_to(audience: Vector4) -> void:
	if audience == _audience:
		return
	_audience = audience
	# Godot measures the range to the middle of the box.
	var middle: Vector3 = Vector3(audience.x, audience.y, audience.z)
	for ring: MeshInstance3D in _rings:
		ring.custom_aabb = AABB(_EVERYWHERE.position + middle, _EVERYWHERE.size)
		ring.visibility_range_end = audience.w


func _send_waves(sea: PortolanSea, world: PortolanWorld, anchor: Vector3) -> void:
	var waves: PortolanWaves = sea.waves
	var terms: PackedVector4Array = waves._get_terms(
		world.get_world_x(anchor), world.get_world_z(anchor), sea.get_drawn_time()
	)
	_UNIFORMS.update(_drawn, &"portolan_wave_count", terms.size())
	terms.resize(_MAX_WAVES)
	_UNIFORMS.update(_drawn, &"portolan_waves", terms)
	_UNIFORMS.update(_drawn, &"portolan_wave_anchor", Vector2(anchor.x, anchor.z))
	_UNIFORMS.update(_drawn, &"portolan_wave_height", waves.get_significant_height())
	_UNIFORMS.update(_drawn, &"portolan_choppiness", waves.get_choppiness())
	_UNIFORMS.update(_drawn, &"portolan_solid_ice", world.map.get_solid_ice_cover())
	for bed: BedTexture in _beds:
		bed.send(_drawn, world, sea.get_surface(), anchor)


func _send_wakes(sea: PortolanSea, eye: Vector3) -> void:
	var trails: Array[PackedVector4Array] = PortolanWake._get_trails(sea, eye, _MAX_WAKE_POINTS)
	if trails.is_empty():
		_UNIFORMS.update(_drawn, &"portolan_wake_count", 0)
		return
	var points: PackedVector4Array = []
	var bounds: Rect2 = Rect2()
	for trail: PackedVector4Array in trails:
		for point: Vector4 in trail:
			var around: Rect2 = Rect2(point.x, point.y, 0.0, 0.0).grow(1.5 * point.z)
			bounds = bounds.merge(around) if bounds.has_area() else around
		points.append_array(trail)
		points.append(Vector4.ZERO)
	_UNIFORMS.update(_drawn, &"portolan_wake_count", mini(points.size(), _MAX_WAKE_POINTS))
	points.resize(_MAX_WAKE_POINTS)
	_UNIFORMS.update(_drawn, &"portolan_wakes", points)
	_UNIFORMS.update(
		_drawn,
		&"portolan_wake_bounds",
		Vector4(bounds.position.x, bounds.position.y, bounds.end.x, bounds.end.y)
	)


static func _is_own(property: String) -> bool:
	return "portolan_" in property and _OWN.any(property.contains)
