@tool
extends RefCounted
## The dabs from a press of the button to its release, which are one step of undo.

## `protects_channels` has kept the ground lower than a dab would have it.
signal held_back

const Brush: GDScript = preload("brush.gd")
const SceneChanges: GDScript = preload("../scene_changes.gd")
const Sowing: GDScript = preload("sowing.gd")
## Shares of the radius: between dabs, and what one raises at full strength.
const _SPACING: float = 0.25
const _RISE: float = 0.06
const _REPEAT_SECONDS: float = 0.1
## A longer move is the pointer slipping off a ridge onto the land behind it.
const _MAX_DABS_IN_A_MOVE: int = 48

var _world: PortolanWorld
var _brush: Brush
var _sowing: Sowing = Sowing.new()
var _edits: PortolanEdits
# What the world had, which is another list if it could not be saved with this scene.
var _former_edits: PortolanEdits
var _ids: PackedInt64Array = []
var _undone: PortolanEdits
var _title: String
var _level: float
var _last_dab: Vector3
var _pointer: Vector3
var _seconds_still: float = 0.0


func _init(world: PortolanWorld, brush: Brush) -> void:
	_world = world
	_brush = brush
	_title = "Brush: " + brush.get_title()


func begin(at: Vector3) -> void:
	_former_edits = _world.edits
	_edits = _former_edits
	if not SceneChanges.is_editable(_edits):
		_edits = _former_edits.duplicate()
		_world.edits = _edits
	_edits.held_back.connect(_on_held_back)
	_level = at.y
	_pointer = at
	_dab(at)


func move_to(at: Vector3) -> void:
	_pointer = at
	var way: Vector3 = (at - _last_dab) * Vector3(1.0, 0.0, 1.0)
	var spacing: float = _brush.radius * _SPACING
	var count: int = floori(way.length() / spacing)
	if count > _MAX_DABS_IN_A_MOVE:
		_dab(at)
		return
	for dab: int in count:
		_dab(_last_dab + way.normalized() * spacing)


func hold(seconds: float) -> void:
	_seconds_still += seconds
	var is_done: bool = _brush.kind == Brush.Kind.CLEAR and _last_dab == _pointer
	if _seconds_still >= _REPEAT_SECONDS and not is_done:
		_dab(_pointer)


func finish() -> void:
	_edits.held_back.disconnect(_on_held_back)
	if not is_instance_valid(_world):
		return
	if _ids.is_empty():
		_use(_former_edits)
		return
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	history.create_action(_title, UndoRedo.MERGE_DISABLE, _world)
	history.force_fixed_history()
	history.add_do_method(self, &"_redo")
	history.force_fixed_history()
	history.add_undo_method(self, &"_undo")
	history.commit_action(false)
	_use(_edits)


func _undo() -> void:
	# A script may have removed some.
	var present: PackedInt64Array = Array(_ids).filter(_edits.has)
	_undone = _edits.copy(present)
	_edits.remove_all(present)
	_use(_former_edits)


func _redo() -> void:
	_ids = _edits.append(_undone)
	_undone = null
	_use(_edits)


func _use(edits: PortolanEdits) -> void:
	if is_instance_valid(_world) and _edits != _former_edits and _world.edits != edits:
		_world.edits = edits
	# Otherwise a list in a file of its own would not be saved with the scene.
	EditorInterface.set_object_edited(_edits, true)


func _dab(at: Vector3) -> void:
	_last_dab = at
	_seconds_still = 0.0
	var x: float = _world.get_world_x(at)
	var z: float = _world.get_world_z(at)
	var core: float = _brush.get_core()
	var falloff: float = _brush.radius - core
	var rise: float = _brush.radius * _brush.strength * _RISE
	match _brush.kind:
		Brush.Kind.RAISE:
			_keep(_edits.raise(x, z, core, rise, falloff))
		Brush.Kind.LOWER:
			_keep(_edits.raise(x, z, core, -rise, falloff))
		Brush.Kind.LEVEL:
			_keep(_edits.level(x, z, core, _level, falloff, _brush.strength))
		Brush.Kind.SMOOTH:
			_keep(_edits.smooth(x, z, core, falloff, _brush.strength))
		Brush.Kind.PAINT:
			_keep(_edits.paint(x, z, core, _brush.surface, falloff, _brush.strength))
		Brush.Kind.CLEAR:
			_keep(_edits.clear_plants(x, z, core))
		Brush.Kind.PLANT:
			for spot: Vector3 in _sowing.choose_spots(_world, _brush, at):
				_keep(
					_edits.add_plant(
						_brush.species, _world.get_world_x(spot), _world.get_world_z(spot)
					)
				)


func _keep(id: int) -> void:
	if id >= 0:
		_ids.append(id)


func _on_held_back(_id: int) -> void:
	held_back.emit()
