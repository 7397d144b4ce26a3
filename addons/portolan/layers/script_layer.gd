@tool
@icon("../icons/script_layer.svg")
class_name PortolanScriptLayer
extends PortolanLayer
## A layer of your own. Extend it, override [method _generate], and put it under a [PortolanWorld].
##
## Each [PortolanChunk] is generated after all that it may read, and is kept while a viewer or
## another layer needs it. If it uses only its providers, its map and its own [code]random[/code],
## it is the same every time. Its script runs on the main thread, within the world's frame budget,
## unless it [member runs_on_workers].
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

const _RELOAD_ALARM: GDScript = preload("reload_alarm.gd")
## A provider: the terrain as it is generated. Plan on it, and shape it with the chunk's edits.
const TERRAIN: StringName = &"terrain"
## A provider: the terrain after all edits. Stand things on it.
const GROUND: StringName = &"ground"
## A provider: the surfaces of lakes and rivers.
const WATER: StringName = &"water"
## A provider: every plant, after edits.
const PLANTS: StringName = &"plants"
## A provider: the ports' towns.
const TOWNS: StringName = &"towns"

## The side of a chunk.
@export_range(8.0, 16384.0, 1.0, "or_greater", "suffix:m") var chunk_size: float = 512.0:
	set(value):
		chunk_size = value
		_portolan_declare()

## How far from each viewer chunks are kept and built, up to 64 chunks. At 0 they are made only for
## other layers to read.
@export_range(0.0, 25000.0, 1.0, "or_greater", "suffix:m") var distance: float = 2000.0:
	set(value):
		distance = value
		_portolan_declare()

## Whether [method _generate] runs off the main thread, for several chunks at once. It may then use
## its chunk, its providers and the map, and read variables that nothing is changing, but it may not
## touch the scene tree. [method _build] always runs on the main thread, and in the editor all does.
@export var runs_on_workers: bool = false:
	set(value):
		runs_on_workers = value
		_portolan_declare()

var _built: Dictionary[PortolanChunk, Node3D] = {}


func _notification(what: int) -> void:
	# So a chunk is built before any handler that a subclass connects in `_enter_tree` gets it.
	if what == NOTIFICATION_ENTER_TREE:
		add_to_group(&"_portolan_curved")
		_portolan_declare()


func _set(property: StringName, value: Variant) -> bool:
	# This way of changing the script would not wait for its workers, as `set_script` does.
	if property == &"script" and value != get_script():
		_portolan_exit()
	return false


## Asks for its providers again, and makes its chunks again, with those of the layers that read
## it. Each chunk stays until its successor is ready.
func regenerate() -> void:
	if Thread.is_main_thread():
		_portolan_regenerate()
	else:
		_portolan_regenerate.call_deferred()


## Makes again just the chunks within [param reach] metres each way of a world position, and those
## that read them. Call it after changing something that [method _generate] uses there.
func regenerate_area(x: float, z: float, reach: float) -> void:
	if Thread.is_main_thread():
		_portolan_regenerate_area(x, z, reach)
	else:
		_portolan_regenerate_area.call_deferred(x, z, reach)


## Override it to read other layers. Each key is a layer's node, or one of [constant TERRAIN],
## [constant GROUND], [constant WATER], [constant PLANTS] and [constant TOWNS]. Its value is the
## padding: the metres past its own edges that a chunk may read it. It is asked after
## [method Node._ready].
func _get_providers() -> Dictionary:
	return {}


## Override it to fill a chunk. It cannot [code]await[/code]. An error fails this chunk and those
## that read it, and no others.
func _generate(_chunk: PortolanChunk) -> void:
	pass


## Override it to show a chunk that has come within [member distance]. The node is put at the
## chunk's corner, at sea level, is drawn on the planet's curve, and is freed when the chunk is
## released.
func _build(_chunk: PortolanChunk) -> Node3D:
	return null


func _get_kind() -> StringName:
	return &"script"


func _portolan_declare() -> void:
	if not is_inside_tree():
		return
	if not Thread.is_main_thread():
		_portolan_declare.call_deferred()
		return
	_portolan_declare_script(chunk_size, distance, runs_on_workers, _get_providers, _generate)
	if not chunk_ready.is_connected(_on_chunk_ready):
		chunk_ready.connect(_on_chunk_ready)
		chunk_released.connect(_on_chunk_released)


func _on_chunk_ready(chunk: PortolanChunk) -> void:
	var node: Node3D = _build(chunk) if _is_current(chunk) else null
	if node == null:
		return
	if not has_chunk(chunk):
		# The script has taken the layer away.
		node.queue_free()
		return
	node.position += get_world().to_scene(chunk.x, 0.0, chunk.z)
	_built[chunk] = node
	add_child(node)


func _on_chunk_released(chunk: PortolanChunk) -> void:
	if is_instance_valid(_built.get(chunk)):
		_built[chunk].queue_free()
	_built.erase(chunk)
