extends "plant_builder.gd"
## A tree or a bush whose crown is a dome of rounded lobes.

var height: float
var radius: float
## The shares of the height at which the crown starts, and at which the trunk forks.
var crown_base: float = 0.3
var fork: float = 0.3
var lobes: int = 11
var cards_per_lobe: int = 12
## A lobe's radius as a share of the crown's, and its height as a share of its width.
var lobe_size: float = 0.42
var flatness: float = 0.8
## 0 for a dome, and 1 for a crown that narrows to a point.
var taper: float = 0.0
var limbs: int = 5
var trunk_radius: float = 0.4
## The trunk's radius at the ground and at the fork, as shares of [member trunk_radius].
var trunk_shape: Vector2 = Vector2(1.5, 0.75)
var lean: float = 0.03
var leaf_tile: int = Atlas.Tile.LEAVES
var bark_tile: int = Atlas.Tile.BARK
var leaf: Color
var bark: Color = Color("6f5d4b")


func grow() -> void:
	var top: Vector3 = Vector3.UP * height * fork + spoke(1) * lean * height
	if trunk_radius > 0.0:
		_add_trunk(top)
	for lobe: int in lobes:
		var middle: Vector3 = _lobe_middle(lobe) + Vector3(top.x, 0.0, top.z)
		var narrowing: float = 1.0 - 0.55 * taper * middle.y / height
		_add_lobe(middle, about(radius * lobe_size, 0.18) * narrowing)
		if limbs > 0 and (lobe == 0 or lobe > lobes - limbs):
			_add_limb(top, middle, 0.8 if lobe == 0 else 0.55)


## From the top down, on a spiral.
func _lobe_middle(lobe: int) -> Vector3:
	var down: float = float(lobe) / maxi(lobes - 1, 1)
	var thickness: float = radius * lobe_size * flatness
	var y: float = lerpf(height - thickness, height * crown_base + thickness * 0.6, down)
	var dome: float = sqrt(maxf(1.0 - pow(1.0 - 1.35 * down, 2.0), 0.0))
	var out: float = about(lerpf(dome, down, taper), 0.18) * radius * (1.0 - lobe_size)
	return spoke(lobe) * out + Vector3.UP * y


func _add_trunk(top: Vector3) -> void:
	var points: Array[Vector4] = [
		with_radius(Vector3.DOWN * ROOT_DEPTH, trunk_radius * trunk_shape.x * 1.25),
		with_radius(top * Vector3(0.1, 0.16, 0.1), trunk_radius),
		with_radius(top * Vector3(0.35, 0.6, 0.35), trunk_radius * sqrt(trunk_shape.y)),
		with_radius(top, trunk_radius * trunk_shape.y),
	]
	if trunk_radius > 1.0:
		points.append(with_radius(top + Vector3.UP * trunk_radius, 0.0))
	stem(points, 8 if trunk_radius > 1.0 else 6, bark, bark_tile)


func _add_limb(from: Vector3, to: Vector3, share: float) -> void:
	var thickness: float = clampf(trunk_radius * trunk_shape.y, 0.06, 0.9) * share
	var elbow: Vector3 = from.lerp(to, 0.5) + jitter(0.08 * from.distance_to(to))
	elbow.y -= 0.12 * Vector2(to.x - from.x, to.z - from.z).length()
	var points: Array[Vector4] = [
		with_radius(from * 0.93, thickness * 1.15),
		with_radius(elbow, thickness * 0.7),
		with_radius(to, thickness * 0.25),
	]
	stem(points, 3, bark * 0.9, bark_tile)


func _add_lobe(middle: Vector3, size: float) -> void:
	var squash: Vector3 = Vector3(1.0, flatness, 1.0)
	var color: Color = leaf * about(1.0, 0.08) * Color(about(1.0, 0.07), 1.0, 1.0)
	var first: int = random.randi() % 100
	for index: int in cards_per_lobe:
		var up: float = lerpf(1.0, -0.55, (index + 0.5) / cards_per_lobe)
		var out: Vector3 = spoke(first + index) * sqrt(1.0 - up * up) + Vector3.UP * up
		var facing: Vector3 = (out + jitter(0.65)).normalized()
		var right: Vector3 = facing.cross(jitter(1.0)).normalized() * about(size * 0.78, 0.15)
		var at: Vector3 = middle + out * squash * size * 0.62
		var shade: Callable = _shade.bind(middle, size, color)
		card(at, right * squash, facing.cross(right) * squash, leaf_tile, shade)


## Lit as a blend of the lobe and the whole crown, and darker underneath and inside.
func _shade(at: Vector3, lobe: Vector3, size: float, color: Color) -> Vertex:
	var depth: float = height * (1.0 - crown_base)
	var in_crown: Vector3 = at - Vector3.UP * (height - 0.65 * depth)
	in_crown /= Vector3(radius, 0.65 * depth, radius)
	var in_lobe: Vector3 = (at - lobe) / Vector3(size, size * flatness, size)
	var light: float = (
		0.68 + 0.17 * in_lobe.y + 0.1 * in_crown.y + 0.2 * minf(in_crown.length(), 1.0)
	)
	return Vertex.new(at, in_lobe * 0.75 + in_crown * 0.7 + Vector3.UP * 0.35, color * light)
