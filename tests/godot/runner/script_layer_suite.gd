class_name ScriptLayerSuite
extends Suite
## A suite with a world that streams nothing far but the script layers that a test adds.

var _stage := Stage.new()
var _world := _stage.world


## A layer made of closures.
class Layer:
	extends PortolanScriptLayer
	var providers := {}
	var generate := func(_chunk): pass

	func _get_providers() -> Dictionary:
		return providers

	func _generate(chunk: PortolanChunk) -> void:
		generate.call(chunk)

	func _build(_chunk: PortolanChunk) -> Node3D:
		return Marker3D.new()


func _ready() -> void:
	_world.map = planet()
	var viewer := PortolanViewer.new()
	viewer.view_distance = 0
	_stage.camera.add_child(viewer)
	add_child(_stage)


func _add(title: String, chunk_size: float, distance: float, layer = Layer.new()):
	layer.name = title
	layer.chunk_size = chunk_size
	layer.distance = distance
	_world.add_child(layer)
	return layer


func _go(x: float, z: float) -> void:
	_world.teleport(_stage.camera, x, 50, z)
	await settle(_world)


func _report(title: String) -> PortolanLayerReport:
	return _world.get_layer_reports().filter(func(it): return it.name == title)[0]


func _data_by_coord(layer: PortolanLayer) -> Dictionary:
	var all := {}
	for chunk in layer.get_chunks():
		all[chunk.coord] = chunk.data
	return all
