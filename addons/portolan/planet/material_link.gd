@tool
@icon("../icons/link.svg")
class_name PortolanMaterialLink
extends Node
## Keeps materials informed of the planet's curvature and origin. Put it under a [PortolanWorld].
##
## A material's shader includes [code]planet.gdshaderinc[/code]. It also gets any map field that it
## asks for with a sampler called [code]portolan_field_[/code] and the field's name.

const _LAND_COVER: GDScript = preload("land_cover.gd")
const _MOTION: GDScript = preload("motion.gd")
const _SETUP: GDScript = preload("setup.gd")
const _UNIFORMS: GDScript = preload("uniforms.gd")
# As many as the shaders' two tables have room for. Those furthest from any camera are left out.
const _MAX_VIEWERS: int = 8
const _MAX_MORE_VIEWERS: int = 8
const _FIELD_PREFIX: String = "portolan_field_"
const _SECONDS_PER_HOUR: float = 3600.0
# Just after the world's own.
const _PRIORITY: int = 1001
const _GROUP: StringName = &"_portolan_links"

## The materials to inform.
@export var materials: Array[ShaderMaterial] = []

var _world: PortolanWorld
var _map: PortolanMap
var _informed: Array[ShaderMaterial] = []
# The origin and the curvature that were sent last.
var _view: PackedFloat64Array
# How far the last origin shift moved the scene.
var _last_shift: Vector3
# The materials that ask for the viewers, and those that ask for what covers the land.
var _following: Array[ShaderMaterial] = []
var _covered: Array[ShaderMaterial] = []
# Those that ask for the sea's wind and time.
var _weathered: Array[ShaderMaterial] = []
var _land_cover: _LAND_COVER = _LAND_COVER.new()


func _enter_tree() -> void:
	_SETUP.run_always(self, _PRIORITY)
	_SETUP.guard_exit(self)
	add_to_group(_GROUP)
	_world = _SETUP.world_above(self)
	# A renderer's own link has no need to repeat what the renderer says.
	if get_parent() is not PortolanLayerRenderer:
		_SETUP.report(self, _get_problem())


func _process(_delta: float) -> void:
	var map: PortolanMap = _world.map if _world != null else null
	if map == null or not _world.is_drawing():
		return
	var view: PackedFloat64Array = [
		_world.get_world_x(Vector3.ZERO), _world.get_world_z(Vector3.ZERO), _world.get_sink()
	]
	var needs_map: bool = map != _map or materials != _informed
	if needs_map:
		_map = map
		_informed = materials.duplicate()
		_following.clear()
		_covered.clear()
		_weathered.clear()
		_usable().map(_send_map)
	if needs_map or view != _view:
		if not _view.is_empty() and view.slice(0, 2) != _view.slice(0, 2):
			_last_shift = _world.to_scene(_view[0], 0.0, _view[1])
			_MOTION.follow_shift(_world)
		_view = view
		_usable().map(_send_view.bind(view[0], view[1], view[2]))
		_land_cover.outdate()
	if not _covered.is_empty():
		_land_cover.send_clearings(_covered, _world)
	if not _following.is_empty():
		_send_viewers()
	if not _weathered.is_empty():
		_send_weather()


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


func _get_problem() -> String:
	return _SETUP.NO_WORLD if _SETUP.world_above(self) == null else ""


## Sends everything again in the next frame, as after a change to the looks of the map's species.
func refresh() -> void:
	_map = null


static func _refresh_all(tree: SceneTree) -> void:
	for link: PortolanMaterialLink in tree.get_nodes_in_group(_GROUP):
		link.refresh()


func _usable() -> Array:
	return materials.filter(
		func(material: ShaderMaterial) -> bool: return material != null and material.shader != null
	)


func _send_viewers() -> void:
	var viewers: PackedVector3Array = _world.get_viewer_positions()
	var reach: Vector2 = Vector2(mini(viewers.size(), _MAX_VIEWERS), _world.get_view_distance())
	var more: PackedVector3Array = viewers.slice(int(reach.x), _MAX_VIEWERS + _MAX_MORE_VIEWERS)
	var more_count: int = more.size()
	viewers.resize(_MAX_VIEWERS)
	more.resize(_MAX_MORE_VIEWERS)
	for material: ShaderMaterial in _following:
		_UNIFORMS.update(material, &"portolan_viewers", viewers)
		_UNIFORMS.update(material, &"portolan_viewer_reach", reach)
		_UNIFORMS.update(material, &"portolan_more_viewer_count", more_count)
		if more_count > 0:
			_UNIFORMS.update(material, &"portolan_more_viewers", more)


func _send_weather() -> void:
	var sea: PortolanSea = PortolanSea.find(self)
	var wind: Vector2 = sea.waves.get_wind() if sea != null else PortolanSea.FAIR_WIND
	var clock: float = 0.0 if Engine.is_editor_hint() else Time.get_ticks_msec() / 1000.0
	var time: float = sea.get_drawn_time() if sea != null else clock
	var weather: Vector3 = Vector3(wind.x, wind.y, fposmod(time, _SECONDS_PER_HOUR))
	for material: ShaderMaterial in _weathered:
		_UNIFORMS.update(material, &"portolan_weather", weather)


func _send_view(material: ShaderMaterial, x: float, z: float, sink: float) -> void:
	var cell: float = _map.get_cell_size()
	material.set_shader_parameter(&"portolan_origin", Vector2(x, z))
	material.set_shader_parameter(
		&"portolan_origin_in_cell", Vector2(fposmod(x, cell), fposmod(z, cell))
	)
	material.set_shader_parameter(&"portolan_sink", sink)
	material.set_shader_parameter(&"portolan_last_shift", _last_shift)


func _send_map(material: ShaderMaterial) -> void:
	material.set_shader_parameter(&"portolan_map_size", Vector2(_map.get_size()))
	material.set_shader_parameter(&"portolan_cell_size", _map.get_cell_size())
	for uniform: Dictionary in material.shader.get_shader_uniform_list():
		var uniform_name: String = uniform.name
		if uniform_name == "portolan_viewers":
			_following.append(material)
		elif uniform_name == "portolan_weather":
			_weathered.append(material)
		elif uniform_name == "portolan_canopies":
			_covered.append(material)
			_LAND_COVER.send_canopies(material, _map)
		elif uniform_name.begins_with(_FIELD_PREFIX):
			var image: Image = _map.get_field_image(uniform_name.trim_prefix(_FIELD_PREFIX))
			if image != null:
				# Not every GPU can filter 32-bit floats.
				image.convert(Image.FORMAT_RH)
				material.set_shader_parameter(uniform_name, ImageTexture.create_from_image(image))
