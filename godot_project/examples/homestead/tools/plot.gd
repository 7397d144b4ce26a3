extends "tool.gd"
## Levels, clears and paves a rectangle, and builds a cabin on it that faces the player.

const SIZE: Vector2 = Vector2(11.0, 11.0)
## The width of the slope around it, in metres.
const BANK: float = 4.0
## Metres above the sea.
const LOWEST: float = 1.0


func find_problem(aim: Aim) -> String:
	if aim.height < LOWEST or is_finite(_world.get_water_level_at(aim.x, aim.z)):
		return "Too wet to build on. Raise the ground first."
	if aim.way.length() < SIZE.y / 2.0:
		return "Step back, or the cabin will stand on you."
	return "Too near a cabin." if _cabins.is_near(aim.position, SIZE.x / 2.0 + BANK) else ""


func get_outline(aim: Aim) -> PackedVector2Array:
	var square: PackedVector2Array = [
		Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1), Vector2(-1, -1)
	]
	return Transform2D(-aim.heading, SIZE / 2.0, 0.0, Vector2.ZERO) * square


func use(aim: Aim) -> void:
	var edits: PortolanEdits = _world.edits
	var plot: PortolanArea = PortolanArea.rectangle(aim.x, aim.z, SIZE, aim.heading)
	var with_banks: Vector2 = SIZE + Vector2.ONE * BANK * 1.5
	var banks: PortolanArea = PortolanArea.rectangle(aim.x, aim.z, with_banks, aim.heading)
	var levelling: int = edits.level_area(plot, aim.height, BANK)
	edits.clear_plants_area(banks)
	edits.paint_area(plot, PortolanEdits.SURFACE_PAVING, 0.5)
	_cabins.build(levelling, aim.x, aim.z, aim.heading)
