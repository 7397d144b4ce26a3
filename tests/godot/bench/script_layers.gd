extends "paced.gd"
## Times the main thread's share of the lighthouse example, with its scripts there and on workers.

const IDLE_FRAMES := 120
## Metres. It is further than the example's, for the sake of more chunks.
const DISTANCE := 16_000.0

var _stage := Stage.new()


func _ready() -> void:
	var viewer := PortolanViewer.new()
	viewer.view_distance = 0
	_stage.camera.add_child(viewer)
	add_child(_stage)
	await _stage.settle()
	for runs_on_workers in [false, true]:
		var place := "workers" if runs_on_workers else "the main thread"
		print("lighthouse chunk on %s, ms = %.3f" % [place, await _ms_per_chunk(runs_on_workers)])
	get_tree().quit()


## All that frames take beyond idle ones until the layers are settled, building included.
func _ms_per_chunk(runs_on_workers: bool) -> float:
	var idle := []
	for frame in IDLE_FRAMES:
		idle.append(await _frame_ms())
	idle.sort()
	var layers := _example_layers(runs_on_workers)
	_stage.world.add_child(layers)
	var spent := 0.0
	while not _stage.world.is_settled():
		spent += await _frame_ms() - idle[IDLE_FRAMES / 2]
	var reports := _stage.world.get_layer_reports().filter(
		func(it): return layers.has_node(it.name)
	)
	var chunks: int = reports.reduce(func(sum, it): return sum + it.get_count(it.READY), 0)
	layers.free()
	await _stage.settle()
	return spent / chunks


func _example_layers(runs_on_workers: bool) -> Node:
	var example: Node = load("res://examples/layers/layers.tscn").instantiate()
	var layers := Node.new()
	for title in ["Headlands", "Lighthouses"]:
		var layer: PortolanScriptLayer = example.get_node("World/" + title)
		layer.owner = null
		layer.reparent(layers)
		layer.runs_on_workers = runs_on_workers
	example.free()
	layers.get_node("Lighthouses").distance = DISTANCE
	return layers
