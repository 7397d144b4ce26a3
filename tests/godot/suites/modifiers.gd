extends Suite
## Modifiers shape the ground where their nodes are, and leave no trace.

var _stage: Stage
var _world: PortolanWorld
## A scene position in a wood, 5 m above the ground.
var _site: Vector3
var _changes := 0


func _open(has_map := true) -> void:
	_stage = Stage.new()
	_world = _stage.world
	_world.draws_headless = false
	_world.auto_generate = false
	add_child(_stage)
	_world.ground_changed.connect(func(_area): _changes += 1)
	if has_map:
		_world.map = planet()
		await _world.map_ready
		_world.teleport(_stage.camera, _wood().x, 500, _wood().y)
		_site = _world.to_scene(_wood().x, planet().get_height(_wood().x, _wood().y) + 5, _wood().y)
		await settle(_world)


func _wood() -> Vector2:
	return (Stage.RAINFOREST_COAST + Vector2(3, 0)) * planet().get_cell_size()


func _add(at := _site, parent: Node = _stage) -> PortolanModifier:
	var modifier := PortolanModifier.new()
	modifier.position = at
	parent.add_child(modifier)
	return modifier


func _road(end: Vector3) -> Path3D:
	var road := Path3D.new()
	road.curve = Curve3D.new()
	[Vector3.ZERO, end].map(road.curve.add_point)
	road.position = _site
	return road


func _height(east := 0.0, south := 0.0) -> float:
	return _world.get_ground_height_at(_wood().x + east, _wood().y + south)


func _lift(east := 0.0, south := 0.0) -> float:
	return _height(east, south) - planet().get_height(_wood().x + east, _wood().y + south)


func _plant_count(radius: float) -> int:
	return _world.get_plants_near(_wood().x, _wood().y, radius).ids.size()


func test_it_levels_and_clears_a_disc_and_leaves_no_trace():
	await _open()
	var plants := _plant_count(19)
	check(plants > 0, "the site is wooded")
	var modifier := _add()
	modifier.radius = 20
	await frames(2)
	check_near(_height(-13, 13), _site.y, 0.01, "the pad's height")
	check_near(_lift(29), 0, 0.001, "the lift past the falloff")
	check_equal(_plant_count(19), 0, "the number of plants")
	check_equal(_world.edits.get_count(), 0, "the number of the world's own edits")
	modifier.enabled = false
	await frames(2)
	check_equal(_lift(), 0.0, "the lift while it is off")
	modifier.enabled = true
	modifier.position.x += 100
	await frames(2)
	check_near(_height(100), _site.y, 0.01, "the height where it has gone")
	check_equal(_plant_count(19), plants, "the number of plants where it was")
	_stage.remove_child(modifier)
	check_equal(_lift(100), 0.0, "the lift once it has left")
	_stage.add_child(modifier)
	check_near(_height(100), _site.y, 0.01, "the height as soon as it is back")


func test_shapes_turn_and_scale_with_the_node():
	await _open()
	var modifier := _add()
	modifier.operation = PortolanModifier.Operation.RAISE
	modifier.falloff = 0
	modifier.size = Vector2(16, 8)
	modifier.polygon = [Vector2(-8, -4), Vector2(8, -4), Vector2(8, 4), Vector2(-8, 4)]
	modifier.rotation.y = PI / 4
	modifier.scale = Vector3(3, 1, 1)
	for shape in PortolanModifier.Shape.values():
		modifier.shape = shape
		await frames(2)
		check_near(_lift(14, -14), 2, 0.01, "shape %d's lift along its x" % shape)
		check_near(_lift(9, 9), 0, 0.01, "shape %d's lift along its z" % shape)


func test_a_hole_has_no_collision():
	await _open()
	_stage.camera.position.y = _site.y
	var modifier := _add()
	await frames(2)
	await settle(_world)
	await frames(2)
	check_near(ray_height(_world, _site), _site.y, 0.05, "the pad's collision")
	modifier.operation = PortolanModifier.Operation.HOLE
	await frames(2)
	await settle(_world)
	await frames(2)
	check(is_nan(ray_height(_world, _site)), "a ray goes through the hole")


func test_the_higher_priority_prevails_and_both_follow_the_worlds_edits():
	await _open()
	var low := _add()
	var high := _add(_site + Vector3.UP * 3)
	_world.edits.raise(_wood().x, _wood().y, 10, 50)
	for winner in [low, high]:
		winner.priority = low.priority + high.priority + 1
		await frames(2)
		check_near(_height(), winner.position.y, 0.01, "the height")


