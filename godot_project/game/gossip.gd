class_name Gossip
extends RefCounted
## What is said in a port's tavern. Each rumour makes a port known, so there is always a way onward.

## Of the way round the planet. News of the way onward is of a port at least this far east or west.
const _FAR: float = 0.07


## For each rumour: who tells it, their words, and what those mean.
static func hear(voyage: Voyage) -> Array[PackedStringArray]:
	var supply: int = voyage.get_market(voyage.docked).supply
	var far: float = _FAR * voyage.map.get_circumference()
	var topics: Dictionary[String, Callable] = {
		"They pay well for {wants} in {port}, to the {way}.":
		func(port: int) -> bool: return supply in voyage.get_market(port).demands,
		"Bound for the sunrise? Make for {port}, and bring {wants}.":
		func(port: int) -> bool: return voyage.get_way_to(port).x > far,
		"Toward the sunset lies {port}, where they lack {wants}.":
		func(port: int) -> bool: return voyage.get_way_to(port).x < -far,
	}
	var others: Array = voyage.sort_by_distance(range(voyage.ports.size()))
	var rumours: Array[PackedStringArray] = []
	for topic: String in topics:
		var found: int = others.find_custom(topics[topic])
		if found >= 0:
			voyage.learn_of(others[found], true)
			rumours.append(_tell(voyage, topic, others[found]))
	return rumours


static func _tell(voyage: Voyage, topic: String, port: int) -> PackedStringArray:
	var language: PortolanLanguage = voyage.ports[voyage.docked].language
	var wants: String = voyage.get_market(port).describe_demands()
	var meaning: String = topic.format(
		{wants = wants, way = Compass.name_direction(voyage.get_way_to(port))}
	)
	# A name is the same in every language.
	var parts: PackedStringArray = meaning.split("{port}")
	var spoken: PackedStringArray = Array(parts).map(language.translate)
	var place: String = voyage.ports[port].name
	var teller: String = language.invent_name(voyage.docked * voyage.ports.size() + port)
	return [teller, place.join(spoken), place.join(parts)]
