extends RenderedSuite
## Ordinary nodes are drawn where the ground under them is. Each is red, alone before a black sky.

const SIZE := Vector2i(96, 96)
## The curve lowers what is there by 127 m.
const FAR := Vector3(0, 60, -5000)
const PARTS := ["Terrain", "InlandWater", "Plants", "Towns", "Sea", "Sky"]

var _red := StandardMaterial3D.new()


class Beacons:
	extends PortolanScriptLayer

	var beacon: Node3D

	func _build(chunk: PortolanChunk) -> Node3D:
		beacon.position = FAR - get_world().to_scene(chunk.x, 0, chunk.z)
		var is_here := Rect2(Vector2.ZERO, chunk.size).has_point(
			Vector2(beacon.position.x, beacon.position.z)
		)
		return beacon.duplicate() if is_here else null


func _ready() -> void:
	_stage.world.map = planet()
	_stage.world.origin_shift_distance = 0
	_show_stage(SIZE, PARTS)
	_aim(_stage.camera, Vector3(0, 60, 0))
	_red.albedo_color = Color.RED
	_red.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED


func _aim(camera: Camera3D, from: Vector3) -> void:
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.fov = rad_to_deg(400 / from.distance_to(FAR))
	camera.look_at_from_position(from, FAR)


func _ball_mesh() -> SphereMesh:
	var mesh := SphereMesh.new()
	mesh.radius = 12
	mesh.height = 24
	mesh.material = _red
	return mesh


func _ball(at := FAR) -> MeshInstance3D:
	var ball := MeshInstance3D.new()
	ball.mesh = _ball_mesh()
	ball.position = at
	return ball


func _check_seen(camera: Camera3D, at: Vector3, subject: String) -> void:
	var image := camera.get_viewport().get_texture().get_image()
	var pixels := []
	for index in SIZE.x * SIZE.y:
		var pixel := Vector2i(index % SIZE.x, int(index / float(SIZE.x)))
		if image.get_pixelv(pixel).r > image.get_pixelv(pixel).g + 0.2:
			pixels.append(Vector2(pixel) + Vector2.ONE / 2)
	var middle: Vector2 = (
		pixels.reduce(func(sum, it): return sum + it, Vector2.ZERO) / pixels.size()
	)
	check_near(middle.distance_to(camera.unproject_position(at)), 0, 1.5, "the error of " + subject)


func _check_curved(subject: String, at := FAR) -> void:
	await _picture()
	await RenderingServer.frame_post_draw
	_check_seen(_stage.camera, _stage.world.to_drawn(at, _stage.camera), subject)


func _lamp() -> Node3D:
	var lamp := OmniLight3D.new()
	lamp.light_color = Color.RED
	lamp.light_energy = 200
	lamp.omni_range = 25
	var wall := MeshInstance3D.new()
	wall.mesh = QuadMesh.new()
	wall.mesh.size = Vector2.ONE * 900
	wall.position.z = -10
	wall.add_to_group("portolan_flat")
	lamp.add_child(wall)
	return lamp


func test_each_kind_of_node_is_lowered_and_none_is_moved():
	var label := Label3D.new()
	label.text = "O"
	label.pixel_size = 1
	label.modulate = Color.RED
	label.billboard = BaseMaterial3D.BILLBOARD_ENABLED
	var copies := MultiMeshInstance3D.new()
	copies.multimesh = MultiMesh.new()
	copies.multimesh.transform_format = MultiMesh.TRANSFORM_3D
	copies.multimesh.mesh = _ball_mesh()
	copies.multimesh.instance_count = 1
	copies.multimesh.set_instance_transform(0, Transform3D.IDENTITY)
	var smoke := GPUParticles3D.new()
	smoke.draw_pass_1 = _ball_mesh()
	smoke.process_material = ParticleProcessMaterial.new()
	smoke.preprocess = 1
	var dust := CPUParticles3D.new()
	dust.mesh = _ball_mesh()
	dust.preprocess = 1
	_stage.add_child(PortolanCurve.new())
	for node in [_ball(), label, copies, smoke, dust, _lamp()]:
		node.position = FAR
		_stage.add_child(node)
		await _check_curved(node.get_class())
		check_equal(node.global_position, FAR, "its own position")
		node.free()


