extends Node2D
## Planets from noise and bands of colour, and one each from a flat map and from a globe. Click for
## the next seed.


func _ready() -> void:
	var settings: PortolanSettings = PortolanSettings.new()
	settings.flora = PortolanFlora.new()
	$Map.source = PortolanMap.generate(settings)
	$Globe.source = PortolanGlobe.generate(PortolanGlobeSettings.new())


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed:
		for sprite: PortolanPlanetSprite in find_children("*", "PortolanPlanetSprite"):
			sprite.settings.seed += 1
