extends PortolanLayer
## Gets the chunks of the layer that the crate registers as "reefs", and draws their rocks. Put it
## under a [PortolanWorld].

const ROCK_COLOR: Color = Color(0.46, 0.39, 0.34)

var _mesh: ArrayMesh
var _drawings: Dictionary[ReefChunk, MultiMeshInstance3D] = {}


func _init() -> void:
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.albedo_color = ROCK_COLOR
	var ball: SphereMesh = SphereMesh.new()
	ball.radius = 1.0
	ball.height = 1.7
	ball.radial_segments = 5
	ball.rings = 2
	var facets: SurfaceTool = SurfaceTool.new()
	facets.begin(Mesh.PRIMITIVE_TRIANGLES)
	facets.set_smooth_group(-1)
	for corner: Vector3 in ball.get_faces():
		facets.add_vertex(corner)
	facets.generate_normals()
	facets.set_material(material)
	_mesh = facets.commit()
	chunk_ready.connect(_draw_chunk)
	chunk_released.connect(_erase_chunk)


func _get_kind() -> StringName:
	return &"reefs"


func _draw_chunk(chunk: ReefChunk) -> void:
	var positions: PackedVector3Array = chunk.positions
	var radii: PackedFloat32Array = chunk.radii
	var rocks: MultiMesh = MultiMesh.new()
	rocks.transform_format = MultiMesh.TRANSFORM_3D
	rocks.mesh = _mesh
	rocks.instance_count = positions.size()
	for index: int in positions.size():
		# The position serves as a random turn.
		var turn: Basis = Basis.from_euler(positions[index]) * radii[index]
		rocks.set_instance_transform(index, Transform3D(turn, positions[index]))
	var drawing: MultiMeshInstance3D = MultiMeshInstance3D.new()
	drawing.multimesh = rocks
	drawing.position = get_world().to_scene(chunk.x, 0.0, chunk.z)
	_drawings[chunk] = drawing
	add_child(drawing)


func _erase_chunk(chunk: ReefChunk) -> void:
	_drawings[chunk].queue_free()
	_drawings.erase(chunk)
