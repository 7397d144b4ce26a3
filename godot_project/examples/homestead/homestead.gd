extends Node3D
## Points the chosen tool with the mouse, and carries out the player's commands.

const Aim: GDScript = preload("aim.gd")
const Cabins: GDScript = preload("cabins.gd")
const History: GDScript = preload("history.gd")
const HomesteadHud: GDScript = preload("hud.gd")
const Marker: GDScript = preload("marker.gd")
const SaveFile: GDScript = preload("save_file.gd")
const Tool: GDScript = preload("tools/tool.gd")
const Walker: GDScript = preload("walker.gd")
## Metres. The viewer's [code]trunk_distance[/code] is longer, so any tree in reach can be hit.
const REACH: float = 50.0

## The world position where the walker begins: a wooded shore on the planet of seed 0.
@export var start: Vector2

var _tool: Tool
var _cursor: Vector2
## Null while the cursor is on nothing in reach.
var _aim: Aim

@onready var _world: PortolanWorld = %World
@onready var _walker: Walker = %Walker
@onready var _cabins: Cabins = %Cabins
@onready var _history: History = %History
@onready var _save_file: SaveFile = %SaveFile
@onready var _marker: Marker = %Marker
@onready var _hud: HomesteadHud = %Hud


func _ready() -> void:
	_tool = %Tools.get_child(0)
	_cursor = get_viewport().get_visible_rect().get_center()
	if _world.map == null:
		await _world.map_ready
	_walker.stand_at(start.x, start.y)
	await _walker.viewer.ground_ready
	_hud.lift_curtain()


func _physics_process(_delta: float) -> void:
	var hit: Dictionary = _walker.cast_ray(_cursor, REACH)
	_aim = Aim.new(_world, hit, _walker.position) if hit else null
	if _aim == null:
		_marker.hide()
		_hud.show_hint(_tool.hint)
		return
	var problem: String = _tool.find_problem(_aim)
	_marker.show_outline(_aim.position, _tool.get_outline(_aim), problem.is_empty())
	_hud.show_hint(problem if problem else _tool.hint)


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouse:
		_cursor = event.position
	if not event.is_pressed():
		return
	if event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_LEFT:
		_use_tool()
	elif event.is_action("ui_cancel"):
		_tool.cancel()
	elif event is InputEventKey and event.keycode == KEY_ENTER:
		_tool.finish()
		_history.end_step()


func _use_tool() -> void:
	var problem: String = _tool.find_problem(_aim) if _aim else "Point at something nearer."
	if problem:
		_hud.announce(problem)
		return
	_tool.use(_aim)
	_history.end_step()


func _on_tool_chosen(index: int) -> void:
	_tool.cancel()
	_tool = %Tools.get_child(index)


func _on_undo_pressed() -> void:
	if not _tool.cancel():
		_hud.announce("Undone." if _history.undo() else "There is nothing to undo.")
		_cabins.refresh()


func _on_save_pressed() -> void:
	_hud.announce(_save_file.write())


func _on_load_pressed() -> void:
	_tool.cancel()
	_hud.announce(_save_file.read())
