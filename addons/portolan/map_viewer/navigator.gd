@tool
extends "part.gd"
## Turns the mouse, gestures and keys into moves of the view, and into clicks.

signal hovered(pixel: Vector2)
signal picked(pixel: Vector2)

const Ports: GDScript = preload("ports.gd")
const _ZOOM_STEP: float = 1.4
## Seconds in which a zoom goes two thirds of its way.
const _EASING: float = 0.07
## Pixels. A press that moves less is a click.
const _SLACK: float = 4.0
const _KEY_PIXELS: float = 80.0
const _KEYS: Dictionary[StringName, Vector2] = {
	&"ui_left": Vector2.LEFT,
	&"ui_right": Vector2.RIGHT,
	&"ui_up": Vector2.UP,
	&"ui_down": Vector2.DOWN,
}

## 0 while no zoom is under way.
var _wanted_scale: float = 0.0
var _pivot: Vector2
var _pixels_to_go: Vector2 = Vector2.ZERO
var _dragged: float = 0.0
var _last_tick: int = 0


func _notification(what: int) -> void:
	if what == NOTIFICATION_RESIZED and _view != null:
		_view.resize(size)
	elif what == NOTIFICATION_MOUSE_EXIT_SELF:
		hovered.emit(Vector2.INF)


func _process(_delta: float) -> void:
	# By the clock, since a game may speed its time up or stop it.
	var share: float = 1.0 - exp((_last_tick - Time.get_ticks_usec()) / 1e6 / _EASING)
	_last_tick = Time.get_ticks_usec()
	if _wanted_scale > 0.0:
		var ratio: float = _wanted_scale / _view.scale
		if absf(ratio - 1.0) < 0.002 or _wanted_scale != _view.clamp_scale(_wanted_scale):
			_view.zoom_about(_pivot, _wanted_scale)
			_wanted_scale = 0.0
		else:
			_view.zoom_about(_pivot, _view.scale * pow(ratio, share))
	if _pixels_to_go.length() > 0.5:
		_pan(_pixels_to_go * share)
		_pixels_to_go *= 1.0 - share


func _gui_input(event: InputEvent) -> void:
	if _map == null:
		return
	if event is InputEventMouseButton:
		_on_button(event)
	elif event is InputEventMouseMotion:
		_on_motion(event)
	elif event is InputEventMagnifyGesture:
		_zoom(event.position, 1.0 / maxf(event.factor, 0.01))
	elif event is InputEventPanGesture:
		_pan(event.delta * 12.0)
	elif not _on_key(event):
		return
	accept_event()


func stop() -> void:
	_wanted_scale = 0.0
	_pixels_to_go = Vector2.ZERO


func _on_button(event: InputEventMouseButton) -> void:
	var port: PortolanPort = (%Ports as Ports).find_port(event.position)
	var place: Vector2 = Vector2(port.x, port.z) if port != null else _view.to_place(event.position)
	var is_click: bool = not event.pressed and _dragged < _SLACK and _view.is_on_map(place)
	var notches: float = event.factor if event.factor > 0.0 else 1.0
	match event.button_index:
		MOUSE_BUTTON_WHEEL_UP when event.pressed:
			_zoom(event.position, pow(_ZOOM_STEP, -notches))
		MOUSE_BUTTON_WHEEL_DOWN when event.pressed:
			_zoom(event.position, pow(_ZOOM_STEP, notches))
		MOUSE_BUTTON_LEFT when is_click:
			picked.emit(event.position)
			_viewer.clicked.emit(place.x, place.y)
		MOUSE_BUTTON_RIGHT when is_click:
			_teleport(place)
			_viewer.right_clicked.emit(place.x, place.y)
		_ when event.pressed:
			_dragged = 0.0


func _on_motion(event: InputEventMouseMotion) -> void:
	if event.button_mask & (MOUSE_BUTTON_MASK_LEFT | MOUSE_BUTTON_MASK_MIDDLE) != 0:
		_dragged += event.relative.length()
		_pan(-event.relative)
	hovered.emit(event.position)


func _on_key(event: InputEvent) -> bool:
	for action: StringName in _KEYS:
		if event.is_action_pressed(action, true):
			_pixels_to_go += _KEYS[action] * _KEY_PIXELS
			return true
	var is_closer: bool = event.is_action_pressed(&"ui_page_up", true)
	if is_closer or event.is_action_pressed(&"ui_page_down", true):
		_zoom(size / 2.0, 1.0 / _ZOOM_STEP if is_closer else _ZOOM_STEP)
		return true
	return false


func _pan(pixels: Vector2) -> void:
	_view.move_to(_view.center + pixels * _view.scale, _view.scale)


func _zoom(pivot: Vector2, factor: float) -> void:
	_pivot = pivot
	_wanted_scale = _view.clamp_scale(
		(_wanted_scale if _wanted_scale > 0.0 else _view.scale) * factor
	)


func _teleport(place: Vector2) -> void:
	if is_instance_valid(_viewer.traveller) and _get_world() != null:
		var ground: float = _get_world().get_ground_height_at(place.x, place.y)
		var level: float = maxf(ground + 2.0, _get_world().get_water_level_at(place.x, place.y))
		_get_world().teleport(_viewer.traveller, place.x, level, place.y)
