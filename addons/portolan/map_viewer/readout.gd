@tool
extends "part.gd"
## Says what is under the mouse, and draws the scale.

const Picture: GDScript = preload("picture.gd")
const Ports: GDScript = preload("ports.gd")

var _pixel: Vector2 = Vector2.INF

@onready var _label: Label = %Readout
@onready var _picture: Picture = %Picture
@onready var _ports: Ports = %Ports


func _process(_delta: float) -> void:
	var place: Vector2 = _view.to_place(_pixel) if _pixel.is_finite() else Vector2.INF
	_label.visible = _map != null and _view.is_on_map(place)
	if not _label.is_visible_in_tree():
		return
	_label.text = "\n".join(_describe(place))
	_label.size = _label.get_minimum_size()
	var corner: Vector2 = _pixel + Vector2.ONE * 18.0
	var flipped: Vector2 = _pixel - Vector2.ONE * 10.0 - _label.size
	var overhang: Vector2 = corner + _label.size - size
	_label.position = Vector2(
		flipped.x if overhang.x > 0.0 else corner.x, maxf(corner.y - maxf(overhang.y, 0.0), 0.0)
	)


func _draw() -> void:
	if _map == null:
		return
	var unit: float = _get_unit()
	var most: float = 150.0 * unit * _view.scale
	var power: float = pow(10.0, floorf(log(most) / log(10.0)))
	var metres: float = (
		power * (5.0 if most >= 5.0 * power else 2.0 if most >= 2.0 * power else 1.0)
	)
	var bar: Rect2 = Rect2(14.0 * unit, size.y - 14.0 * unit, metres / _view.scale, 2.0 * unit)
	draw_rect(bar.grow(1.0), _HALO)
	draw_rect(bar, Color.WHITE)
	var text: String = "%.0f km" % (metres / 1000.0) if metres >= 1000.0 else "%.0f m" % metres
	_write(text, bar.position + Vector2.UP * 6.0 * unit, roundi(12.0 * unit))


func hover(pixel: Vector2) -> void:
	_pixel = pixel


func _refresh() -> void:
	_label.add_theme_font_size_override(&"font_size", roundi(13.0 * _get_unit()))


func _describe(place: Vector2) -> PackedStringArray:
	var lines: PackedStringArray = []
	var port: PortolanPort = _ports.find_port(_pixel)
	if port != null:
		lines.append("%s, %d people" % [port.name, port.population])
	var style: Styles = _picture.style
	var value: float = _picture.get_value(place)
	if style.name not in ["natural", "biome", "elevation"] and not is_nan(value):
		lines.append("%s: %s" % [style.title, style.describe(value)])
	var biome: String = _map.get_legend("biome")[_map.get_biome(place.x, place.y)]
	var world: PortolanWorld = _get_world()
	var height_at: Callable = world.get_ground_height_at if world != null else _map.get_height
	lines.append("%s, %.0f m" % [biome, height_at.call(place.x, place.y)])
	var season: float = _get_season()
	var weather: Array = [
		Styles.MONTHS[posmod(roundi(season) - 1, 12)],
		_map.get_temperature(place.x, place.y, season),
		_map.get_precipitation(place.x, place.y, season),
		_map.get_wind(place.x, place.y, season).length(),
	]
	lines.append("%s: %.1f °C, %.0f mm, wind %.1f m/s" % weather)
	var north: float = _map.get_latitude(place.y)
	var where: Array = [absf(north), "N" if north >= 0.0 else "S", place.x, place.y]
	lines.append("%.1f° %s, x %.0f, z %.0f" % where)
	return lines
