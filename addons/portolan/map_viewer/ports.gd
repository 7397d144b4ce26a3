@tool
extends "part.gd"
## Ports, with as many names as fit. A click on two of them sets the route.

const _DOT: String = """<circle cx="16" cy="16" r="15" fill="#081019" fill-opacity=".8"/>
<circle cx="16" cy="16" r="11" fill="#fff"/>"""
const _FONT_SIZE: float = 13.0
const _REACH: float = 9.0
const _COLOR: Color = Color(1.0, 0.96, 0.86)
const _CHOSEN: Color = Color(1.0, 0.45, 0.25)

var _dot: Texture2D = _make_texture(_DOT, Vector2i(32, 32))
## The largest first.
var _ports: Array[PortolanPort] = []
var _from: PortolanPort


func _draw() -> void:
	if _map == null:
		return
	var unit: float = _get_unit()
	var font_size: int = roundi(_FONT_SIZE * unit)
	# From afar, names keep their distance so as not to bury the map.
	var air: float = clampf(_view.scale * 40.0 / _view.cell_size, 2.0, 26.0) * unit
	var dot: float = clampf(_view.extent.x / _view.scale / 1300.0, 0.45, unit)
	var taken: Array[Rect2] = []
	var names: Array[Callable] = []
	for port: PortolanPort in _ports:
		for pixel: Vector2 in _view.get_sightings(Vector2(port.x, port.z), 100.0):
			var radius: float = (0.55 * log(port.population) - 1.2) * dot
			var mark: Rect2 = Rect2(pixel, Vector2.ZERO).grow(radius + 1.4)
			draw_texture_rect(_dot, mark, false, _CHOSEN if port == _from else _COLOR)
			var text: Vector2 = get_theme_default_font().get_string_size(
				port.name, HORIZONTAL_ALIGNMENT_LEFT, -1.0, font_size
			)
			var box: Rect2 = Rect2(pixel + Vector2(radius + 4.0, -text.y / 2.0), text)
			if not taken.any(box.grow(air).intersects.bind(false)):
				taken.append(box.expand(pixel))
				var baseline: Vector2 = Vector2(box.position.x, pixel.y + 0.36 * font_size)
				names.append(_write.bind(port.name, baseline, font_size, _COLOR))
	for write: Callable in names:
		write.call()


## The port that is drawn at a pixel, or null.
func find_port(pixel: Vector2) -> PortolanPort:
	if not visible:
		return null
	var place: Vector2 = _view.to_place(pixel)
	for port: PortolanPort in _map.get_nearest_ports(place.x, place.y, 1):
		var metres: float = _map.get_offset(place, Vector2(port.x, port.z)).length()
		if metres < _REACH * _get_unit() * _view.scale:
			return port
	return null


func pick(pixel: Vector2) -> void:
	var port: PortolanPort = find_port(pixel)
	if port != null and _from not in [null, port]:
		_viewer.route = _map.find_sea_route(_from, port)
		_viewer.overlays |= PortolanMapViewer.Overlay.ROUTE
		port = null
	_from = port
	queue_redraw()


func _adopt() -> void:
	_from = null
	_ports.assign(_map.get_ports() if _map != null else [])
	_ports.sort_custom(
		func(a: PortolanPort, b: PortolanPort) -> bool: return a.population > b.population
	)
