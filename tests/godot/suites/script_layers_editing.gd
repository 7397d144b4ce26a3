extends ScriptLayerSuite
## Layers that shape the ground, and layers that stand on it.

const X := Stage.WOOD.x
const Z := Stage.WOOD.y
const GROUND := PortolanScriptLayer.GROUND
const TERRAIN := PortolanScriptLayer.TERRAIN
## The middle of the chunk of 256 m that the wood is in.
const CAMP := Vector2(216_960, 186_752)

## Metres that each pad is above the terrain.
var _camps_rise := 5.0


## Each chunk has a cleared pad in its middle.
func _add_camps(distance: float, runs_on_workers := false) -> Layer:
	var camps: Layer = _add("Camps", 256, distance)
	camps.runs_on_workers = runs_on_workers
	camps.providers = {TERRAIN: 0.0}
	camps.generate = func(chunk: PortolanChunk):
		if _camps_rise != 0:
			chunk.edits.level(128, 128, 20, chunk.get_height(128, 128) + _camps_rise, 9)
			chunk.edits.clear_plants(128, 128, 40)
	return camps


## Each chunk notes how far the ground in its middle is above the terrain.
func _add_flags(distance: float, chunk_size := 256.0) -> Layer:
	var flags: Layer = _add("Flags", chunk_size, distance)
	flags.providers = {GROUND: 0.0}
	flags.generate = func(chunk: PortolanChunk):
		var half := chunk_size / 2
		var terrain := chunk.map.get_height(chunk.x + half, chunk.z + half)
		chunk.data = snappedf(chunk.get_height(half, half) - terrain, 0.01)
	return flags


func _rise() -> float:
	var height := _world.get_ground_height_at(CAMP.x, CAMP.y)
	return snappedf(height - planet().get_height(CAMP.x, CAMP.y), 0.01)


func test_camp_levels_its_own_ground_for_as_long_as_it_is_there():
	for runs_on_workers in [false, true]:
		var camps := _add_camps(400, runs_on_workers)
		await _go(X, Z)
		await ticks(2)
		check_equal(_rise(), 5.0, "the pad's rise")
		var pad := _world.to_scene(CAMP.x + 0.3, 0, CAMP.y + 0.4)
		check_near(ray_height(_world, pad), _world.get_ground_height(pad), 0.03, "its collision")
		check_equal(_world.get_plants_near(CAMP.x, CAMP.y, 39).ids.size(), 0, "its plants")
		check_equal(_world.edits.get_count(), 0, "the world's own edits")
		await _go(X + 5000, Z)
		check_equal(_rise(), 0.0, "the rise once the viewer has left")
		await _go(X, Z)
		camps.free()
		await settle(_world)
		check_equal(_rise(), 0.0, "the rise without the layer")


func test_worlds_edits_come_after_a_layers_whichever_is_made_first():
	_world.edits.raise(CAMP.x, CAMP.y, 5, 2, 0)
	_add_camps(400)
	await _go(X, Z)
	check_equal(_rise(), 7.0, "the rise")


func test_layer_on_the_ground_has_the_camps_even_beyond_their_distance():
	var flags := _add_flags(900)
	var camps := _add_camps(100)
	await _go(X, Z)
	for rise in [5.0, 3.0, 0.0]:
		_camps_rise = rise
		camps.regenerate()
		await settle(_world)
		var rises := _data_by_coord(flags).values()
		check(rises.size() > 40 and rises.count(rise) == rises.size(), "all rise by %s" % rise)
	check_equal(_report("Flags").providers, PackedStringArray(["ground 0", "Camps"]), "it reads")


func test_edit_makes_again_only_the_chunks_that_stand_on_it():
	var flags := _add_flags(500, 128)
	var planners: Layer = _add("Planners", 128, 500)
	planners.providers = {TERRAIN: 0.0}
	await _go(X, Z)
	var arrivals := []
	flags.chunk_ready.connect(arrivals.append)
	planners.chunk_ready.connect(arrivals.append)
	_world.edits.raise(CAMP.x + 64, CAMP.y + 64, 2, 1.5, 1)
	await settle(_world)
	check_equal(arrivals.map(func(it): return it.data), [1.5], "the chunks that came")


func test_layer_that_reads_plants_sees_them_after_edits():
	var counter: Layer = _add("Counter", 256, 1)
	counter.providers = {PortolanScriptLayer.PLANTS: 0.0}
	counter.generate = func(chunk):
		chunk.data = chunk.get_items(PortolanScriptLayer.PLANTS, 0).size()
	await _go(CAMP.x, CAMP.y)
	var before: int = counter.get_chunks()[0].data
	_world.edits.remove_plant(_world.get_plants_near(CAMP.x, CAMP.y, 99).ids[0])
	await settle(_world)
	check_equal(counter.get_chunks()[0].data, before - 1, "the plants that it finds")


func test_layer_cannot_both_stand_on_the_ground_and_shape_it():
	await _go(CAMP.x, CAMP.y)
	var flags := _add_flags(0)
	var digger: Layer = _add("Digger", 256, 1)
	digger.providers = {flags: 0.0}
	digger.generate = func(chunk): chunk.edits.raise(128, 128, 5, -1, 0)
	await settle(_world)
	check_error("read TERRAIN here")
	check_equal(_rise(), 0.0, "the rise")
