class_name Instruments
extends Control
## The compass and the ship's log, with a line of help.

const KNOTS: float = 1.944

var seascape: Seascape

@onready var compass: Compass = $Compass
@onready var help: Label = $Help
@onready var _log: Label = $Log


func _process(_delta: float) -> void:
	var ship: Ship = seascape.ship
	var hour: float = seascape.sky.hour
	compass.ship = ship
	compass.queue_redraw()
	var lines: PackedStringArray = [
		"%02d:%02d   %d×" % [hour, fmod(hour, 1.0) * 60.0, Engine.time_scale],
		"Wind %.0f kn" % (ship.get_wind().length() * KNOTS),
		"Sails %.0f%%" % (ship.sail * 100.0),
		_describe_way(ship),
	]
	_log.text = "\n".join(lines)


static func _describe_way(ship: Ship) -> String:
	if ship.is_anchored:
		return "At anchor"
	return "Aground" if ship.is_aground() else "Speed %.1f kn" % absf(ship.get_speed() * KNOTS)
