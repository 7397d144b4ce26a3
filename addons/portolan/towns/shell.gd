@tool
extends RefCounted
## A building's static collision alone. It stands in for the whole scene around bodies that are far
## from every viewer.

## Each has its shapes, and no other children.
var _bodies: Array[PackedScene] = []


## [param fit] is what the scene's [param root] is put under.
func _init(root: Node, fit: Transform3D) -> void:
	_collect(root, fit)


func add_to(plot: Node3D) -> void:
	for body: PackedScene in _bodies:
		plot.add_child(body.instantiate())


func _collect(node: Node, at: Transform3D) -> void:
	if node is Node3D:
		at *= node.transform
	if node is StaticBody3D and node is not AnimatableBody3D:
		_bodies.append(_pack(node, at))
	for child: Node in node.get_children():
		_collect(child, at)


static func _pack(original: StaticBody3D, at: Transform3D) -> PackedScene:
	var body: StaticBody3D = StaticBody3D.new()
	body.transform = at
	body.collision_layer = original.collision_layer
	body.collision_mask = original.collision_mask
	body.physics_material_override = original.physics_material_override
	for child: Node in original.get_children():
		if child is CollisionShape3D or child is CollisionPolygon3D:
			var shape: Node = child.duplicate(0)
			body.add_child(shape)
			shape.owner = body
	var scene: PackedScene = PackedScene.new()
	scene.pack(body)
	body.free()
	return scene
