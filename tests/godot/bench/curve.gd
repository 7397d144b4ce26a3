extends Node
## Times the curve for 5,000 meshes up to 10 km from a moving camera, and a script for the same.

const COUNT := 5000
const FRAMES := 200

var _stage := Stage.new()
var _meshes: Array[MeshInstance3D] = []


func _ready() -> void:
	add_child(_stage)
	await _stage.settle()
	var random := RandomNumberGenerator.new()
	random.seed = 1
	var box := BoxMesh.new()
	for index in COUNT:
		_meshes.append(MeshInstance3D.new())
		_meshes[-1].mesh = box
		_meshes[-1].position = Vector3(
			random.randf_range(-7e3, 7e3), 0, random.randf_range(-7e3, 7e3)
		)
		_stage.add_child(_meshes[-1])
	print("5,000 meshes lowered by a script, ms = %.2f" % await _median_ms(_lower))
	_stage.add_child(PortolanCurve.new())
	var draw := RenderingServer.frame_pre_draw.emit
	print("5,000 meshes on the curve, ms = %.2f" % await _median_ms(draw))
	get_tree().quit()


func _lower() -> void:
	var eye := _stage.camera.global_position
	var sink := _stage.world.get_sink()
	for mesh in _meshes:
		var place := mesh.global_transform
		var beyond := maxf(
			Vector2(place.origin.x - eye.x, place.origin.z - eye.z).length() - 400, 0
		)
		place.origin.y -= beyond * beyond * sink
		RenderingServer.instance_set_transform(mesh.get_instance(), place)


func _median_ms(work: Callable) -> float:
	var times := []
	for frame in FRAMES:
		_stage.camera.position.x = frame * 0.2
		await get_tree().process_frame
		var started := Time.get_ticks_usec()
		work.call()
		times.append(Time.get_ticks_usec() - started)
	times.sort()
	return times[FRAMES >> 1] / 1000.0
