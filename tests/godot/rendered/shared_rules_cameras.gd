extends Suite
## The shaders' tables of viewers and of clearings, with many viewers and cameras.

const Probe := preload("shader_probe.gd")
const CANOPY := ["planet/planet", "terrain/biomes", "terrain/canopy"]

var _world := PortolanWorld.new()


func _ready() -> void:
	_world.map = planet()
	_world.origin_shift_distance = 0
	add_child(_world)


func _add_camera(at: Vector3) -> Camera3D:
	var screen := SubViewport.new()
	screen.size = Vector2i(2, 2)
	screen.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	var camera := Camera3D.new()
	camera.position = at
	screen.add_child(camera)
	add_child(screen)
	return camera


func _place_of(port: PortolanPort) -> Vector3:
	return _world.to_scene(port.x, 0, port.z)


func _clearing_probe() -> Probe:
	var body := """
		vec4 clearing = portolan_nearest_clearing(point.xz);
		int count = portolan_clearing_count + portolan_more_clearing_count;
		return vec4(distance(clearing.xy, point.xz), clearing.w, float(count), 0.0);
	"""
	var probe := Probe.new(self, CANOPY, body)
	await probe.link_to(_world)
	return probe


## Gives the number of clearings that the shader goes through.
func _check_clearings_around(camera: Camera3D, count: int, probe: Probe) -> float:
	await frames(2)
	var eye := camera.position
	var ports := planet().get_nearest_ports(_world.get_world_x(eye), _world.get_world_z(eye), count)
	var places := Array(ports).map(_place_of).map(func(at): return Vector4(at.x, 0, at.z, 0))
	var found := await probe.evaluate(places)
	for index in count:
		check_near(found[index].x, 0, 0.1, "the way from %s to its clearing" % ports[index].name)
		check_near(found[index].y, ports[index].outer_radius, 0.01, "its radius")
	return found[0].z


## Ports of which none is among another's nearest.
func _far_apart(count: int) -> Array:
	var chosen := []
	var taken := []
	for port in planet().get_ports():
		if port not in taken and chosen.size() < count:
			chosen.append(port)
			taken.append_array(planet().get_nearest_ports(port.x, port.z, 13))
	check_equal(chosen.size(), count, "the number of places")
	return chosen


func test_clearings_follow_a_camera_with_no_origin_shift():
	var camera := _add_camera(Vector3.ZERO)
	var probe := await _clearing_probe()
	for port in _far_apart(3):
		camera.position = _place_of(port)
		check_equal(await _check_clearings_around(camera, 12, probe), 12, "the count for one")


func test_each_camera_has_the_clearings_around_it():
	var places := _far_apart(6).map(_place_of)
	var cameras := places.slice(0, 4).map(_add_camera)
	var probe := await _clearing_probe()
	for camera in cameras:
		await _check_clearings_around(camera, 12, probe)
	cameras += places.slice(4).map(_add_camera)
	for camera in cameras:
		await _check_clearings_around(camera, 8, probe)


func test_ground_morphs_for_sixteen_viewers_and_first_for_those_near_cameras():
	var places := range(20).map(func(it): return Vector4(5000 * it, 0, 0, 0))
	for place in places:
		var viewer := PortolanViewer.new()
		viewer.position.x = place.x
		add_child(viewer)
	_add_camera(Vector3(places[0].x, 0, 0))
	_add_camera(Vector3(places[19].x, 0, 0))
	var body := "return vec4(portolan_viewer_distance(point.xz));"
	var probe := Probe.new(self, ["planet/detail"], body)
	await probe.link_to(_world)
	var distances := await probe.evaluate(places)
	var known := range(20).filter(func(it): return distances[it].x < 1)
	check_equal(known, range(8) + range(12, 20), "the viewers that the shader knows")
