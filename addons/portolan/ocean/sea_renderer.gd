@tool
@icon("../icons/sea_3d.svg")
class_name PortolanSeaRenderer
extends Node3D
## Draws the [PortolanSea] that is its parent, out to the horizon.

const _BED_TEXTURE: GDScript = preload("bed_texture.gd")
const _QUALITY: GDScript = preload("../water/quality.gd")
const _RING_MESH: GDScript = preload("ring_mesh.gd")
const _SETUP: GDScript = preload("../planet/setup.gd")
const _UNIFORMS: GDScript = preload("../planet/uniforms.gd")
const _DEFAULT_MATERIAL: ShaderMaterial = preload("sea.tres")
# By quality, from low on.
const _SHADERS: Array[Shader] = [
	preload("sea_low.gdshader"), preload("sea_medium.gdshader"), preload("sea_high.gdshader")
]
# It follows the camera in the shader, so it must never be culled.
const _EVERYWHERE: AABB = AABB(Vector3.ONE * -1e6, Vector3.ONE * 2e6)
# As many as the shader has room for.
const _MAX_WAVES: int = 68
const _MAX_WAKE_POINTS: int = 64
# After cameras have moved.
const _PRIORITY: int = 1001

## The material to draw with; null means [code]sea.tres[/code]. The renderer uses a copy: see
## [method get_live_material].
@export var material: ShaderMaterial:
	set(value):
		material = value
		_copy_material()

## The render layers that it is on.
@export_flags_3d_render var layers: int = 1:
	set(value):
		layers = value
		_restyle()

var _sea: PortolanSea
var _world: PortolanWorld
var _drawn: ShaderMaterial
var _rings: Array[MeshInstance3D] = []
var _link: PortolanMaterialLink = PortolanMaterialLink.new()
var _beds: Array[_BED_TEXTURE] = [
	_BED_TEXTURE.new("fine", -2), _BED_TEXTURE.new("near", 0), _BED_TEXTURE.new("far", 3)
]


func _init() -> void:
	_SETUP.run_always(self, _PRIORITY)
	add_child(_link, false, Node.INTERNAL_MODE_BACK)
	_copy_material()


func _enter_tree() -> void:
	_sea = get_parent() as PortolanSea
	_world = _SETUP.world_above(self)
	_SETUP.report(self, _get_problem())
	if _rings.is_empty() and _world != null and _world.is_drawing():
		_make_rings()
	if _world != null:
		_world.ground_changed.connect(_on_ground_changed)


func _exit_tree() -> void:
	if _world != null:
		_world.ground_changed.disconnect(_on_ground_changed)


func _process(_delta: float) -> void:
	if _rings.is_empty():
		return
	var camera: Camera3D = _world.get_camera() if _world != null else null
	var is_drawn: bool = _sea != null and camera != null and _sea.get_surface() != null
	if is_drawn != _rings[0].visible:
		for ring: MeshInstance3D in _rings:
			ring.visible = is_drawn
	if not is_drawn:
		return
	_QUALITY.fit_shader(_sea, _drawn, _SHADERS)
	if camera.global_position.length() < 1e7:
		_send_waves(camera.global_position.round())
		_send_wakes(camera.global_position)


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


func _get_problem() -> String:
	var is_placed: bool = get_parent() is PortolanSea
	return "" if is_placed else "does nothing here; make it the child of a PortolanSea"


## The copy of [member material] that is drawn with. Set parameters on it while the game runs.
func get_live_material() -> ShaderMaterial:
	return _drawn


# They have no owner, so that they are never saved with a scene.
func _make_rings() -> void:
	var meshes: Array[ArrayMesh] = [_RING_MESH.build(false), _RING_MESH.build(true)]
	for index: int in _RING_MESH.RING_COUNT:
		var ring: MeshInstance3D = MeshInstance3D.new()
		ring.mesh = meshes[mini(index, 1)]
		ring.visible = false
		ring.top_level = true
		# The shader reads the ring's number from its height.
		ring.position.y = index
		ring.physics_interpolation_mode = Node.PHYSICS_INTERPOLATION_MODE_OFF
		ring.custom_aabb = _EVERYWHERE
		ring.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
		ring.gi_mode = GeometryInstance3D.GI_MODE_DISABLED
		add_child(ring, false, Node.INTERNAL_MODE_BACK)
		_rings.append(ring)
	_restyle()


func _on_ground_changed(area: Rect2) -> void:
	for bed: _BED_TEXTURE in _beds if _world.map != null else []:
		bed.outdate(_world.map, area)


func _copy_material() -> void:
	_drawn = (material if material != null else _DEFAULT_MATERIAL).duplicate()
	_link.materials = [_drawn]
	_restyle()


func _restyle() -> void:
	for ring: MeshInstance3D in _rings:
		ring.material_override = _drawn
		ring.layers = layers


func _send_waves(anchor: Vector3) -> void:
	var waves: PortolanWaves = _sea.waves
	var terms: PackedVector4Array = waves._get_terms(
		_world.get_world_x(anchor), _world.get_world_z(anchor), _sea.get_drawn_time()
	)
	_UNIFORMS.update(_drawn, &"portolan_wave_count", terms.size())
	terms.resize(_MAX_WAVES)
	_UNIFORMS.update(_drawn, &"portolan_waves", terms)
	_UNIFORMS.update(_drawn, &"portolan_wave_anchor", Vector2(anchor.x, anchor.z))
	_UNIFORMS.update(_drawn, &"portolan_wave_height", waves.get_significant_height())
	_UNIFORMS.update(_drawn, &"portolan_choppiness", waves.get_choppiness())
	_UNIFORMS.update(_drawn, &"portolan_solid_ice", _world.map.get_solid_ice_cover())
	for bed: _BED_TEXTURE in _beds:
		bed.send(_drawn, _world, _sea.get_surface(), anchor)


func _send_wakes(eye: Vector3) -> void:
	var trails: Array[PackedVector4Array] = PortolanWake._get_trails(_sea, eye, _MAX_WAKE_POINTS)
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
