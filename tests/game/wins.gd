extends "player.gd"
## Trades its way east round a tiny planet, knowing only what the game tells it.

## Gold that fills the ship with provisions.
const RESERVE: int = 60
## With less gold than this it sails for profit, and with more for the east.
const COMFORT: int = 220

var _visits: Array[int] = []


func play() -> void:
	await choose_a_tiny_planet()
	await begin()
	# The weather goes by the clock, and would make each run another voyage.
	seascape.sea.follows_weather = false
	seascape.sea.waves.set_wind(Vector2(7.0, 3.0))
	var first_gold: int = voyage().gold
	var earned: int = 0
	while not get_tree().paused and _visits.size() < 40:
		_visits.append(voyage().docked)
		earned += _sell()
		_fit_out()
		var port: int = _choose_port()
		_load_for(port)
		await sail_to(port)
		print("Day %.1f, %.2f laps, %d gold" % [voyage().days, voyage().get_laps(), voyage().gold])
	expect(absf(voyage().get_laps() - 1.0) < 0.01, "it has gone round once")
	expect(earned > first_gold, "trade has paid for it")
	expect(voyage().charts.size() > 1 and voyage().levels.max() > 0, "with charts and an upgrade")
	var speed: float = Voyage.SPEED_FACTORS[voyage().levels[0]]
	var view: float = Voyage.VIEW_DISTANCES[voyage().levels[1]]
	expect(
		[seascape.ship.speed_factor, seascape.eye.view_distance] == [speed, view], "which counts"
	)
	await answer("Round the world!", "To the menu")
	expect(demo.get_node("Menu").visible and not demo.has_node("Game"), "the menu is back")


func _sell() -> int:
	var before: int = voyage().gold
	for cargo: int in voyage().get_market(voyage().docked).demands:
		press_while_possible(in_port("%Market").get_child(cargo).get_node("%Second"))
	for offer: Node in in_port("%Market").get_children():
		while voyage().gold < RESERVE and can_press(offer.get_node("%Second")):
			press(offer.get_node("%Second"))
	return voyage().gold - before


func _fit_out() -> void:
	press_while_possible(in_port("%Provisions/%Second"))
	if voyage().gold > COMFORT + 30:
		press_while_possible(in_port("%Chart/%Second"))
	if voyage().gold > COMFORT + 140 and voyage().levels.max() == 0:
		press_while_possible(in_port("%Upgrade/%Second"))


func _load_for(port: int) -> void:
	var supply: int = voyage().get_market(voyage().docked).supply
	var buy: Button = in_port("%Market").get_child(supply).get_node("%First")
	while can_press(buy) and _is_known_to_want(port, supply):
		press(buy)


func _choose_port() -> int:
	var reachable: Array = voyage().known.filter(
		func(port: int) -> bool:
			return (
				port != voyage().docked
				and 1.7 * voyage().estimate(_route_to(port)) < voyage().provisions
			)
	)
	var worth: Array = reachable.map(_worth_of)
	expect(not reachable.is_empty(), "it has provisions for another leg")
	return reachable[worth.find(worth.max())]


## In laps.
func _worth_of(port: int) -> float:
	var route: PackedVector2Array = _route_to(port)
	var east: float = 0.0
	for leg: int in route.size() - 1:
		east += voyage().map.get_offset(route[leg], route[leg + 1]).x
	east /= voyage().map.get_circumference()
	if port == voyage().home and voyage().get_laps() + east > 0.9:
		return INF
	var has_trade: bool = _is_known_to_want(port, voyage().get_market(voyage().docked).supply)
	if voyage().gold < COMFORT or voyage().levels.max() == 0:
		return (
			float(has_trade)
			+ 0.3 * east
			- 0.03 * voyage().estimate(route)
			- 0.1 * _visits.count(port)
		)
	return (
		minf(east, 1.0 - voyage().get_laps()) + 0.08 * float(has_trade) - 0.3 * _visits.count(port)
	)


func _is_known_to_want(port: int, cargo: int) -> bool:
	return port in voyage().traded and cargo in voyage().get_market(port).demands


func _route_to(port: int) -> PackedVector2Array:
	return voyage().map.find_sea_route(voyage().ports[voyage().docked], voyage().ports[port])
