class_name Pilot
extends VBoxContainer
## Lists the known ports, and offers to steer the ship to one.

signal hired(destination: int)

var _voyage: Voyage

@onready var _list: ItemList = $Ports
@onready var _advice: Label = $Advice
@onready var _hire: Button = $Hire


func show_ports(voyage: Voyage) -> void:
	_voyage = voyage
	_list.clear()
	for port: int in voyage.sort_by_distance(voyage.known):
		_list.set_item_metadata(_list.add_item(_describe(port)), port)
	_advice.text = "Charts, gossip and the lookout make more ports known."
	_advice.theme_type_variation = &"Quiet"
	_hire.text = "Choose a port"
	_hire.disabled = true


func _describe(port: int) -> String:
	var way: Vector2 = _voyage.get_way_to(port)
	var parts: PackedStringArray = [
		_voyage.ports[port].name + (" (home)" if port == _voyage.home else ""),
		"%.0f km %s" % [way.length() / 1000.0, Compass.name_direction(way)],
	]
	if port in _voyage.traded:
		parts.append("wants " + _voyage.get_market(port).describe_demands())
	return " · ".join(parts)


func _on_selected(item: int) -> void:
	var port: PortolanPort = _voyage.ports[_list.get_item_metadata(item)]
	var days: float = _voyage.estimate(
		_voyage.map.find_sea_route(_voyage.ports[_voyage.docked], port)
	)
	var is_risky: bool = days * 1.5 > _voyage.provisions
	_advice.text = (
		"About %.1f days by sea." % days + (" A head wind could starve us." if is_risky else "")
	)
	_advice.theme_type_variation = &"Alarm" if is_risky else &"Quiet"
	_hire.text = "Set course for %s" % port.name
	_hire.disabled = false


func _on_hire_pressed() -> void:
	hired.emit(_list.get_item_metadata(_list.get_selected_items()[0]))
