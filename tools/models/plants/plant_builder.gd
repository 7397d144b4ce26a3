extends RefCounted
## Builds a plant's mesh from stems and from cards of leaves.

const Atlas: GDScript = preload("leaf_atlas.gd")
const Vertex: GDScript = preload("vertex.gd")
## Metres that stems reach below the ground, for slopes.
const ROOT_DEPTH: float = 1.0

var random: RandomNumberGenerator = RandomNumberGenerator.new()

var _tool: SurfaceTool = SurfaceTool.new()


func _init(plant_name: String) -> void:
	random.seed = plant_name.hash()
	_tool.begin(Mesh.PRIMITIVE_TRIANGLES)


func commit(material: Material) -> ArrayMesh:
	_tool.index()
	_tool.set_material(material)
	return _tool.commit()


## Level, and evenly spread however many are taken.
static func spoke(index: int) -> Vector3:
	return Vector3.RIGHT.rotated(Vector3.UP, index * PI * (3.0 - sqrt(5.0)))


func jitter(size: float) -> Vector3:
	return Vector3(random.randfn(), random.randfn(), random.randfn()).normalized() * size


func about(value: float, share: float) -> float:
	return value * random.randf_range(1.0 - share, 1.0 + share)


## A tube through points whose w is its radius there.
func stem(points: Array[Vector4], sides: int, color: Color, tile: int = Atlas.Tile.BARK) -> void:
	var rings: Array[Array] = []
	var across: Vector3 = Vector3(0.31, 0.1, 0.95)
	for index: int in points.size():
		var step: Vector4 = points[mini(index + 1, points.size() - 1)] - points[maxi(index - 1, 0)]
		var along: Vector3 = Vector3(step.x, step.y, step.z).normalized()
		var middle: Vector3 = Vector3(points[index].x, points[index].y, points[index].z)
		across = across.slide(along).normalized()
		rings.append([])
		for side: int in sides + 1:
			var out: Vector3 = across.rotated(along, TAU * side / sides)
			var shade: float = 0.75 if middle.y < 0.0 else 1.0
			rings[-1].append(Vertex.new(middle + out * points[index].w, out, color * shade))
	for index: int in points.size() - 1:
		for side: int in sides:
			var low: Array = rings[index].slice(side, side + 2)
			var high: Array = rings[index + 1].slice(side, side + 2)
			var area: Rect2 = Rect2(float(side) / sides, 0.0, 1.0 / sides, 1.0)
			quad([low[0], low[1], high[1], high[0]], tile, area)


## A square of a tile. [param shade] makes a [code]Vertex[/code] of a position.
func card(middle: Vector3, right: Vector3, up: Vector3, tile: int, shade: Callable) -> void:
	var offsets: Array[Vector3] = [-right - up, right - up, right + up, up - right]
	quad(offsets.map(func(offset: Vector3) -> Vertex: return shade.call(middle + offset)), tile)


## A tile folded along [param spine], from its bottom to its top, with its edges [param sag] lower.
func frond(
	spine: Array[Vector3], half_width: Vector3, sag: float, tile: int, shade: Callable
) -> void:
	var share: float = 1.0 / (spine.size() - 1)
	for index: int in spine.size() - 1:
		for side: float in [-1.0, 1.0]:
			var edge: Vector3 = half_width * side + Vector3.DOWN * sag
			var from: Vector3 = spine[index]
			var to: Vector3 = spine[index + 1]
			var area: Rect2 = Rect2(0.5, 1.0 - (index + 1) * share, 0.5 * side, share)
			quad([from, from + edge, to + edge, to].map(shade), tile, area)


## The corners go round from the bottom left of [param area] to its bottom right and on.
func quad(corners: Array, tile: int, area: Rect2 = Rect2(0, 0, 1, 1)) -> void:
	var in_area: PackedVector2Array = [Vector2(0, 1), Vector2(1, 1), Vector2(1, 0), Vector2(0, 0)]
	var face: Vector3 = (corners[2].at - corners[0].at).cross(corners[1].at - corners[3].at)
	var is_clockwise: bool = face.dot(corners[0].normal + corners[2].normal) > 0.0
	for index: int in [0, 1, 2, 0, 2, 3] if is_clockwise else [0, 2, 1, 0, 3, 2]:
		_tool.set_normal(corners[index].normal)
		_tool.set_color(corners[index].color)
		_tool.set_uv(Atlas.uv(tile, area.position + area.size * in_area[index]))
		_tool.add_vertex(corners[index].at)


static func with_radius(at: Vector3, radius: float) -> Vector4:
	return Vector4(at.x, at.y, at.z, radius)
