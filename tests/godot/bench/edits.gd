extends "paced.gd"
## Times an edit in a wood until it is drawn and solid, and streaming among many edits.

const Lifetime := preload("lifetime.gd")
const X := Stage.WOOD.x
const Z := Stage.WOOD.y
const EDIT_COUNT := 31
const IDLE_FRAMES := 60
const STREAMING_RUNS := 5

var _map := PortolanMap.generate(Stage.seeded(0))
var _stage: Stage


func _ready() -> void:
	await _report_streaming()
	await _open(PortolanEdits.new())
	await _report_edits("edit")
	for dab in 10_000:
		_stage.world.edits.raise(X + sin(dab), Z + cos(dab), 15, 0.001, 5)
	await _stage.settle()
	await _report_edits("edit on 10,000 dabs")
	get_tree().quit()


## Gives the milliseconds until the whole view is there.
func _open(edits: PortolanEdits) -> float:
	if _stage != null:
		_stage.free()
	_stage = Stage.new()
	_stage.camera.add_child(PortolanViewer.new())
	var started := Time.get_ticks_usec()
	_stage.world.edits = edits
	_stage.world.map = _map
	add_child(_stage)
	_stage.world.teleport(_stage.camera, X, 730, Z + 30)
	while not _stage.world.is_settled():
		await _frame_ms()
	return (Time.get_ticks_usec() - started) / 1000.0


func _report_streaming() -> void:
	# The first run makes what all later ones share.
	await _open(PortolanEdits.new())
	await _open(PortolanEdits.new())
	var megabytes := Lifetime.megabytes("VmRSS")
	var many := _scattered(100_000, 50_000)
	var times := [[], []]
	for run in STREAMING_RUNS:
		times[1].append(await _open(many))
		if run == 0:
			print("100,000 edits, MB = %.1f" % (Lifetime.megabytes("VmRSS") - megabytes))
		times[0].append(await _open(PortolanEdits.new()))
	print("streaming without edits, ms = %.0f" % times[0].min())
	print("streaming among 100,000 edits, ms = %.0f" % times[1].min())
	many = _scattered(100_000, 0)
	times[1].clear()
	for run in STREAMING_RUNS:
		times[1].append(await _open(many))
	print("streaming with some of them in view, ms = %.0f" % times[1].min())


## All over the planet, but no nearer to the viewer than `metres`.
func _scattered(count: int, metres: float) -> PortolanEdits:
	var edits := PortolanEdits.new()
	var random := RandomNumberGenerator.new()
	random.seed = 1
	while edits.get_count() < count:
		var at := Vector2(random.randf(), random.randf() / 2) * _map.get_circumference()
		if at.distance_to(Stage.WOOD) > metres:
			edits.raise(at.x, at.y, random.randf_range(2, 20), random.randf_range(-3, 3), 5)
	return edits


## Each raises or lowers the ground under some trees, which move with it.
func _report_edits(title: String) -> void:
	var idle := []
	for frame in IDLE_FRAMES:
		idle.append(await _frame_ms())
	var latencies := []
	var costs := []
	var calls := []
	for index in EDIT_COUNT:
		var started := Time.get_ticks_usec()
		_stage.world.edits.raise(X + index % 5, Z - index % 7, 20, 1 - 2 * (index % 2), 5)
		var cost := (Time.get_ticks_usec() - started) / 1000.0
		calls.append(cost)
		var height := _stage.world.get_ground_height_at(X, Z)
		while not _stage.world.is_settled():
			var frame_started := Time.get_ticks_usec()
			var spent := await _frame_ms()
			cost += spent - _median(idle)
			if latencies.size() == index and _has_come(height):
				latencies.append((frame_started - started) / 1000.0 + spent)
		costs.append(cost)
	assert(latencies.size() == EDIT_COUNT, "an edit never came")
	print("%s, drawn and solid, ms = %.1f" % [title, _median(latencies)])
	print("%s, slowest, ms = %.1f" % [title, latencies.max()])
	print("%s, the call, ms = %.2f" % [title, _median(calls)])
	print("%s, main thread, ms = %.2f" % [title, _median(costs)])


## Whether a ray meets the ground at that height, and no chunk of the ground is still to come.
func _has_come(height: float) -> bool:
	var at := _stage.world.to_scene(X, height, Z)
	var ray := PhysicsRayQueryParameters3D.create(at + Vector3.UP * 0.1, at + Vector3.DOWN * 0.1)
	if _stage.get_world_3d().direct_space_state.intersect_ray(ray).is_empty():
		return false
	for chunk: PortolanTerrainChunk in _stage.world.get_node("Terrain").get_chunks():
		var area := Rect2(chunk.x, chunk.z, chunk.size.x, chunk.size.y)
		if chunk.lod < 0 and area.intersects(Rect2(X - 30, Z - 30, 60, 60)):
			var size := Vector2i.ONE * chunk.SIDE
			var truth := PortolanRaster.from_ground(_stage.world, chunk.x, chunk.z, size, chunk.lod)
			if truth.get_image().get_data() != chunk.get_height_image().get_data():
				return false
	return true


func _median(values: Array) -> float:
	values.sort()
	return values[values.size() / 2]
