extends PortolanLayer
## Gets the chunks of the layer that the crate registers as "reefs", and draws their rocks. Put it
## under a [PortolanWorld].

const ROCK_COLOR: Color = Color(0.27, 0.25, 0.22)

var _mesh: SphereMesh = SphereMesh.new()
var _drawings: Dictionary[ReefChunk, MultiMeshInstance3D] = {}


func _init() -> void:
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.albedo_color = ROCK_COLOR
	_mesh.material = material
	_mesh.radius = 1.0
	_mesh.height = 1.7
	_mesh.radial_segments = 5
	_mesh.rings = 2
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
