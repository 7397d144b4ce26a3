class_name Charts
extends RefCounted
## The chart of a port's waters: what it looks like, and which ports it makes known.

const _SHARE_OF_LAP: float = 0.22
const _PIXELS: Vector2i = Vector2i(1280, 800)
## Ports beyond this share of the way to its edge are lost in its border.
const _USABLE: float = 0.9


static func get_settings(voyage: Voyage, port: int) -> PortolanChartSettings:
	var settings: PortolanChartSettings = PortolanChartSettings.new()
	settings.title = "The Waters of %s" % voyage.ports[port].name
	settings.center = voyage.get_berth(port)
	settings.width = voyage.map.get_circumference() * _SHARE_OF_LAP
	settings.size = _PIXELS
	settings.inaccuracy = 0.2
	settings.seed = port
	return settings


static func covers(voyage: Voyage, port: int, place: Vector2) -> bool:
	var half_width: float = voyage.map.get_circumference() * _SHARE_OF_LAP * _USABLE / 2.0
	var way: Vector2 = voyage.map.get_offset(voyage.get_berth(port), place).abs()
	return way.x < half_width and way.y < half_width / _PIXELS.aspect()


static func acquire(voyage: Voyage, port: int) -> void:
	voyage.charts.append(port)
	for other: int in voyage.ports.size():
		if covers(voyage, port, voyage.get_berth(other)):
			voyage.learn_of(other, false)
