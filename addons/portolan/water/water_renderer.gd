@tool
@icon("../icons/water.svg")
class_name PortolanWaterRenderer
extends PortolanSurfaceRenderer
## Draws the lakes and rivers of the [PortolanWaterLayer] that is its parent.

const _QUALITY: GDScript = preload("quality.gd")
# Metres. The shader lowers far water with the planet's curvature, and widens far rivers.
const _CULL_MARGIN: AABB = AABB(Vector3(-100, -8000, -100), Vector3(200, 8200, 200))
# By the sea's quality, from low on.
const _SHADERS: Array[Shader] = [
	preload("inland_water_low.gdshader"),
	preload("inland_water_medium.gdshader"),
	preload("inland_water_high.gdshader"),
]


func _process(_delta: float) -> void:
	if _live_material != null:
		_QUALITY.fit_shader(PortolanSea.find(self), _live_material, _SHADERS)


func _get_layer_class() -> Script:
	return PortolanWaterLayer


func _get_default_material() -> ShaderMaterial:
	return preload("inland_water.tres")


func _draw_chunk(chunk: RefCounted) -> Node3D:
	var water: PortolanWaterChunk = chunk
	var mesh: ArrayMesh = ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, water.get_mesh_arrays())
	var box: AABB = mesh.get_aabb()
	mesh.custom_aabb = AABB(box.position + _CULL_MARGIN.position, box.size + _CULL_MARGIN.size)

	var drawing: MeshInstance3D = MeshInstance3D.new()
	drawing.mesh = mesh
	drawing.add_to_group(_SHADOWLESS)
	_stage.add_child(drawing)
	return drawing
