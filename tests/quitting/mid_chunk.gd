extends SceneTree
## Quits while one layer's script ignores that it is cancelled, and many more chunks are queued.

var _entered := Semaphore.new()


class Slow:
	extends PortolanScriptLayer
	var entered: Semaphore

	func _get_providers() -> Dictionary:
		return {TERRAIN: 0.0}

	func _generate(chunk: PortolanChunk) -> void:
		print("Chunk begun")
		entered.post()
		OS.delay_msec(500)
		chunk.data = [RefCounted.new(), chunk.get_chunks(TERRAIN, 0.0)]
		print("Chunk ended")


func _initialize() -> void:
	var world: PortolanWorld = load("res://addons/portolan/world.tscn").instantiate()
	world.settings.thread_count = 2
	var layer := Slow.new()
	layer.entered = _entered
	layer.runs_on_workers = true
	world.add_child(layer)
	root.add_child(world)
	root.add_child(Camera3D.new())


func _process(_delta: float) -> bool:
	return _entered.try_wait()
