extends RefCounted
## Builds a building's mesh and collision from blocks, roofs and fittings.

const Trim: GDScript = preload("trim_sheet.gd")
const _SIDES: Array[Vector3] = [Vector3.BACK, Vector3.RIGHT, Vector3.FORWARD, Vector3.LEFT]
## Metres that roofs reach past their walls, and that they are thick.
const EAVES: float = 0.45
const _ROOF_THICKNESS: float = 0.2

## What is built next is moved by this, and has this surface.
var place: Transform3D = Transform3D.IDENTITY
var row: int
var color: Color

var _tool: SurfaceTool = SurfaceTool.new()
var _hulls: Array[PackedVector3Array] = []


func _init() -> void:
	_tool.begin(Mesh.PRIMITIVE_TRIANGLES)


func use(new_row: int, new_color: Color) -> void:
	row = new_row
	color = new_color


## Four walls around [param size], standing on [param foot]. Each fits whole bays of the texture.
func walls(foot: Vector3, size: Vector3) -> void:
	for out: Vector3 in _SIDES:
		var right: Vector3 = Vector3.UP.cross(out) * size / 2.0
		var middle: Vector3 = foot + out * size / 2.0
		var up: Vector3 = Vector3.UP * size.y
		sheet(middle - right, middle + right, middle + right + up, middle - right + up)


func lid(middle: Vector3, size: Vector3, faces_up: bool = true) -> void:
	var right: Vector3 = Vector3.RIGHT * size.x / 2.0
	var back: Vector3 = Vector3.BACK * size.z / (2.0 if faces_up else -2.0)
	sheet(
		middle - right + back, middle + right + back, middle + right - back, middle - right - back
	)


func block(foot: Vector3, size: Vector3) -> void:
	walls(foot, size)
	lid(foot + Vector3.UP * size.y, size)


## Makes a box solid, with no change to the mesh.
func solid(foot: Vector3, size: Vector3) -> void:
	var box: AABB = AABB(foot - size * Vector3(0.5, 0.0, 0.5), size)
	_hulls.append(place * PackedVector3Array(range(8).map(box.get_endpoint)))


## The triangles of wall under a roof whose ridge runs along x.
func gables(foot: Vector3, size: Vector3) -> void:
	for out: Vector3 in [Vector3.RIGHT, Vector3.LEFT]:
		var right: Vector3 = Vector3.UP.cross(out) * size / 2.0
		var middle: Vector3 = foot + out * size / 2.0
		var peak: Vector3 = middle + Vector3.UP * size.y
		sheet(middle - right, middle + right, peak, peak)


## Its ridge runs along x, and stops [param hip] metres short of each end.
func roof(foot: Vector3, size: Vector3, hip: float) -> void:
	var half: Vector3 = size / 2.0 + Vector3(EAVES, 0.0, EAVES)
	var low: float = -EAVES * size.y / (size.z / 2.0) + _ROOF_THICKNESS
	var ridge: Vector3 = Vector3(maxf(half.x - hip, 0.0), size.y + _ROOF_THICKNESS, 0.0)
	var hull: PackedVector3Array = []
	for turn: Vector3 in [Vector3.ONE, Vector3(-1.0, 1.0, -1.0)]:
		var left: Vector3 = foot + Vector3(-half.x, low, half.z) * turn
		var right: Vector3 = foot + Vector3(half.x, low, half.z) * turn
		var behind: Vector3 = foot + Vector3(half.x, low, -half.z) * turn
		var top_right: Vector3 = foot + ridge * turn
		var top_left: Vector3 = foot + ridge * turn * Vector3(-1.0, 1.0, 1.0)
		sheet(left, right, top_right, top_left)
		_fascia(left, right)
		if hip > 0.0:
			sheet(right, behind, top_right, top_right)
			_fascia(right, behind)
		else:
			_fascia(right, top_right)
			_fascia(top_right, behind)
		var under: Vector3 = Vector3.DOWN * _ROOF_THICKNESS
		if hip == 0.0:
			_plain([right + under, left + under, top_left + under, top_right + under])
		hull.append_array([left, right, top_right])
	if hip > 0.0:
		lid(foot + Vector3.UP * (low - _ROOF_THICKNESS), half * 2.0, false)
	_hulls.append(place * hull)


