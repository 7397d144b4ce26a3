extends PortolanScriptLayer
## A [NavigationRegion3D] for each chunk near a viewer, of the ground that is above the sea and not
## too steep. Neighbours share their edges exactly, so Godot joins them. [member chunk_size] must
## be a multiple of [constant STEP].

const STEP: float = 8.0
const MAX_RISE: float = 6.0


func _get_providers() -> Dictionary:
	return {TERRAIN: 0.0}


func _generate(chunk: PortolanChunk) -> void:
	var side: int = roundi(chunk.size.x / STEP) + 1
	var points: PackedVector3Array = []
	for row: int in roundi(chunk.size.y / STEP) + 1:
		for column: int in side:
			var at: Vector2 = Vector2(column, row) * STEP
			points.append(Vector3(at.x, chunk.get_height(at.x, at.y), at.y))
	var mesh: NavigationMesh = NavigationMesh.new()
	mesh.vertices = points
	for first: int in points.size() - side:
		if first % side == side - 1:
			continue
		var quad: Array[int] = [first, first + 1, first + side + 1, first + side]
		var heights: Array = quad.map(func(corner: int) -> float: return points[corner].y)
		if heights.min() > 0.0 and heights.max() - heights.min() < MAX_RISE:
			mesh.add_polygon(quad)
	chunk.data = mesh


func _build(chunk: PortolanChunk) -> Node3D:
	var region: NavigationRegion3D = NavigationRegion3D.new()
	region.navigation_mesh = chunk.data
	region.use_edge_connections = false
	return region
