@tool
extends Node
## Turns the mouse and the keys in a 3D viewport into strokes of a brush.

## The cursor or the caption has to be drawn again.
signal outdated

const Brush: GDScript = preload("brush.gd")
const Cursor: GDScript = preload("cursor.gd")
const Stroke: GDScript = preload("stroke.gd")
const _HINT: String = "Drag to %s.    [ ] radius    Shift+[ ] strength    Esc to leave"
const _NO_MAP: String = "There is no map to paint on yet."
const _HELD_BACK: String = (
	"The ground stays low here, to keep the sea open for ships.\n"
	+ "To raise it anyway, turn off Protects Channels in the world's Edits."
)
const _NOTICE_SECONDS: float = 5.0
const _STEP_PIXELS: float = 24.0
const _MAX_STEPS: int = 16
const _RADIUS_FACTOR: float = 1.25
const _STRENGTH_STEP: float = 0.1

var brush: Brush = Brush.new()
## Null while none is selected.
var world: PortolanWorld:
	set(value):
		if not is_instance_valid(world) or world != value:
			brush.kind = Brush.Kind.NONE
		world = value

var _stroke: Stroke
var _camera: Camera3D
var _camera_pose: Transform3D
# The pointer in the camera's viewport, and the ground under it. Each is INF if there is none.
var _pixel: Vector2 = Vector2.INF
var _ground: Vector3 = Vector3.INF
var _notice_seconds_left: float = 0.0


func _ready() -> void:
	brush.changed.connect(_on_brush_changed)
	_on_brush_changed()


func _process(delta: float) -> void:
	if _stroke != null and not _can_paint():
		_end_stroke()
	elif _stroke != null and _ground.is_finite():
		_stroke.hold(delta)
		outdated.emit()
	if _pixel.is_finite() and _camera.global_transform != _camera_pose:
		_aim(_camera, _pixel)
	if _notice_seconds_left > 0.0:
		_notice_seconds_left -= delta
		if _notice_seconds_left <= 0.0:
			outdated.emit()


func _notification(what: int) -> void:
	# The button's release would never come.
	if what == NOTIFICATION_APPLICATION_FOCUS_OUT or what == NOTIFICATION_EXIT_TREE:
		_end_stroke()


## Whether it has used the event. All that moves the camera is left to the editor.
func take_input(camera: Camera3D, event: InputEvent) -> bool:
	if brush.kind == Brush.Kind.NONE:
		return false
	if event is InputEventKey:
		return event.is_pressed() and _take_key(event)
	if event is InputEventMouseMotion:
		return _take_motion(camera, event)
	var is_left: bool = event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_LEFT
	return is_left and _take_click(camera, event)


func draw(overlay: Control) -> void:
	if brush.kind == Brush.Kind.NONE:
		return
	if _camera != null and not overlay.get_parent().is_ancestor_of(_camera):
		return
	if not overlay.mouse_exited.is_connected(_on_mouse_exited):
		overlay.mouse_exited.connect(_on_mouse_exited)
	var color: Color = Cursor.WARNING_COLOR if _notice_seconds_left > 0.0 else Cursor.COLOR
	if _can_paint() and _ground.is_finite():
		Cursor.draw_rings(overlay, world, _camera, brush, _ground, color)
	Cursor.draw_caption(overlay, get_caption(), color)


func get_caption() -> String:
	if not _can_paint():
		return _NO_MAP
	return _HELD_BACK if _notice_seconds_left > 0.0 else _HINT % brush.get_title().to_lower()


func _can_paint() -> bool:
	return is_instance_valid(world) and world.is_inside_tree() and world.map != null


func _take_key(event: InputEventKey) -> bool:
	if event.is_command_or_control_pressed():
		return false
	if event.keycode == KEY_ESCAPE:
		brush.kind = Brush.Kind.NONE
		return true
	# By their place too, since many keyboards have no keys for brackets.
	var keys: Array[Key] = [event.keycode, event.physical_keycode]
	var step: int = int(KEY_BRACKETRIGHT in keys) - int(KEY_BRACKETLEFT in keys)
	if step != 0 and event.shift_pressed:
		brush.strength = snappedf(brush.strength + step * _STRENGTH_STEP, Brush.MIN_STRENGTH)
	elif step != 0:
		brush.radius = snappedf(brush.radius * pow(_RADIUS_FACTOR, step), 0.1)
	return step != 0


func _take_motion(camera: Camera3D, event: InputEventMouseMotion) -> bool:
	if event.button_mask & MOUSE_BUTTON_MASK_LEFT == 0:
		_end_stroke()
	if _stroke == null:
		var is_navigating: bool = event.button_mask != 0
		_aim(camera, Vector2.INF if is_navigating else event.position)
		return false
	# A quick drag is followed in short steps, which tell it from a slip off a ridge.
	var from: Vector2 = _pixel
	var steps: int = clampi(ceili(from.distance_to(event.position) / _STEP_PIXELS), 1, _MAX_STEPS)
	for step: int in steps:
		_aim(camera, from.lerp(event.position, (step + 1.0) / steps))
		if _ground.is_finite():
			_stroke.move_to(_ground)
	return true


func _take_click(camera: Camera3D, event: InputEventMouseButton) -> bool:
	var was_painting: bool = _stroke != null
	_end_stroke()
	# Alt and the left button move the camera in the Maya and Modo schemes.
	if not event.pressed or event.alt_pressed or event.button_mask & ~MOUSE_BUTTON_MASK_LEFT:
		return was_painting
	_aim(camera, event.position)
	if _ground.is_finite():
		_notice_seconds_left = 0.0
		_stroke = Stroke.new(world, brush)
		_stroke.held_back.connect(_on_held_back)
		_stroke.begin(_ground)
	return true


func _aim(camera: Camera3D, pixel: Vector2) -> void:
	_camera = camera
	_camera_pose = camera.global_transform
	_pixel = pixel
	_ground = Vector3.INF
	if _can_paint() and pixel.is_finite():
		# At half resolution the camera has fewer pixels than the mouse.
		var container: SubViewportContainer = camera.get_viewport().get_parent()
		_ground = world.pick_ground(camera, pixel / container.stretch_shrink)
	outdated.emit()


func _end_stroke() -> void:
	if _stroke != null:
		_stroke.finish()
		_stroke = null


func _on_brush_changed() -> void:
	set_process(brush.kind != Brush.Kind.NONE)
	if brush.kind == Brush.Kind.NONE:
		_end_stroke()
		_pixel = Vector2.INF
		_ground = Vector3.INF
		_notice_seconds_left = 0.0
	outdated.emit()


func _on_mouse_exited() -> void:
	if _stroke == null and _camera != null:
		_aim(_camera, Vector2.INF)


func _on_held_back() -> void:
	_notice_seconds_left = _NOTICE_SECONDS
