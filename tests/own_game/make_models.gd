extends SceneTree
## Writes the game's models as glTF files, which Godot then imports like any others.

const STONE := Color(0.66, 0.62, 0.55)


func _init() -> void:
	var castle := Node3D.new()
	_add(castle, "Keep-convcol", _box(Vector3(26, 30, 26)), Vector3(0, 9, 0), STONE)
	for corner in [Vector3(-1, 0, -1), Vector3(1, 0, -1), Vector3(-1, 0, 1), Vector3(1, 0, 1)]:
		_add(castle, "Tower", _round(5, 5, 40), corner * 14 + Vector3.UP * 14, STONE)
		_add(castle, "Roof", _round(0, 6.5, 10), corner * 14 + Vector3.UP * 39, Color.FIREBRICK)
	_write(castle, "res://castle.glb")
	var person := Node3D.new()
	_add(person, "Coat", _round(0.2, 0.4, 1.4), Vector3.UP * 0.7, Color.ORANGE)
	_add(person, "Head", _round(0.16, 0.16, 0.34), Vector3.UP * 1.6, Color.BISQUE)
	_write(person, "res://person.glb")
	quit()


func _box(size: Vector3) -> BoxMesh:
	var mesh := BoxMesh.new()
	mesh.size = size
	return mesh


func _round(top: float, bottom: float, height: float) -> CylinderMesh:
	var mesh := CylinderMesh.new()
	mesh.top_radius = top
	mesh.bottom_radius = bottom
	mesh.height = height
	return mesh


func _add(model: Node3D, title: String, mesh: PrimitiveMesh, at: Vector3, color: Color) -> void:
	var part := MeshInstance3D.new()
	mesh.material = StandardMaterial3D.new()
	mesh.material.albedo_color = color
	part.name = title
	part.mesh = mesh
	part.position = at
	model.add_child(part, true)


func _write(model: Node3D, path: String) -> void:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	model.name = "Model"
	document.append_from_scene(model, state)
	document.write_to_filesystem(state, path)
	model.free()
