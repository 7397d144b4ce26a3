@tool
@icon("../icons/report.svg")
class_name PortolanMonitors
extends Node
## Shows the streaming of the [PortolanWorld] above it among Godot's performance monitors: the
## sums under "Portolan", and each layer under "Portolan queued" and the like.

const _SETUP: GDScript = preload("../planet/setup.gd")
const _TYPES: Dictionary[String, Performance.MonitorType] = {
	"queued": Performance.MONITOR_TYPE_QUANTITY,
	"generating": Performance.MONITOR_TYPE_QUANTITY,
	"ready": Performance.MONITOR_TYPE_QUANTITY,
	"chunk time": Performance.MONITOR_TYPE_TIME,
	"memory": Performance.MONITOR_TYPE_MEMORY,
}
const _STATES: Array[String] = ["queued", "generating", "ready"]
# Seconds between looks for new layers.
const _INTERVAL: float = 2.0

var _world: PortolanWorld
# A second world's is "Portolan 2".
var _title: String
var _ids: Array[StringName] = []
var _reports: Array[PortolanLayerReport] = []
var _reported_frame: int = -1
var _wait: float = 0.0


func _enter_tree() -> void:
	_world = _SETUP.world_above(self)
	_SETUP.report(self, _get_problem())
	_title = "Portolan"
	var number: int = 1
	while Performance.has_custom_monitor(_title + "/ready"):
		number += 1
		_title = "Portolan %d" % number
	if _is_active():
		_add_monitors("")


func _ready() -> void:
	# Only a debugger shows them, and a list of every chunk is not free.
	set_process(EngineDebugger.is_active())


func _exit_tree() -> void:
	_ids.map(Performance.remove_custom_monitor)
	_ids.clear()


func _process(delta: float) -> void:
	_wait -= delta / maxf(Engine.time_scale, 1e-6)
	if _wait <= 0.0 and _is_active():
		_wait = _INTERVAL
		add_layers()


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


## Adds the monitors of each layer that has none yet. Under a debugger that happens by itself.
func add_layers() -> void:
	for report: PortolanLayerReport in _get_reports() if _is_active() else []:
		_add_monitors(report.name)


func _get_problem() -> String:
	return _SETUP.NO_WORLD if _SETUP.world_above(self) == null else ""


func _is_active() -> bool:
	return _world != null and is_inside_tree() and not Engine.is_editor_hint()


# No layer stands for all.
func _add_monitors(layer: String) -> void:
	for figure: String in _TYPES:
		var id: StringName = (
			"%s/%s" % [_title, figure] if layer.is_empty() else "%s %s/%s" % [_title, figure, layer]
		)
		if id not in _ids:
			_ids.append(id)
			Performance.add_custom_monitor(id, _measure, [layer, figure], _TYPES[figure])


func _measure(layer: String, figure: String) -> float:
	var result: float = 0.0
	for report: PortolanLayerReport in _get_reports():
		if layer not in ["", report.name]:
			continue
		if figure == "chunk time":
			result = maxf(result, report.mean_ms / 1000.0)
		else:
			result += report.bytes if figure == "memory" else report.get_count(_STATES.find(figure))
	return result


func _get_reports() -> Array[PortolanLayerReport]:
	if _reported_frame != Engine.get_process_frames():
		_reported_frame = Engine.get_process_frames()
		_reports = _world.get_layer_reports()
	return _reports
