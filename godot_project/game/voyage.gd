class_name Voyage
extends RefCounted
## The state of one game, and its rules at sea. [Harbour] has those in port. Ports are places in the
## map's list of them.

enum Upgrade { SAILS, SPYGLASS }
enum Outcome { UNDER_WAY, WON, STARVED }

const NO_PORT: int = -1
const HOLD: int = 12
const MAX_PROVISIONS: float = 20.0
## By an upgrade's level: the ship's speed, the metres that are drawn, and the share of those within
## which a port is sighted.
const SPEED_FACTORS: Array[float] = [1.0, 1.25, 1.5]
const VIEW_DISTANCES: Array[float] = [12_000.0, 18_000.0, 25_000.0]
const _SIGHT_SHARE: float = 0.4
## Days are as long as this takes, so that every size of planet is as hard.
const _DAYS_AROUND: float = 50.0
## Metres a second that a ship without upgrades makes good in the usual winds.
const _USUAL_SPEED: float = 3.5

var map: PortolanMap
var ports: Array[PortolanPort]

var home: int
var days: float = 0.0
## In days.
var provisions: float = 12.0
var gold: int = 150
## Units of each of [constant Market.CARGOES].
var cargo: Array[int] = [0, 0, 0, 0, 0, 0]
## For each [enum Upgrade].
var levels: Array[int] = [0, 0]
## The ports whose waters the player has a chart of.
var charts: Array[int] = []
## The ports that a pilot can be asked for, and those of them whose trade is known too.
var known: Array[int] = []
var traded: Array[int] = []
## For each port, the day by which it will have its whole stock again.
var restocked: Array[float] = []
var docked: int
var destination: int = NO_PORT
## What is left of the way there.
var route: PackedVector2Array = []
var place: Vector2
var heading: Vector2 = Vector2.RIGHT
## Metres made good since home. Westward counts as less than 0.
var eastward: float = 0.0


func _init(planet: PortolanMap) -> void:
	map = planet
	ports = map.get_ports()
	home = ports.find(map.get_start_port())
	place = get_berth(home)
	restocked.resize(ports.size())
	dock(home)
	Charts.acquire(self, home)


func sail(to: Vector2, seconds: float) -> void:
	eastward += map.get_offset(place, to).x
	place = to
	var passed: float = seconds * _DAYS_AROUND * _USUAL_SPEED / map.get_circumference()
	days += passed
	provisions = maxf(provisions - passed, 0.0)


func dock(port: int) -> void:
	docked = port
	learn_of(port, true)
	destination = NO_PORT
	route.clear()


func learn_of(port: int, with_trade: bool) -> void:
	if port not in known:
		known.append(port)
	if with_trade and port not in traded:
		traded.append(port)


func get_outcome() -> Outcome:
	if docked == home and absf(get_laps()) > 0.5:
		return Outcome.WON
	return Outcome.STARVED if provisions == 0.0 and docked == NO_PORT else Outcome.UNDER_WAY


func get_laps() -> float:
	return eastward / map.get_circumference()


func get_load() -> int:
	return cargo.reduce(func(sum: int, units: int) -> int: return sum + units)


func get_sight() -> float:
	return VIEW_DISTANCES[levels[Upgrade.SPYGLASS]] * _SIGHT_SHARE


func get_berth(port: int) -> Vector2:
	return Vector2(ports[port].berth_x, ports[port].berth_z)


## From the ship, as the gull flies.
func get_way_to(port: int) -> Vector2:
	return map.get_offset(place, get_berth(port))


## Without the one that the ship is in.
func sort_by_distance(some_ports: Array) -> Array:
	var others: Array = some_ports.filter(func(port: int) -> bool: return port != docked)
	others.sort_custom(
		func(a: int, b: int) -> bool: return get_way_to(a).length() < get_way_to(b).length()
	)
	return others


func get_market(port: int) -> Market:
	return Market.new(map, ports[port])


## The days that a route usually takes.
func estimate(way: PackedVector2Array) -> float:
	var metres: float = 0.0
	for leg: int in way.size() - 1:
		metres += map.get_offset(way[leg], way[leg + 1]).length()
	return metres / map.get_circumference() * _DAYS_AROUND / SPEED_FACTORS[levels[Upgrade.SAILS]]
