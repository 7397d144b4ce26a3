@tool
@icon("../icons/script_layer.svg")
class_name PortolanScriptLayer
extends PortolanLayer
## A layer of your own. Extend it, override [method _generate], and put it under a [PortolanWorld].
##
## Each [PortolanChunk] is generated after all that it may read, and is kept while a viewer or
## another layer needs it. If it uses only its providers, its map and its own [code]random[/code],
## it is the same every time. Scripts run on the main thread, within the world's frame budget.
## [codeblock]
## extends PortolanScriptLayer
##
## func _get_providers() -> Dictionary:
##     return {TERRAIN: 0.0}
##
## func _generate(chunk: PortolanChunk) -> void:
##     var x: float = chunk.random.randf() * chunk.size.x * 0.99
##     chunk.add_item(Vector3(x, chunk.get_height(x, 0.0), 0.0), "treasure")
## [/codeblock]

const _ERROR_WATCH: GDScript = preload("error_watch.gd")
## A provider: the ground in full detail.
const TERRAIN: StringName = &"terrain"
## A provider: the surfaces of lakes and rivers.
const WATER: StringName = &"water"
## A provider: every plant.
const PLANTS: StringName = &"plants"
## A provider: the ports' towns.
const TOWNS: StringName = &"towns"

## The side of a chunk.
@export_range(8.0, 16384.0, 1.0, "or_greater", "suffix:m") var chunk_size: float = 512.0:
	set(value):
		chunk_size = value
		regenerate()

## How far from each viewer chunks are kept and built, up to 64 chunks. At 0 they are made only for
## other layers to read.
@export_range(0.0, 25000.0, 1.0, "or_greater", "suffix:m") var distance: float = 2000.0:
	set(value):
		distance = value
		regenerate()

var _watch: _ERROR_WATCH = _ERROR_WATCH.new()
var _built: Dictionary[PortolanChunk, Node3D] = {}


func _notification(what: int) -> void:
	# Unlike `_init` and `_enter_tree`, this runs whatever a subclass overrides.
	if what == NOTIFICATION_ENTER_TREE:
		OS.add_logger(_watch)
		if not chunk_ready.is_connected(_on_chunk_ready):
			chunk_ready.connect(_on_chunk_ready)
			chunk_released.connect(_on_chunk_released)
	elif what == NOTIFICATION_EXIT_TREE:
		OS.remove_logger(_watch)


## Throws away the chunks of all of its world's script layers, and makes them again.
func regenerate() -> void:
	if is_inside_tree() and get_world() != null:
		_portolan_exit()
		_portolan_enter()


## Override it to read other layers. Each key is a layer's node, or one of [constant TERRAIN],
## [constant WATER], [constant PLANTS] and [constant TOWNS]. Its value is the padding: the metres
## past its own edges that a chunk may read it. It is asked after [method Node._ready].
func _get_providers() -> Dictionary:
	return {}


## Override it to fill a chunk. It cannot [code]await[/code]. An error fails this chunk and those
## that read it, and no others.
func _generate(_chunk: PortolanChunk) -> void:
	pass


## Override it to show a chunk that has come within [member distance]. The node is put at the
## chunk's corner, at sea level, and is freed when the chunk is released.
func _build(_chunk: PortolanChunk) -> Node3D:
	return null


func _get_kind() -> StringName:
	return &"script"


func _make(chunk: PortolanChunk) -> void:
	_watch.begin()
	_generate(chunk)
	var error: String = _watch.end()
	if not error.is_empty():
		chunk.fail("its script had an error: " + error)


func _on_chunk_ready(chunk: PortolanChunk) -> void:
	var node: Node3D = _build(chunk) if _is_current(chunk) else null
	if node == null:
		return
	if not has_chunk(chunk):
		# The script has taken the layer away, or started it again.
		node.queue_free()
		return
	node.position += get_world().to_scene(chunk.x, 0.0, chunk.z)
	_built[chunk] = node
	add_child(node)


func _on_chunk_released(chunk: PortolanChunk) -> void:
	if is_instance_valid(_built.get(chunk)):
		_built[chunk].queue_free()
	_built.erase(chunk)
