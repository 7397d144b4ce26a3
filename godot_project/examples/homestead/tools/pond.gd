extends "tool.gd"
## Digs a pond. Edits make no lakes, but the sea shows in any ground that is dug below its level.

## Of the flat bed, in metres.
const RADIUS: float = 3.5
const BED_HEIGHT: float = -2.0
## From higher ground it would be a quarry.
const HIGHEST: float = 5.0
## Metres of bank for each metre of depth, so that a walker can climb out.
const BANK_PER_METRE: float = 2.2


func find_problem(aim: Aim) -> String:
	if aim.height > HIGHEST:
		var advice: String = "A pond fills from the sea, %.1f m below here. Find ground under %d m."
		return advice % [aim.height, HIGHEST]
	if aim.height < BED_HEIGHT + 0.1:
		return "It is deep enough here."
	return "Too near a cabin." if _cabins.is_near(aim.position, RADIUS + _get_bank(aim)) else ""


func get_outline(aim: Aim) -> PackedVector2Array:
	return _get_shape(aim, RADIUS + _get_bank(aim))


func use(aim: Aim) -> void:
	var edits: PortolanEdits = _world.edits
	var bank: float = _get_bank(aim)
	var bed: PortolanArea = PortolanArea.polygon(aim.x, aim.z, _get_shape(aim, RADIUS))
	var beach: PortolanArea = PortolanArea.polygon(aim.x, aim.z, _get_shape(aim, RADIUS + bank / 2))
	var hollow: PortolanArea = PortolanArea.polygon(aim.x, aim.z, get_outline(aim))
	edits.level_area(bed, BED_HEIGHT, bank)
	edits.clear_plants_area(hollow)
	edits.paint_area(beach, PortolanEdits.SURFACE_SAND, 1.0)


static func _get_bank(aim: Aim) -> float:
	return (clampf(aim.height, 0.0, HIGHEST) - BED_HEIGHT) * BANK_PER_METRE


## A ring with a few bays, which lies across the player's view.
static func _get_shape(aim: Aim, radius: float) -> PackedVector2Array:
	var shape: PackedVector2Array = []
	for way: Vector2 in _ring(1.0):
		var bulge: float = 0.9 * cos(2.0 * way.angle()) + 0.7 * sin(3.0 * way.angle())
		shape.append(way.rotated(-aim.heading) * (radius + bulge))
	return shape
