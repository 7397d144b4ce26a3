class_name GameHud
extends CanvasLayer
## How the voyage stands, and the ports that the lookout can see.

const _HELP: String = """\
W, S: sails    A, D: rudder    Space, X: oars    P: pilot    E: dock
M: charts    +, -: speed of time    Right mouse: look    Esc: pause"""
## Days of provisions below which their bar turns red.
const _FEW_DAYS: float = 4.0
const _MOST_SIGHTED: int = 6

var _seascape: Seascape
var _voyage: Voyage
var _fading: Tween

@onready var _instruments: Instruments = $Instruments
@onready var _markers: Control = $Markers
@onready var _provisions: ProgressBar = %ProvisionsBar
@onready var _notice: Label = $Notice


func _process(_delta: float) -> void:
	var is_at_sea: bool = _voyage.docked == Voyage.NO_PORT
	var laps: float = _voyage.get_laps()
	var lap_text: String = (
		"Round the world: %d%% %s" % [absf(laps) * 100.0, "west" if laps < 0 else "east"]
	)
	(%Day as Label).text = "Day %d" % (_voyage.days + 1.0)
	(%Purse as Label).text = (
		"%d gold · hold %d/%d" % [_voyage.gold, _voyage.get_load(), Voyage.HOLD]
	)
	(%Provisions as Label).text = "Provisions for %.1f days" % _voyage.provisions
	(%Lap as Label).text = lap_text if absf(laps) >= 0.01 else "Sail round the world, and come home"
	(%LapBar as ProgressBar).value = absf(laps)
	_provisions.value = _voyage.provisions / Voyage.MAX_PROVISIONS
	_provisions.theme_type_variation = &"AlarmBar" if _voyage.provisions < _FEW_DAYS else &""
	(%Course as Label).text = _describe_course() if is_at_sea else ""
	(%Heading as Control).visible = not (%Course as Label).text.is_empty()
	_instruments.visible = is_at_sea
	_instruments.compass.mark = (
		_voyage.map.get_offset(_voyage.place, _voyage.route[1])
		if _voyage.route.size() > 1
		else Vector2.ZERO
	)
	_markers.visible = is_at_sea
	if is_at_sea:
		_look_out()


func watch(seascape: Seascape, voyage: Voyage) -> void:
	_seascape = seascape
	_voyage = voyage
	_instruments.seascape = seascape
	_instruments.help.text = _HELP
	for _marker: int in _MOST_SIGHTED - 1:
		_markers.add_child(_markers.get_child(0).duplicate())


func say(text: String) -> void:
	_notice.text = text
	_notice.modulate.a = 1.0
	if _fading != null:
		_fading.kill()
	_fading = create_tween().set_ignore_time_scale()
	_fading.tween_property(_notice, ^"modulate:a", 0.0, 0.6).set_delay(2.5)


## Or [constant Voyage.NO_PORT].
func get_port_in_reach() -> int:
	var port: int = _get_nearest(1)[0]
	return port if _voyage.get_way_to(port).length() < Game.DOCKING_REACH else Voyage.NO_PORT


func _get_nearest(count: int) -> Array:
	return _voyage.map.get_nearest_ports(_voyage.place.x, _voyage.place.y, count).map(
		_voyage.ports.find
	)


func _describe_course() -> String:
	var is_piloted: bool = _seascape.autopilot.is_steering()
	if not is_piloted and get_port_in_reach() != Voyage.NO_PORT:
		return "E: dock at %s" % _voyage.ports[get_port_in_reach()].name
	if _voyage.destination == Voyage.NO_PORT:
		return ""
	var left: PackedVector2Array = PackedVector2Array([_voyage.place]) + _voyage.route.slice(1)
	var course: String = (
		"Bound for %s · about %.1f days"
		% [_voyage.ports[_voyage.destination].name, _voyage.estimate(left)]
	)
	return course if is_piloted else course + " · P: pilot"


func _look_out() -> void:
	var near: Array = _get_nearest(_MOST_SIGHTED)
	for index: int in _MOST_SIGHTED:
		var marker: Label = _markers.get_child(index)
		var metres: float = _voyage.get_way_to(near[index]).length() if index < near.size() else INF
		marker.visible = metres < _voyage.get_sight()
		if marker.visible:
			_sight(near[index], metres, marker)


func _sight(index: int, metres: float, marker: Label) -> void:
	var port: PortolanPort = _voyage.ports[index]
	if index not in _voyage.known:
		_voyage.learn_of(index, false)
		say("Land ho! The lookout sights %s" % port.name)
	var at: Vector3 = _seascape.world.to_scene(port.x, 30.0, port.z)
	marker.visible = metres > Game.DOCKING_REACH and not _seascape.camera.is_position_behind(at)
	if marker.visible:
		marker.text = "%s\n%.1f km" % [port.name, metres / 1000.0]
		marker.position = _seascape.camera.unproject_position(at) - marker.size * Vector2(0.5, 1.0)
