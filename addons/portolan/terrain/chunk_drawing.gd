extends MultiMeshInstance3D
## Draws one chunk's patches, in one draw call.

const _CELL_STEPS: int = PortolanTerrainChunk.SIDE - 1
const _FLOATS_PER_PATCH: int = 20
## A chunk is in sight from up to this many of its own sides away.
const _SIGHT_IN_SIDES: float = 6.0

var chunk: PortolanTerrainChunk
var slot: int

var _world: PortolanWorld
## Metres between samples of full detail.
var _spacing: float


func _init(of_chunk: PortolanTerrainChunk, in_slot: int, mesh: Mesh, world: PortolanWorld) -> void:
	chunk = of_chunk
	slot = in_slot
	_world = world
	_spacing = world.map.get_cell_size() / _CELL_STEPS
	physics_interpolation_mode = Node.PHYSICS_INTERPOLATION_MODE_OFF
	multimesh = MultiMesh.new()
	multimesh.transform_format = MultiMesh.TRANSFORM_3D
	multimesh.use_colors = true
	multimesh.use_custom_data = true
	multimesh.mesh = mesh
	chunk.patches_changed.connect(_refill)
	follow_origin()
	_refill()


func follow_origin() -> void:
	position = _world.to_scene(chunk.x, 0.0, chunk.z)


func _refill() -> void:
	var patches: PackedVector4Array = chunk.get_patches()
	visible = not patches.is_empty()
	if not visible:
		return
	var texel: float = _spacing * (1 << chunk.lod)
	var last_column: float = roundf(chunk.size.x / texel)
	var buffer: PackedFloat32Array = []
	var west: float = INF
	var east: float = -INF
	for patch: Vector4 in patches:
		west = minf(west, patch.w)
		east = maxf(east, patch.w)
		buffer.append_array(
			[1, 0, 0, patch.w, 0, 1, 0, 0, 0, 0, 1, 0, last_column, chunk.lod, 0, 0]
		)
		buffer.append_array([roundf(patch.x / texel), roundf(patch.y / texel), patch.z, slot])
	# Curvature lowers the ground in the shader, so the box that culls it reaches down as far.
	var sight: float = _SIGHT_IN_SIDES * chunk.size.y
	var bottom: float = chunk.min_height - sight * sight * _world.get_sink()
	multimesh.custom_aabb = AABB(
		Vector3(west, bottom, 0.0),
		Vector3(east - west + chunk.size.x, chunk.max_height - bottom, chunk.size.y)
	)
	# A new instance count costs a new GPU buffer, so it only ever grows.
	if patches.size() > multimesh.instance_count:
		multimesh.instance_count = nearest_po2(maxi(patches.size(), 4))
	buffer.resize(multimesh.instance_count * _FLOATS_PER_PATCH)
	multimesh.visible_instance_count = patches.size()
	multimesh.buffer = buffer
