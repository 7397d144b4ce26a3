@tool
extends RefCounted
## A building's scene, and one mesh that looks like it from afar.

const PropMeshes: GDScript = preload("../planet/prop_meshes.gd")
const Shell: GDScript = preload("shell.gd")

var scene: PackedScene
var is_usable: bool = false
## Null where nothing is drawn.
var mesh: ArrayMesh
## Shrinks the scene to its footprint.
var fit: Transform3D
var shell: Shell


## With no [param props], nothing is drawn.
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
	if not parts.is_empty():
		shell = Shell.new(root, fit)
	if props != null:
		_merge(parts, props)
		is_usable = mesh.get_surface_count() > 0
	elif not parts.is_empty():
		_strip_looks(root)
		is_usable = true
	if root != null:
		root.free()


func _merge(parts: Dictionary[MeshInstance3D, Transform3D], props: PropMeshes) -> void:
	mesh = ArrayMesh.new()
	for part: MeshInstance3D in parts:
		for surface: int in part.mesh.get_surface_count():
			props.append(
				mesh, part.mesh, surface, part.get_active_material(surface), fit * parts[part]
			)


func _strip_looks(root: Node) -> void:
	var nodes: Array[Node] = root.find_children("*", "", true, false)
	# A script may count on any of its scene's nodes.
	if root is VisualInstance3D or (nodes + [root]).any(_has_script):
		return
	for node: Node in nodes:
		node.owner = root
		node.scene_file_path = ""
	for node: Node in nodes:
		if node is VisualInstance3D:
			var plain: Node3D = Node3D.new()
			plain.transform = node.transform
			node.replace_by(plain)
			node.free()
	scene = PackedScene.new()
	scene.pack(root)


static func _has_script(node: Node) -> bool:
	return node.get_script() != null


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