func test_only_a_real_change_reaches_the_world():
	await _open()
	var modifier := _add(_site + Vector3(0.123, 0, 0.457))
	modifier.rotation.y = 1
	var road := _road(Vector3(30, 0, 7))
	road.position.x += 40.321
	_stage.add_child(road)
	_add(Vector3.ZERO, road)
	await frames(3)
	await settle(_world)
	var heights := [_height(11.5), _height(50, 6)]
	check(_changes > 0, "the first edits are announced")
	_changes = 0
	modifier.radius = modifier.radius
	modifier.width = 9
	for away in [Vector2(150_000, 30_000), Vector2(-200_000, 0), Vector2.ZERO]:
		_world.teleport(_stage.camera, _wood().x + away.x, 500, _wood().y + away.y)
		await frames(3)
		modifier.falloff = modifier.falloff
		await frames(2)
	check_equal(_changes, 0, "the number of changes after origin shifts")
	check_equal([_height(11.5), _height(50, 6)], heights, "the ground in the falloffs")


func test_a_move_in_the_frame_of_a_shift_is_kept():
	await _open()
	var modifier := _add()
	await frames(2)
	modifier.position.x += 100
	_world.teleport(_stage.camera, _wood().x + 9000, 500, _wood().y)
	await frames(2)
	check_near(_height(100), _site.y, 0.01, "the height where it has gone")


func test_under_an_anchor_the_ground_is_the_same_wherever_the_origin_is():
	await _open(false)
	var anchor := PortolanAnchor.new()
	anchor.x = _wood().x + 0.123
	anchor.z = _wood().y + 0.457
	anchor.height = 4
	anchor.rotation.y = 0.7
	_add(Vector3(1.01, 0, 0), anchor)
	_stage.add_child(anchor)
	_world.map = planet()
	await _world.map_ready
	var pad := planet().get_height(anchor.x, anchor.z) + 4
	check_near(_height(), pad, 0.01, "the height at map_ready")
	var from_afar := _height(11.5)
	_stage.remove_child(anchor)
	_world.teleport(_stage.camera, _wood().x, 500, _wood().y)
	_stage.add_child(anchor)
	await frames(10)
	check_equal(_height(11.5), from_afar, "the ground in the falloff")
	check_near(anchor.position.y, pad, 0.01, "the anchor's own height")


func test_a_road_follows_its_curve_and_its_path():
	await _open()
	var road := _road(Vector3(40, 0, 0))
	_stage.add_child(road)
	var modifier := _add(Vector3.ZERO)
	modifier.follows_ground = false
	modifier.path = road
	await frames(2)
	check_near(_height(30, 1), _site.y, 0.01, "the road's height")
	check_equal(_lift(70), 0.0, "the lift past its end")
	road.curve.add_point(Vector3(80, 0, 0))
	await frames(2)
	check_near(_height(70), _site.y, 0.01, "the height of its new part")
	road.rotation.y = -PI / 2
	await frames(2)
	check_near(_height(0, 70), _site.y, 0.01, "the height once it is turned")
	check_equal(_lift(70), 0.0, "the lift where it was")
	road.free()
	await frames(2)
	check_equal(_lift(0, 70), 0.0, "the lift once the path is freed")


func test_it_waits_for_a_world():
	var modifier := _add(Vector3(0, -40, 0), self)
	await frames(2)
	check_error("changes nothing until its scene has a PortolanWorld")
	await _open(false)
	_world.map = planet()
	await frames(3)
	check_near(_world.get_ground_height(modifier.position), -40, 0.01, "the height")
	check(modifier._get_configuration_warnings().is_empty(), "the warning is gone")


func test_what_is_wrong_is_said_once_and_changes_nothing():
	await _open()
	var modifier := _add()
	modifier.radius = -1
	check_error("radius cannot be -1")
	modifier.shape = PortolanModifier.Shape.POLYGON
	modifier.polygon = []
	await frames(3)
	check_error("until its polygon has 3 corners")
	modifier.shape = PortolanModifier.Shape.DISC
	modifier.scale *= 5000
	await frames(3)
	check_error("PortolanArea.disc")
	check_error("out of range")
	modifier.add_child(Path3D.new())
	await frames(3)
	check_error("a curve of 2 points")
	check_equal(_lift(), 0.0, "the lift")


func test_the_inspector_shows_only_what_counts():
	var modifier := PortolanModifier.new()
	var shown := func(title):
		var is_it := func(it): return it.name == title and it.usage & PROPERTY_USAGE_EDITOR
		return modifier.get_property_list().any(is_it)
	check_equal(["radius", "size", "width"].filter(shown), ["radius"], "what a disc shows")
	modifier.add_child(Path3D.new())
	check_equal(["radius", "size", "width"].filter(shown), ["width"], "what a road shows")
	modifier.free()
