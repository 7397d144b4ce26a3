extends PortolanScriptLayer
## Builds a lighthouse on each headland that has no better one near it. A chunk sees its neighbours'
## headlands through the padding, so the lighthouses keep their distance across chunk borders.

const LIGHTHOUSE: PackedScene = preload("lighthouse.tscn")
const SPACING: float = 2500.0

@export var headlands: PortolanScriptLayer


func _get_providers() -> Dictionary:
	return {headlands: SPACING}


func _generate(chunk: PortolanChunk) -> void:
	var rivals: Array[PortolanItem] = chunk.get_items(headlands, SPACING)
	for site: PortolanItem in chunk.get_items(headlands, 0.0):
		if not rivals.any(_outshines.bind(site)):
			chunk.add_item(site.position, null)


func _build(chunk: PortolanChunk) -> Node3D:
	var group: Node3D = Node3D.new()
	for item: PortolanItem in chunk.get_own_items():
		var lighthouse: Node3D = LIGHTHOUSE.instantiate()
		lighthouse.position = item.position
		group.add_child(lighthouse)
	return group


func _outshines(rival: PortolanItem, site: PortolanItem) -> bool:
	var away: Vector3 = rival.position - site.position
	return rival.value > site.value and Vector2(away.x, away.z).length() < SPACING
