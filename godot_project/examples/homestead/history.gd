extends Node
## Groups the world's edits into the steps that a player undoes.

## The number of edits after each step.
var counts: PackedInt64Array = []

@onready var _world: PortolanWorld = %World


## Makes one step of the edits since the last, if there are any.
func end_step() -> void:
	if _world.edits.get_count() > _get_last_count():
		counts.append(_world.edits.get_count())


## False if there is nothing to undo.
func undo() -> bool:
	if counts.is_empty():
		return false
	counts.remove_at(counts.size() - 1)
	return _world.edits.remove_all(_world.edits.get_ids().slice(_get_last_count()))


func _get_last_count() -> int:
	return 0 if counts.is_empty() else counts[-1]