func dome(foot: Vector3, radius: float) -> void:
	var at: Callable = func(side: int, ring: int) -> Vector3:
		var out: Vector3 = Vector3.BACK.rotated(Vector3.UP, TAU * side / 10.0)
		return (
			foot + (out * cos(ring * PI / 8.0) + Vector3.UP * 1.15 * sin(ring * PI / 8.0)) * radius
		)
	var hull: PackedVector3Array = []
	for ring: int in 4:
		for side: int in 10:
			hull.append(at.call(side, ring))
			sheet(
				hull[-1],
				at.call(side + 1, ring),
				at.call(side + 1, ring + 1),
				at.call(side, ring + 1)
			)
	_hulls.append(place * hull)


## A door or a window whose sill is at [param foot], on a wall that faces [param out].
func fit(fitting: int, foot: Vector3, out: Vector3, size: Vector2) -> void:
	var right: Vector3 = Vector3.UP.cross(out) * size.x
	var points: Array[Vector3] = []
	var uvs: Array[Vector2] = []
	for corner: Vector2 in [Vector2(0, 0), Vector2(1, 0), Vector2(1, 1), Vector2(0, 1)]:
		points.append(foot + out * 0.04 + right * (corner.x - 0.5) + Vector3.UP * size.y * corner.y)
		uvs.append(Trim.fitting_uv(fitting, corner))
	_quad(points, uvs, Color.WHITE)


## A flat face of the current surface. Its corners go anticlockwise from the bottom left. It is cut
## into bands, because the texture repeats sideways only.
func sheet(left: Vector3, right: Vector3, top_right: Vector3, top_left: Vector3) -> void:
	var along: Vector3 = (right - left).normalized()
	var width: float = left.distance_to(right)
	var height: float = (top_left - left).slide(along).length()
	var bays: float = 2.0 * width / Trim.ROW_METRES.x
	var repeats: float = (roundf(bays) if bays > 1.0 else bays) / 2.0
	var bands: int = clampi(roundi(height / Trim.ROW_METRES.y), 1, 6)
	var used: float = minf(height / Trim.ROW_METRES.y, 1.0)
	for band: int in bands:
		var low: float = float(band) / bands
		var high: float = (band + 1.0) / bands
		var points: Array[Vector3] = [
			left.lerp(top_left, low),
			right.lerp(top_right, low),
			right.lerp(top_right, high),
			left.lerp(top_left, high),
		]
		var uvs: Array[Vector2] = []
		for index: int in 4:
			var across: float = (points[index] - left).dot(along) / width * repeats
			uvs.append(Trim.row_uv(row, Vector2(across, used if index > 1 else 0.0)))
		_quad(points, uvs, color)


func to_scene(scene_name: String, material: Material) -> PackedScene:
	_tool.index()
	_tool.set_material(material)
	var body: StaticBody3D = StaticBody3D.new()
	body.name = scene_name.to_pascal_case()
	var looks: MeshInstance3D = MeshInstance3D.new()
	looks.mesh = _tool.commit()
	var parts: Array[Node] = [looks]
	for hull: PackedVector3Array in _hulls:
		var shape: ConvexPolygonShape3D = ConvexPolygonShape3D.new()
		shape.points = hull
		var collision: CollisionShape3D = CollisionShape3D.new()
		collision.shape = shape
		parts.append(collision)
	for part: Node in parts:
		body.add_child(part, true)
		part.owner = body
	var scene: PackedScene = PackedScene.new()
	scene.pack(body)
	body.free()
	return scene


func _fascia(from: Vector3, to: Vector3) -> void:
	_plain([from + Vector3.DOWN * _ROOF_THICKNESS, to + Vector3.DOWN * _ROOF_THICKNESS, to, from])


func _plain(points: Array) -> void:
	var uv: Vector2 = Trim.row_uv(Trim.Row.PLASTER, Vector2(0.5, 0.5))
	_quad(points, [uv, uv, uv, uv], color * 0.6)


func _quad(points: Array, uvs: Array, tint: Color) -> void:
	for triangle: Array in [[0, 2, 1], [0, 3, 2]]:
		var first: Vector3 = points[triangle[0]]
		var face: Vector3 = (points[triangle[2]] - first).cross(points[triangle[1]] - first)
		if face.length() < 1e-4:
			continue
		for index: int in triangle:
			# Walls are dirtier near the ground.
			var is_low: bool = points[index].y <= 0.0 and absf(face.normalized().y) < 0.5
			_tool.set_color(Color(tint * (0.8 if is_low else 1.0), 1.0))
			_tool.set_normal(place.basis.orthonormalized() * face.normalized())
			_tool.set_uv(uvs[index])
			_tool.add_vertex(place * points[index])
