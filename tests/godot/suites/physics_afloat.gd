extends Suite
## Buoyancy and the demo's ship. These run under both physics engines.

const Sea := preload("sea.gd")

var _stage := Stage.new()
var _ship: Ship = preload("res://ship/ship.tscn").instantiate()


func _ready() -> void:
	_stage.world.map = planet()
	_stage.sea.get_node("Renderer").free()
	_ship.freeze = true
	_stage.add_child(_ship)
	add_child(_stage)


func _exit_tree() -> void:
	TimeWarp.set_speed(1)


## Runs for that many seconds of play, or until `each_tick` gives true.
func _play(seconds: float, each_tick := func(): return false) -> void:
	var end := _stage.sea.time + seconds
	while _stage.sea.time < end and not each_tick.call():
		await get_tree().physics_frame


func _launch(cell: Vector2, heading_degrees := 0.0) -> void:
	_ship.freeze = true
	_ship.linear_velocity = Vector3.ZERO
	_ship.rotation_degrees = Vector3(0, -heading_degrees, 0)
	_stage.world.teleport(_ship, cell.x * 1024, 0, cell.y * 1024)
	await _ship.get_node("Viewer").ground_ready
	_ship.freeze = false


func _crate(mass: float, density: float, at: Vector3) -> RigidBody3D:
	var body := RigidBody3D.new()
	body.mass = mass
	body.position = at
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = Vector3(2, 1, 2)
	body.add_child(shape)
	var buoyancy := PortolanBuoyancy.new()
	buoyancy.density = density
	body.add_child(buoyancy)
	_stage.add_child(body)
	return body


func _heel() -> float:
	return rad_to_deg(_ship.global_basis.y.angle_to(Vector3.UP))


## The two ports with the shortest route among those that `is_wanted` takes.
func _nearest_pair(is_wanted: Callable) -> Array:
	var best := [null, null, INF]
	for from in planet().get_ports():
		for to in planet().get_ports().filter(func(to): return is_wanted.call(from, to)):
			var route := planet().find_sea_route(from, to)
			var length := 0.0
			for leg in route.size() - 1:
				length += planet().get_offset(route[leg], route[leg + 1]).length()
			best = [from, to, length] if length < best[2] else best
	return best


func _check_voyage(from: PortolanPort, to: PortolanPort, length: float) -> void:
	await _ship.moor(_stage.world, from, Vector2.UP)
	var autopilot: Autopilot = _ship.get_node("Autopilot")
	autopilot.follow(_stage.world, planet().find_sea_route(from, to))
	TimeWarp.set_speed(25)
	var worst := {heel = 0.0, touches = 0, hollow = 0}
	var watch := func():
		worst.heel = maxf(worst.heel, _heel())
		worst.touches += int(_ship.is_aground())
		worst.hollow += int(not _ship.get_node("Viewer").is_ground_ready())
		return not autopilot.is_steering()
	await _play(300 + length, watch)
	var berth := _stage.world.to_scene(to.berth_x, 0, to.berth_z)
	check_near(_ship.position.distance_to(berth), 0, 30, "the way left of %d m" % length)
	check_equal(worst.touches, 0, "the ticks aground")
	check_equal(worst.hollow, 0, "the ticks without collision under it")
	check(worst.heel < 35, "it heels at most %.0f°" % worst.heel)


func test_bodies_float_at_their_density_whatever_their_mass():
	_stage.blow(0, 0)
	await _launch(Sea.open_sea())
	var light := _crate(0.01, 0.25, _ship.position + Vector3(30, 3, 0))
	var heavy := _crate(1e5, 0.75, _ship.position + Vector3(40, -3, 0))
	var stone := _crate(1, 2.0, _ship.position + Vector3(50, 0, 0))
	await _play(15)
	check_near(light.position.y, 0.25, 0.02, "the light one's height")
	check_near(heavy.position.y, -0.25, 0.02, "the heavy one's height")
	check(stone.position.y < -10, "the stone sinks")
	check_near(_ship.position.y, 0, 0.03, "the ship's waterline")


func test_body_is_carried_round_with_the_water_at_any_speed_of_time():
	_stage.blow(18, 0)
	await _launch(Sea.open_sea())
	for speed in [1, 25]:
		Engine.time_scale = speed
		var crate := _crate(50, 0.5, _ship.position * Vector3(1, 0, 1) + Vector3(0, 0, 60))
		await _play(8)
		var sums := {together = 0.0, water = 0.0, off = 0.0}
		# After a tick, the body and the sea's clock are at the same moment.
		for frame in 1200:
			await frames(1)
			var water := _stage.sea.get_velocity(crate.position).x
			sums.together += water * crate.linear_velocity.x
			sums.water += water * water
			sums.off = maxf(
				sums.off, absf(crate.position.y - _stage.sea.get_height(crate.position))
			)
		check_near(sums.together / sums.water, 1, 0.3, "its share of the sideways motion")
		check(
			sums.off < (0.6 if speed == 1 else 2.0), "it is within %.1f m of the surface" % sums.off
		)
		crate.free()


