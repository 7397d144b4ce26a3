extends Node3D
## Drag to turn the planet, and use the wheel to come closer. Click a tile to read it, and then
## another for the way between them.

const VIEWS: Dictionary[String, String] = {
	"Natural": "natural",
	"Plates": "plate",
	"Stress": "pressure",
	"Wind": "wind",
	"Temperature": "temperature",
	"Moisture": "moisture",
}
const CHOSEN: Color = Color(1.0, 0.35, 0.15)
const PATH: Color = Color(1.0, 0.85, 0.3, 0.85)
## Pixels. A press that moves less is a click.
const SLACK: float = 4.0

var _from: int = -1
var _dragged: float = 0.0

@onready var _view: PortolanGlobeView = $Globe
@onready var _camera: Camera3D = $Camera
@onready var _readout: Label = %Readout


func _ready() -> void:
	for title: String in VIEWS:
		%Views.add_tab(title)


func _unhandled_input(event: InputEvent) -> void:
	var altitude: float = _camera.position.z - 1.0
	if event is InputEventMouseMotion and event.button_mask & MOUSE_BUTTON_MASK_LEFT:
		_dragged += event.relative.length()
		var turn: Vector2 = event.relative * altitude * 0.0009
		_view.rotation.y += turn.x
		_view.rotation.x = clampf(_view.rotation.x + turn.y, -PI / 2.0, PI / 2.0)
	elif event is InputEventMouseButton:
		if event.button_index in [MOUSE_BUTTON_WHEEL_UP, MOUSE_BUTTON_WHEEL_DOWN]:
			var factor: float = 0.93 if event.button_index == MOUSE_BUTTON_WHEEL_UP else 1.075
			_camera.position.z = 1.0 + clampf(altitude * factor, 0.2, 5.0)
		elif event.button_index == MOUSE_BUTTON_LEFT:
			if not event.pressed and _dragged < SLACK:
				var origin: Vector3 = _camera.project_ray_origin(event.position)
				choose(_view.pick(origin, _camera.project_ray_normal(event.position)))
			_dragged = 0.0


func choose(tile: int) -> void:
	_view.clear_marks()
	_readout.text = _describe(tile) if tile >= 0 else ""
	if tile >= 0 and _from >= 0:
		var is_land: bool = _view.globe.get_value("elevation", _from) >= 0.0
		var over: int = PortolanGlobe.LAND if is_land else PortolanGlobe.SEA
		var path: PackedInt32Array = _view.globe.find_path(_from, tile, over)
		_view.mark(path, PATH)
		var way: String = "over land" if is_land else "by sea"
		_readout.text += "\n%s %s" % ["%d steps" % (path.size() - 1) if path else "No way", way]
	if tile >= 0:
		_view.mark([tile], CHOSEN)
	_from = tile


func _describe(tile: int) -> String:
	var globe: PortolanGlobe = _view.globe
	var facts: Array = [tile, globe.get_neighbors(tile).size()]
	facts.append(globe.get_legend("biome")[globe.get_value("biome", tile)])
	facts.append_array(
		["elevation", "temperature", "precipitation"].map(globe.get_value.bind(tile))
	)
	return "Tile %d, with %d sides\n%s\n%.0f m, %.0f °C, %.0f mm a year" % facts


func _on_view_chosen(index: int) -> void:
	_view.field = VIEWS.values()[index]


func _on_tiling_toggled(is_on: bool) -> void:
	_view.settings.tiling = (
		PortolanGlobeSettings.FIBONACCI if is_on else PortolanGlobeSettings.ICOSAHEDRAL
	)


func _on_next_seed_pressed() -> void:
	_view.settings.seed += 1


func _on_generation_progressed(stage: String, fraction: float) -> void:
	_readout.text = "Making the %s… %.0f%%" % [stage, 100.0 * fraction]


func _on_globe_ready() -> void:
	_from = -1
	_readout.text = "Drag to turn. Click a tile, and then another."
