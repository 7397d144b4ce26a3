extends "paced.gd"
## Times 200 characters that walk all over 18 km of land and sea floor. The baseline gives each a
## viewer of its own, and the floor is the same scene without them.

const COUNT := 200
const FRAMES := 300


class Walker:
	extends CharacterBody3D

	## What they have all spent on moving, which is the engine's time and not the world's.
	static var usec := 0

	func _physics_process(delta: float) -> void:
		var started := Time.get_ticks_usec()
		velocity = Vector3(3, velocity.y, 1) + get_gravity() * delta
		move_and_slide()
		usec += Time.get_ticks_usec() - started


func _ready() -> void:
	var map := PortolanMap.generate(Stage.seeded(0))
	await _measure("no bodies", map, 0, false)
	await _measure("200 bodies", map, COUNT, false)
	await _measure("200 bodies with viewers", map, COUNT, true)
	get_tree().quit()


func _measure(title: String, map: PortolanMap, count: int, has_viewers: bool) -> void:
	var stage := Stage.new()
	stage.world.map = map
	stage.world.collision_follows_bodies = not has_viewers
	stage.camera.add_child(PortolanViewer.new())
	add_child(stage)
	await stage.settle()
	var random := RandomNumberGenerator.new()
	random.seed = 1
	var walkers := range(count).map(func(_index): return _add_walker(stage, random, has_viewers))
	var started := Time.get_ticks_msec()
	await _frame_ms()
	while walkers.any(func(it): return it.axis_lock_linear_y):
		await _frame_ms()
	print("%s, until all have ground, ms = %d" % [title, Time.get_ticks_msec() - started])
	await stage.settle()
	var times := []
	for frame in FRAMES:
		Walker.usec = 0
		times.append(await _frame_ms() - Walker.usec / 1000.0)
	times.sort()
	print("%s, frame, ms = %.2f" % [title, times[FRAMES >> 1]])
	print("%s, their own moves, ms = %.2f" % [title, Walker.usec / 1000.0])
	stage.free()


func _add_walker(stage: Stage, random: RandomNumberGenerator, has_viewer: bool) -> Walker:
	var walker := Walker.new()
	walker.add_child(CollisionShape3D.new())
	walker.get_child(0).shape = CapsuleShape3D.new()
	walker.position = Vector3(random.randf_range(-9e3, 9e3), 0, random.randf_range(-9e3, 9e3))
	walker.position.y = stage.world.get_ground_height(walker.position) + 1.5
	if has_viewer:
		var viewer := PortolanViewer.new()
		viewer.view_distance = 0
		viewer.collision_distance = 32
		walker.add_child(viewer)
	stage.add_child(walker)
	return walker
