extends SceneTree
## Builds the demo's ship: the hull, its masts and ropes, and a pivot for the sails of each mast.

const Hull: GDScript = preload("hull.gd")
const Joinery: GDScript = preload("joinery.gd")
const _FILE: String = "../../godot_project/ship/model.scn"
const _SPAR: Color = Color("9a7243")
const _CLOTH_STEPS: int = 10

var _hull: Hull = Hull.new()
var _root: Node3D = Node3D.new()


func _initialize() -> void:
	_root.name = "Model"
	var main: Node3D = _mast("Main", -0.3, 22.5, 11.0, 14.6)
	_square_sail(main, 13.6, Vector3(12.0, 12.6, 8.2), true)
	_square_sail(main, 20.6, Vector3(6.4, 11.0, 5.7), false)
	var fore: Node3D = _mast("Fore", -8.0, 18.0, 4.6, 12.3)
	_square_sail(fore, 11.5, Vector3(8.4, 8.8, 5.6), false)
	_square_sail(fore, 16.6, Vector3(4.6, 7.8, 4.0), false)
	_lateen(_mast("Mizzen", 7.4, 15.5, 17.0, 12.5))

	var bowsprit: Vector3 = Vector3(0.0, 6.8, -17.5)
	_hull.wood.spar(Vector3(0.0, 3.6, -10.5), bowsprit, Vector2(0.22, 0.09), _SPAR)
	_hull.wood.rope(bowsprit, Vector3(0.0, 17.6, -8.0))
	_hull.wood.rope(bowsprit, Hull.side(0, 0.5))
	_hull.wood.rope(Vector3(0.0, 22.0, -0.3), Vector3(0.0, 17.2, -8.0))
	_hull.wood.rope(Vector3(0.0, 15.2, 7.4), Vector3(0.0, 14.6, -0.3))
	_add(_root, "Hull", _hull.wood.to_mesh())
	_add(_root, "Lights", _hull.lights.to_mesh(Color(1.0, 0.68, 0.3)))
	var pennant: Array[Vector2] = [
		Vector2(0, 0), Vector2(6, -0.4), Vector2(0, -0.9), Vector2(6, -0.5)
	]
	_add(_root, "Pennant", _cloth(pennant, 0.0, Color(0.0, 1.0, 0.0))).position = Vector3(
		0, 22.5, -0.3
	)

	var scene: PackedScene = PackedScene.new()
	scene.pack(_root)
	_root.free()
	var path: String = ProjectSettings.globalize_path("res://").path_join(_FILE)
	if ResourceSaver.save(scene, path, ResourceSaver.FLAG_COMPRESS) != OK:
		push_error("Cannot save " + path)
	quit()


## Its shrouds go from around [param station] up to [param top]. Gives the pivot.
func _mast(mast_name: String, z: float, height: float, station: float, top: float) -> Node3D:
	var wood: Joinery = _hull.wood
	var head: Vector3 = Vector3(0.0, top, z)
	wood.spar(Vector3(0.0, 1.0, z), Vector3(0.0, height, z), Vector2(height / 70.0, 0.07), _SPAR, 8)
	if height > 16.0:
		wood.spar(
			head + Vector3.DOWN * 0.4, head + Vector3.UP * 0.35, Vector2(0.55, 0.85), Hull.OAK, 10
		)
	for flip: Vector3 in [Vector3.ONE, Vector3(-1.0, 1.0, 1.0)]:
		var feet: Array[Vector3] = []
		for shroud: int in 4:
			feet.append(Hull.side(station + 0.55 * shroud, 1.27 if station > 14 else 1.0) * flip)
			wood.rope(feet[-1], head)
		for rung: int in range(1, 15):
			wood.rope(feet[0].lerp(head, rung / 18.0), feet[-1].lerp(head, rung / 18.0), 0.016)
		wood.rope(feet[-1] + Vector3.BACK, Vector3(0.0, height - 0.6, z), 0.02)
	var pivot: Node3D = Node3D.new()
	pivot.name = mast_name
	pivot.position.z = z
	_root.add_child(pivot)
	pivot.owner = _root
	return pivot


## [param size] is the width of its head and of its foot, and its drop.
func _square_sail(pivot: Node3D, height: float, size: Vector3, has_emblem: bool) -> void:
	var yard: Joinery = Joinery.new()
	for end: float in [-0.55, 0.55]:
		yard.spar(Vector3.ZERO, Vector3.RIGHT * size.x * end, Vector2(0.16, 0.07), _SPAR)
	var corners: Array[Vector2] = [
		Vector2(-size.x / 2.0, 0.0),
		Vector2(size.x / 2.0, 0.0),
		Vector2(-size.y / 2.0, -size.z),
		Vector2(size.y / 2.0, -size.z),
	]
	var cloth: ArrayMesh = _cloth(corners, size.z * 0.3, Color(float(has_emblem), 0.0, 0.0))
	_add(pivot, "Yard", yard.to_mesh()).position = Vector3(0.0, height, -0.4)
	_add(pivot, "Sail", cloth).position = Vector3(0.0, height, -0.45)


func _lateen(pivot: Node3D) -> void:
	var corners: Array[Vector2] = [
		Vector2(-3.6, 7.2), Vector2(5.2, 17.4), Vector2(5.0, 7.0), Vector2(5.0, 7.0)
	]
	var yard: Joinery = Joinery.new()
	yard.spar(Vector3(-4.0, 6.75, 0.0), Vector3(5.6, 17.85, 0.0), Vector2(0.15, 0.06), _SPAR)
	_add(pivot, "Yard", yard.to_mesh()).position.z = -0.25
	_add(pivot, "Sail", _cloth(corners, 1.3, Color.BLACK)).position.z = -0.25


## The corners are the head's two and then the foot's. UV2 is where a vertex goes when it is furled.
## The colour tells `sail.gdshader` of an emblem in red, and of a pennant in green.
static func _cloth(corners: Array[Vector2], belly: float, kind: Color) -> ArrayMesh:
	var tool: SurfaceTool = SurfaceTool.new()
	tool.begin(Mesh.PRIMITIVE_TRIANGLES)
	tool.set_color(kind)
	for quad: int in _CLOTH_STEPS * _CLOTH_STEPS:
		for corner: int in [0, 1, 3, 0, 3, 2]:
			var column: int = quad % _CLOTH_STEPS + (corner & 1)
			var uv: Vector2 = (
				Vector2(column, floorf(quad / float(_CLOTH_STEPS)) + (corner >> 1)) / _CLOTH_STEPS
			)
			var head: Vector2 = corners[0].lerp(corners[1], uv.x)
			var at: Vector2 = head.lerp(corners[2].lerp(corners[3], uv.x), uv.y)
			var across: float = sin(PI * uv.x) * float(corners[2] != corners[3] or uv.y < 1.0)
			at.y += belly * 0.3 * across * uv.y * uv.y
			var bulge: float = across * sin(PI * uv.y * 0.78) * 0.7 + sin(PI * uv.y) * 0.35
			tool.set_uv(uv)
			tool.set_uv2(head)
			tool.add_vertex(Vector3(at.x, at.y, -belly * bulge))
	tool.generate_normals()
	tool.index()
	return tool.commit()


func _add(parent: Node3D, part_name: String, mesh: ArrayMesh) -> MeshInstance3D:
	var part: MeshInstance3D = MeshInstance3D.new()
	part.name = part_name
	part.mesh = mesh
	parent.add_child(part, true)
	part.owner = _root
	return part
