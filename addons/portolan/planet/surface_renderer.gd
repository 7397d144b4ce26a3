@tool
@icon("../icons/picture.svg")
@abstract class_name PortolanSurfaceRenderer
extends PortolanLayerRenderer
## The base of renderers that draw all their chunks with one material.

## The material to draw with; null means the addon's own. The renderer uses a copy: see
## [method get_live_material].
@export var material: ShaderMaterial:
	set(value):
		material = value
		_copy_material()

var _live_material: ShaderMaterial


## The copy of [member material] that is drawn with. Set parameters on it while the game runs.
func get_live_material() -> ShaderMaterial:
	return _live_material


@abstract func _get_default_material() -> ShaderMaterial


func _prepare() -> void:
	if _live_material == null:
		_copy_material()


func _style(geometry: GeometryInstance3D) -> void:
	super(geometry)
	geometry.material_override = _get_material_of(geometry)


func _get_material_of(_geometry: GeometryInstance3D) -> ShaderMaterial:
	return _live_material


func _copy_material() -> void:
	_live_material = (material if material != null else _get_default_material()).duplicate()
	_link.materials = [_live_material]
	_restyle()