func test_body_floats_on_a_lake():
	var lakes := planet().get_field("lake")
	var heights := planet().get_field("elevation")
	var is_deep := func(at): return lakes[at] > maxf(heights[at], 0) + 8
	var corner: int = range(lakes.size()).filter(is_deep)[0]
	var cell := Vector2(corner % 512, corner / 512)
	var level := planet().get_water_level(cell.x * 1024, cell.y * 1024)
	var crate := _crate(10, 0.5, _stage.world.to_scene(cell.x * 1024, level + 2, cell.y * 1024))
	await _play(12)
	check(level > 1, "the lake is above the sea")
	check_near(crate.position.y, level, 0.05, "its height")


func test_wake_trails_behind_the_ship_through_an_origin_shift():
	_stage.blow(12, 0)
	await _launch(Sea.open_sea())
	TimeWarp.set_speed(10)
	await _stage.world.origin_shifted
	await _play(2)
	var trail := PortolanWake._get_trails(_stage.sea, Vector3.ZERO, 64)[0]
	var to_end := Vector3(trail[-1].x, 0, trail[-1].y) - _ship.position
	check_near(to_end.dot(_ship.get_heading()), -115, 20, "how far ahead its end is")
	check(trail[2].w > 0.7 and trail[-2].w < 0.2, "it fades")
	check(trail[-1].z > 2 * trail[2].z, "it widens")


func test_parts_outlive_their_world():
	await _launch(Sea.open_sea())
	await _play(1)
	_stage.sea.free()
	await frames(3)
	check_error("floats nothing until it has a PortolanSea")
	_stage.world.free()
	await frames(3)
	check(_ship.position.y < 0 and _ship.get_wind() == Vector3.ZERO, "the ship sinks")


func test_misplaced_buoyancy_says_so():
	add_child(PortolanBuoyancy.new())
	check_error("child of a RigidBody3D")


func test_wind_drives_the_ship_but_not_into_itself():
	_stage.blow(10, 0)
	TimeWarp.set_speed(10)
	for case in [[0, 5.0, 8.0], [270, -0.5, 0.7]]:
		await _launch(Sea.open_sea(), case[0])
		await _play(30)
		var start := _ship.position
		await _play(20)
		var speed := (_ship.position - start).dot(_ship.get_heading()) / 20
		check(
			speed > case[1] and speed < case[2], "heading %d° it makes %.1f m/s" % [case[0], speed]
		)


func test_ship_stays_upright_in_a_gale_at_any_speed_of_time():
	_stage.blow(35, 0)
	for case in [[1, 30], [25, 900]]:
		await _launch(Sea.open_sea())
		TimeWarp.set_speed(case[0])
		_ship.rudder = 0.3
		var heels := []
		await _play(case[1], func(): heels.append(_heel()))
		check(heels.max() > 10 and heels.max() < 50, "it heels at most %.0f°" % heels.max())
		check_near(_ship.position.y, _stage.sea.get_height(_ship.position), 4, "its height")


func test_ship_runs_aground():
	var port := planet().get_start_port()
	var inland := planet().get_offset(Vector2(port.berth_x, port.berth_z), Vector2(port.x, port.z))
	_stage.blow(15, inland.angle())
	# The pier would stop it first.
	_stage.world.get_node("Towns").free()
	await _ship.moor(_stage.world, port, inland)
	TimeWarp.set_speed(25)
	var touches := []
	await _play(120, func(): touches.append(_ship.is_aground()))
	check(true in touches, "it touches the ground")
	var ground := _stage.world.get_ground_height(_ship.position)
	check(ground > -8 and ground < _ship.position.y - 1, "it lies in the shallows: %.1f m" % ground)


func test_ship_is_stopped_by_ice():
	var ice := planet().get_field("ice")
	var heights := planet().get_field("elevation")
	var solid := planet().get_solid_ice_cover()
	var is_edge := func(at):
		return ice[at] >= solid and ice[at + 512] < solid and heights[at] < -200
	var corner: int = range(512 * 100).filter(is_edge)[0]
	var edge := corner / 512 + inverse_lerp(ice[corner], ice[corner + 512], solid)
	_stage.blow(15, -PI / 2)
	await _launch(Vector2(corner % 512, edge + 0.1))
	TimeWarp.set_speed(25)
	await _play(60, _ship.is_aground)
	check(_ship.is_aground(), "it meets the ice")
	check_near(_stage.world.get_world_z(_ship.position), edge * 1024 + 11, 12, "its world z")
	await _play(60)
	var beneath := PhysicsPointQueryParameters3D.new()
	beneath.position = _ship.position + Vector3.DOWN * 5
	var hits := _ship.get_world_3d().direct_space_state.intersect_point(beneath)
	check(hits.is_empty() and _ship.get_speed() < 4, "it is held in open water")
	check_near(_ship.position.y, 0, 0.5, "its height")


func test_autopilot_sails_from_port_to_port():
	var start := planet().get_start_port()
	var near := planet().get_nearest_ports(start.x, start.z, 4).slice(1)
	var pair := _nearest_pair(func(from, to): return from == start and to in near)
	await _check_voyage(pair[0], pair[1], pair[2])


func test_autopilot_sails_across_the_wrap_in_a_gale():
	_stage.blow(20, 1)
	var pair := _nearest_pair(func(from, to): return from.cell.x > 490 and to.cell.x < 22)
	await _check_voyage(pair[0], pair[1], pair[2])
