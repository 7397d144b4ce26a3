extends RefCounted
## Builds a flat-shaded mesh from coloured faces, boxes and spars. Both sides of a face are drawn.

var _tool: SurfaceTool = SurfaceTool.new()


func _init() -> void:
	_tool.begin(Mesh.PRIMITIVE_TRIANGLES)
	_tool.set_smooth_group(-1)


func face(corners: Array, color: Color) -> void:
	_tool.set_color(color)
	for triangle: Array in [[0, 1, 2], [0, 2, 3]]:
		var points: Array = triangle.map(func(index: int) -> Vector3: return corners[index])
		if (points[1] - points[0]).cross(points[2] - points[0]).length() > 1e-5:
			points.map(_tool.add_vertex)


## The face, and its mirror image on the other side of the keel.
func pair(corners: Array, color: Color) -> void:
	face(corners, color)
	face(corners.map(mirrored), color)


func box(middle: Vector3, size: Vector3, color: Color) -> void:
	var whole: AABB = AABB(middle - size / 2.0, size)
	for side: Array in [
		[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]
	]:
		face(side.map(whole.get_endpoint), color)


## [param radii] are those of its two ends.
func spar(from: Vector3, to: Vector3, radii: Vector2, color: Color, sides: int = 6) -> void:
	var axis: Vector3 = from.direction_to(to)
	var out: Vector3 = axis.cross(Vector3.RIGHT if absf(axis.x) < 0.9 else Vector3.UP).normalized()
	for side: int in sides:
		var first: Vector3 = out.rotated(axis, TAU * side / sides)
		var next: Vector3 = out.rotated(axis, TAU * (side + 1) / sides)
		var tip: Array[Vector3] = [to + next * radii.y, to + first * radii.y]
		face([from + first * radii.x, from + next * radii.x] + tip, color)
		if sides > 4:
			face(tip + [to, to], color)


func rope(from: Vector3, to: Vector3, radius: float = 0.028) -> void:
	spar(from, to, Vector2.ONE * radius, Color("2f261d"), 3)


func to_mesh(glow: Color = Color.BLACK) -> ArrayMesh:
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.vertex_color_use_as_albedo = true
	material.vertex_color_is_srgb = true
	material.cull_mode = BaseMaterial3D.CULL_DISABLED
	material.roughness = 0.75
	material.metallic_specular = 0.25
	material.emission_enabled = glow != Color.BLACK
	material.emission = glow
	_tool.generate_normals()
	_tool.index()
	_tool.set_material(material)
	return _tool.commit()


static func mirrored(point: Vector3) -> Vector3:
	return point * Vector3(-1.0, 1.0, 1.0)
