@tool
extends RefCounted
## A building's scene, and one mesh that looks like it from afar.

const PropMeshes: GDScript = preload("../planet/prop_meshes.gd")

var scene: PackedScene
## Has no surfaces if the scene is of no use.
var mesh: ArrayMesh = ArrayMesh.new()
## Shrinks the scene to its footprint.
var fit: Transform3D


func _init(own_scene: PackedScene, footprint: Vector2, props: PropMeshes) -> void:
	scene = own_scene
	var root: Node = scene.instantiate() if scene.can_instantiate() else null
	var parts: Dictionary[MeshInstance3D, Transform3D] = {}
	if root is Node3D:
		_collect(root, Transform3D.IDENTITY, parts)
	if parts.is_empty():
		push_error('The building "%s" needs a 3D root and a MeshInstance3D' % scene.resource_path)

	var reach: Vector3 = Vector3.ZERO
	for part: MeshInstance3D in parts:
		var box: AABB = parts[part] * part.mesh.get_aabb()
		reach = reach.max(box.position.abs()).max(box.end.abs())
	var excess: float = 2.0 * maxf(reach.x / footprint.x, reach.z / footprint.y)
	fit = Transform3D.IDENTITY.scaled(Vector3.ONE / maxf(excess, 1.0))
	for part: MeshInstance3D in parts:
		for surface: int in part.mesh.get_surface_count():
			props.append(
				mesh, part.mesh, surface, part.get_active_material(surface), fit * parts[part]
			)
	if root != null:
		root.free()


static func _collect(
	node: Node, at: Transform3D, parts: Dictionary[MeshInstance3D, Transform3D]
) -> void:
	if node is Node3D:
		if not node.visible:
			return
		at *= node.transform
	if node is MeshInstance3D and node.mesh != null:
		parts[node as MeshInstance3D] = at
	for child: Node in node.get_children():
		_collect(child, at, parts)
