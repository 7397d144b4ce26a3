extends "tool.gd"
## Digs a pond. Edits make no lakes, but the sea shows in any ground that is dug below its level.

## Of the flat bed, in metres.
const RADIUS: float = 4.0
const BED_HEIGHT: float = -1.2
## From higher ground it would be a quarry.
const HIGHEST: float = 5.0
## Metres of bank for each metre of depth, so that a walker can climb out.
const BANK_PER_METRE: float = 2.2


func find_problem(aim: Aim) -> String:
	if aim.height > HIGHEST:
		var advice: String = "A pond fills from the sea, %.1f m below here. Dig lower than %d m."
		return advice % [aim.height, HIGHEST]
	if aim.height < BED_HEIGHT + 0.1:
		return "It is deep enough here."
	return "Too near a cabin." if _cabins.is_near(aim.position, RADIUS + _get_bank(aim)) else ""


func get_outline(aim: Aim) -> PackedVector2Array:
	return _ring(RADIUS + _get_bank(aim))


func use(aim: Aim) -> void:
	var edits: PortolanEdits = _world.edits
	var bank: float = _get_bank(aim)
	edits.level(aim.x, aim.z, RADIUS, BED_HEIGHT, bank)
	edits.clear_plants(aim.x, aim.z, RADIUS + bank)
	# Unpainted, a steep bank by the sea is drawn as rock.
	edits.paint(aim.x, aim.z, RADIUS + bank * 0.5, PortolanEdits.SURFACE_SAND, bank * 0.4)


static func _get_bank(aim: Aim) -> float:
	return (clampf(aim.height, 0.0, HIGHEST) - BED_HEIGHT) * BANK_PER_METRE