func test_a_node_stays_lowered_as_it_moves_and_rises_when_the_curve_goes():
	var ball := _ball()
	var curve := PortolanCurve.new()
	_stage.add_child(ball)
	ball.add_child(curve)
	for step in [0, 40, 0]:
		ball.position += Vector3.RIGHT * step
		await _check_curved("a moved ball", ball.position)
	check(not RenderingServer.has_changed(), "nothing asks for another frame, so the editor rests")
	curve.free()
	await _picture()
	_check_seen(_stage.camera, ball.position, "a ball without a curve")


func test_both_ends_of_a_long_mesh_are_on_the_curve():
	var long := _ball(FAR + Vector3.FORWARD * 250)
	var arrays := long.mesh.surface_get_arrays(0)
	arrays[Mesh.ARRAY_VERTEX] = (
		Transform3D(Basis.IDENTITY, Vector3.BACK * 250) * arrays[Mesh.ARRAY_VERTEX]
	)
	long.mesh = ArrayMesh.new()
	long.mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	long.material_override = _red
	long.custom_aabb = AABB(Vector3.ONE * -270, Vector3.ONE * 540)
	long.add_child(PortolanCurve.new())
	_stage.add_child(long)
	await _check_curved("its near end")


func test_the_near_end_of_a_huge_mesh_stays_on_the_ground():
	var ball := _ball()
	ball.custom_aabb = AABB(Vector3(-20, -20, -4000), Vector3(40, 40, 4020))
	ball.add_child(PortolanCurve.new())
	_stage.add_child(ball)
	_aim(_stage.camera, FAR + Vector3.BACK * 350)
	await _check_curved("its near end")


func test_anchors_and_script_layers_need_no_curve():
	var anchor := PortolanAnchor.new()
	anchor.is_on_ground = false
	anchor.x = _stage.world.get_world_x(FAR)
	anchor.z = _stage.world.get_world_z(FAR)
	anchor.height = FAR.y
	anchor.add_child(_ball(Vector3.ZERO))
	_stage.add_child(anchor)
	await _check_curved("an anchor's child")
	anchor.free()
	var layer := Beacons.new()
	layer.beacon = _ball()
	layer.chunk_size = 4096
	layer.distance = 6000
	_stage.world.add_child(layer)
	await _check_curved("a layer's node")
	layer.beacon.free()


func test_a_shader_that_lowers_itself_is_not_lowered_twice():
	var ball := _ball()
	var link := PortolanMaterialLink.new()
	var shader := Shader.new()
	shader.code = """shader_type spatial;
		render_mode world_vertex_coords, unshaded;
		#include "res://addons/portolan/planet/planet.gdshaderinc"
		void vertex() { VERTEX.y -= portolan_drop(VERTEX, MAIN_CAM_INV_VIEW_MATRIX[3].xyz); }
		void fragment() { ALBEDO = vec3(1.0, 0.0, 0.0); }
"""
	ball.material_override = ShaderMaterial.new()
	ball.material_override.shader = shader
	link.materials = [ball.material_override]
	_stage.world.add_child(link)
	ball.add_child(PortolanCurve.new())
	_stage.add_child(ball)
	await _check_curved("the ball")


func test_each_camera_sees_a_node_once_and_on_its_own_curve():
	var cameras := [_stage.camera]
	for from in [FAR + Vector3(300, 0, 0), FAR + Vector3(0, 0, -3000)]:
		var viewport := SubViewport.new()
		viewport.size = SIZE
		viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
		cameras.append(Camera3D.new())
		viewport.add_child(cameras[-1])
		_stage.add_child(viewport)
		_aim(cameras[-1], from)
	var ball := _ball()
	ball.add_child(PortolanCurve.new())
	_stage.add_child(ball)
	while cameras:
		await _picture()
		for camera in cameras:
			_check_seen(camera, _stage.world.to_drawn(FAR, camera), "one of %d" % cameras.size())
		cameras.pop_back().free()
	check_equal(ball.visibility_range_end, 0.0, "its own range")
