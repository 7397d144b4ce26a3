class_name PortolanTerrainRenderer
extends Node
## Draws the chunks of the [PortolanTerrainLayer] that is its parent.

const ChunkDrawing: GDScript = preload("chunk_drawing.gd")
const ChunkTextures: GDScript = preload("chunk_textures.gd")
const PatchMesh: GDScript = preload("patch_mesh.gd")
const _DEFAULT_MATERIAL: ShaderMaterial = preload("terrain_material.tres")
## As many as the shader has room for. Further viewers get terrain without morphing.
const _MAX_VIEWERS: int = 8
## Just after the world's own.
const _PRIORITY: int = 1001

## The ground's material; null means the addon's own. Its shader has to include
## [code]terrain_shape.gdshaderinc[/code]. The renderer draws with a copy: see
## [method get_live_material].
@export var material: ShaderMaterial:
	set(value):
		material = value
		_copy_material()

## Whether the ground casts shadows.
@export var casts_shadows: bool = true:
	set(value):
		casts_shadows = value
		_drawings.values().map(_style)

## The render layers that the ground is on.
@export_flags_3d_render var layers: int = 1:
	set(value):
		layers = value
		_drawings.values().map(_style)

var _layer: PortolanTerrainLayer
var _world: PortolanWorld
var _live_material: ShaderMaterial
var _mesh: ArrayMesh = PatchMesh.build()
var _textures: ChunkTextures = ChunkTextures.new()
var _link: PortolanMaterialLink = PortolanMaterialLink.new()
var _drawings: Dictionary[PortolanTerrainChunk, ChunkDrawing] = {}
var _drawings_by_slot: Dictionary[int, ChunkDrawing] = {}


func _init() -> void:
	add_to_group(&"portolan_fixed")
	add_child(_link, false, Node.INTERNAL_MODE_BACK)
	_copy_material()


func _enter_tree() -> void:
	_layer = get_parent() as PortolanTerrainLayer
	_world = PortolanMaterialLink.find_world(self)
	if _layer == null or _world == null:
		push_error("%s draws nothing; put it under a world's PortolanTerrainLayer" % get_path())
		_layer = null
		return
	process_priority = _PRIORITY
	_layer.chunk_ready.connect(_add)
	_layer.chunk_released.connect(_remove)
	_world.origin_shifted.connect(_follow_origin)
	_layer.get_chunks().map(_add)


func _exit_tree() -> void:
	if _layer == null:
		return
	_layer.chunk_ready.disconnect(_add)
	_layer.chunk_released.disconnect(_remove)
	_world.origin_shifted.disconnect(_follow_origin)
	_drawings.keys().map(_remove)


func _process(_delta: float) -> void:
	if _layer == null:
		return
	var viewers: PackedVector3Array = _world.get_viewer_positions()
	_live_material.set_shader_parameter(
		&"portolan_viewer_count", mini(viewers.size(), _MAX_VIEWERS)
	)
	viewers.resize(_MAX_VIEWERS)
	_live_material.set_shader_parameter(&"portolan_viewers", viewers)


## The copy of [member material] that is drawn with. Set parameters on it while the game runs.
func get_live_material() -> ShaderMaterial:
	return _live_material


func _copy_material() -> void:
	_live_material = (material if material != null else _DEFAULT_MATERIAL).duplicate()
	_live_material.set_shader_parameter(&"portolan_heights", _textures.heights)
	_live_material.set_shader_parameter(&"portolan_normals", _textures.normals)
	_mesh.surface_set_material(0, _live_material)
	_link.materials = [_live_material]


func _add(chunk: PortolanTerrainChunk) -> void:
	var slot: int = _textures.store(chunk)
	if slot not in _drawings_by_slot:
		_drawings_by_slot[slot] = ChunkDrawing.new(slot, _mesh)
		add_child(_drawings_by_slot[slot], false, Node.INTERNAL_MODE_BACK)
	var drawing: ChunkDrawing = _drawings_by_slot[slot]
	_drawings[chunk] = drawing
	_style(drawing)
	drawing.take(chunk, _world)


func _remove(chunk: PortolanTerrainChunk) -> void:
	var drawing: ChunkDrawing = _drawings[chunk]
	_drawings.erase(chunk)
	_textures.release(drawing.slot)
	drawing.let_go()


func _style(drawing: ChunkDrawing) -> void:
	drawing.layers = layers
	drawing.cast_shadow = (
		GeometryInstance3D.SHADOW_CASTING_SETTING_ON
		if casts_shadows
		else GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	)


func _follow_origin(_offset: Vector3) -> void:
	for drawing: ChunkDrawing in _drawings.values():
		drawing.follow_origin()
