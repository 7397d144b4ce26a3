@tool
@icon("../icons/volume.svg")
class_name PortolanVolumeRenderer
extends PortolanSurfaceRenderer
## Draws the rock of the [PortolanVolumeLayer] that is its parent.

const _UNIFORMS: GDScript = preload("../planet/uniforms.gd")
const _MAX_VOXELS: float = 512.0

var _default_rock: PortolanVolumeSettings = PortolanVolumeSettings.new()


func _process(_delta: float) -> void:
	if _world != null:
		_UNIFORMS.update(_live_material, &"reach", _get_reach())


func _get_layer_class() -> Script:
	return PortolanVolumeLayer


func _get_default_material() -> ShaderMaterial:
	return preload("volume.tres")


func _draw_chunk(chunk: RefCounted) -> Node3D:
	var mesh: ArrayMesh = ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, chunk.get_mesh_arrays())
	var drawing: MeshInstance3D = MeshInstance3D.new()
	drawing.mesh = mesh
	# Curvature lowers it in the shader.
	drawing.extra_cull_margin = minf(pow(_get_reach(), 2.0) * _world.get_sink(), 16384.0)
	_stage.add_child(drawing)
	return drawing


func _get_reach() -> float:
	var layer: PortolanVolumeLayer = _layer
	var rock: PortolanVolumeSettings = layer.settings if layer.settings else _default_rock
	var reach: float = minf(layer.distance, _MAX_VOXELS * rock.voxel_size)
	return reach if reach > 0.0 else 0.0
