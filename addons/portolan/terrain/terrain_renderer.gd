class_name PortolanTerrainRenderer
extends PortolanLayerRenderer
## Draws the chunks of the [PortolanTerrainLayer] that is its parent.
##
## The shader of a [member material] of your own has to include
## [code]terrain_shape.gdshaderinc[/code].

const ChunkDrawing: GDScript = preload("chunk_drawing.gd")
const ChunkTextures: GDScript = preload("chunk_textures.gd")
const PatchMesh: GDScript = preload("patch_mesh.gd")
## As many as the shader has room for. Further viewers get terrain without morphing.
const _MAX_VIEWERS: int = 8

## Whether the ground casts shadows.
@export var casts_shadows: bool = true:
	set(value):
		casts_shadows = value
		_restyle()

var _mesh: ArrayMesh = PatchMesh.build()
var _textures: ChunkTextures = ChunkTextures.new()
var _drawings_by_slot: Dictionary[int, ChunkDrawing] = {}


func _process(_delta: float) -> void:
	if _world == null:
		return
	var viewers: PackedVector3Array = _world.get_viewer_positions()
	_live_material.set_shader_parameter(
		&"portolan_viewer_count", mini(viewers.size(), _MAX_VIEWERS)
	)
	viewers.resize(_MAX_VIEWERS)
	_live_material.set_shader_parameter(&"portolan_viewers", viewers)


func _get_layer_class() -> Script:
	return PortolanTerrainLayer


func _get_default_material() -> ShaderMaterial:
	return preload("terrain_material.tres")


func _copy_material() -> void:
	super()
	_live_material.set_shader_parameter(&"portolan_heights", _textures.heights)
	_live_material.set_shader_parameter(&"portolan_normals", _textures.normals)


func _draw_chunk(chunk: RefCounted) -> GeometryInstance3D:
	var slot: int = _textures.store(chunk)
	if slot not in _drawings_by_slot:
		_drawings_by_slot[slot] = ChunkDrawing.new(slot, _mesh)
		_stage.add_child(_drawings_by_slot[slot])
	_drawings_by_slot[slot].take(chunk, _world)
	return _drawings_by_slot[slot]


func _erase_chunk(drawing: GeometryInstance3D) -> void:
	var own: ChunkDrawing = drawing
	_textures.release(own.slot)
	own.let_go()


func _style(drawing: GeometryInstance3D) -> void:
	super(drawing)
	drawing.cast_shadow = (
		GeometryInstance3D.SHADOW_CASTING_SETTING_ON
		if casts_shadows
		else GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	)
