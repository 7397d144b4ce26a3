extends RefCounted
## The hull of a caravel, 25 m long. It heads along -z, and floats with its waterline at zero.

const Joinery: GDScript = preload("joinery.gd")
const OAK: Color = Color("8a5a33")
const TAR: Color = Color("33241a")
const GOLD: Color = Color("dba63f")
const _BLUE: Color = Color("1f4f6e")
const _RED: Color = Color("9c3324")
const _DECK: Color = Color("c2a06e")
const _KEEL: float = -2.0
const _HALF_BEAM: float = 3.5
const _STATIONS: int = 20
## The station at which the quarterdeck begins, and the one at which the foredeck ends.
const _CASTLE: int = 14
const _FOREDECK: int = 4
const _BULWARK: float = 0.85
## From the keel up: where each strake ends, with 1 at the rail, and its colour.
const _STRAKES: Array[Array] = [
	[0.1, _RED],
	[0.22, _RED],
	[0.34, _RED],
	[0.44, TAR],
	[0.52, OAK],
	[0.6, OAK],
	[0.65, TAR],
	[0.73, OAK],
	[0.81, OAK],
	[0.84, GOLD],
	[0.97, _BLUE],
	[1.0, TAR],
]
const _CASTLE_STRAKES: Array[Array] = [[1.08, OAK], [1.16, OAK], [1.185, GOLD], [1.27, _RED]]

var wood: Joinery = Joinery.new()
var lights: Joinery = Joinery.new()

var _random: RandomNumberGenerator = RandomNumberGenerator.new()


func _init() -> void:
	_random.seed = 1
	_plank(_STRAKES, 0.0, 0)
	_plank(_CASTLE_STRAKES, 1.0, _CASTLE)
	_deck(_FOREDECK, _CASTLE, 1.0, _BULWARK)
	_deck(0, _FOREDECK, 1.0, 0.1)
	_deck(_CASTLE, _STATIONS, 1.27, 0.1)
	_rail(0, _FOREDECK, 1.0)
	_rail(_CASTLE, _STATIONS, 1.27)
	_bulkhead(_FOREDECK, 1.0)
	_bulkhead(_CASTLE, 1.27)
	_fit_out()


## A point on the starboard side. [param rise] is 0 at the keel and 1 at the rail.
static func side(station: float, rise: float) -> Vector3:
	var along: float = station / _STATIONS
	var sheer: float = 2.3 + pow((along - 0.47) / 0.5, 2.0) * (1.9 if along < 0.47 else 1.2)
	var fullness: float = pow(sin(minf(along / 0.4, 1.0) * PI / 2.0), 0.62)
	fullness *= 1.0 - smoothstep(0.5, 1.15, along) * (0.42 + 0.7 * maxf(0.55 - rise, 0.0))
	var section: float = sqrt(sin(minf(rise / 0.58, 1.0) * PI / 2.0))
	section -= 0.34 * pow(maxf(rise - 0.58, 0.0), 1.5)
	var z: float = lerpf(-8.3 - 4.0 * pow(rise, 0.6), 10.2 + 1.9 * rise, along)
	return Vector3(0.08 + _HALF_BEAM * fullness * section, lerpf(_KEEL, sheer, rise), z)


func _plank(strakes: Array[Array], from_rise: float, first_station: int) -> void:
	var low: float = from_rise
	for strake: Array in strakes:
		var high: float = strake[0]
		var color: Color = strake[1]
		for station: int in range(first_station, _STATIONS):
			if station % 3 == roundi(high * 50.0) % 3:
				color = _weathered(strake[1])
			var next: int = station + 1
			wood.pair(
				[side(station, low), side(next, low), side(next, high), side(station, high)], color
			)
		_across(side(_STATIONS, low), side(_STATIONS, high), color)
		if strake[1] == TAR and high > 0.5:
			for station: int in _STATIONS:
				_both(side(station, high - 0.01), side(station + 1, high - 0.01), 0.12, TAR)
		wood.spar(
			side(0, low) * Vector3(0, 1, 1),
			side(0, high) * Vector3(0, 1, 1),
			Vector2.ONE * 0.2 * float(first_station == 0),
			TAR
		)
		low = high


func _deck(first: int, last: int, rise: float, below: float) -> void:
	for plank: int in range(-7, 7):
		var color: Color = _weathered(_DECK).darkened(0.08 * (plank & 1))
		for station: int in range(first, last):
			var corners: Array[Vector3] = []
			for step: Vector2i in [Vector2i(0, 0), Vector2i(1, 0), Vector2i(1, 1), Vector2i(0, 1)]:
				var edge: Vector3 = side(station + step.y, rise) + Vector3.DOWN * below
				corners.append(edge * Vector3((plank + step.x) / 7.0, 1.0, 1.0))
			wood.face(corners, color)


func _rail(first: int, last: int, rise: float) -> void:
	var up: Vector3 = Vector3.UP * 0.7
	for half: int in range(2 * first, 2 * last):
		var foot: Vector3 = side(half / 2.0, rise)
		_both(foot, foot + up, 0.05, OAK)
		_both(foot + up, side((half + 1) / 2.0, rise) + up, 0.08, TAR)
	for end: Vector3 in [side(first, rise), side(last, rise)]:
		wood.spar(end + up, Joinery.mirrored(end) + up, Vector2.ONE * 0.08, TAR)
		for post: int in 5:
			var foot: Vector3 = end * Vector3(1.0 - post / 4.5, 1.0, 1.0)
			_both(foot, foot + up, 0.05, OAK)


func _bulkhead(station: int, rise: float) -> void:
	var top: Vector3 = side(station, rise)
	var foot: Vector3 = side(station, 0.78)
	_across(foot, top, OAK.darkened(0.15))
	wood.box(Vector3(0.0, foot.y + 0.7, foot.z), Vector3(0.9, top.y - foot.y, 0.7), _BLUE)


func _fit_out() -> void:
	var stern: Vector3 = side(_STATIONS, 1.08)
	for column: int in range(-1, 2):
		var at: Vector3 = Vector3(column * 1.05, stern.y, stern.z)
		wood.box(at, Vector3(0.85, 0.9, 0.3), GOLD)
		for pane: float in [-0.17, 0.17]:
			lights.box(at + Vector3(pane, 0.0, 0.05), Vector3(0.27, 0.68, 0.3), TAR)
	for station: float in [15.5, 17.0, 18.5]:
		for at: Vector3 in [side(station, 1.08), Joinery.mirrored(side(station, 1.08))]:
			wood.box(at, Vector3(0.22, 0.62, 0.66), GOLD)
			lights.box(at, Vector3(0.3, 0.42, 0.46), TAR)
	var lantern: Vector3 = side(_STATIONS, 1.27) * Vector3(0, 1, 1) + Vector3(0.0, 1.2, 0.3)
	wood.spar(lantern - Vector3(0.0, 1.2, 0.3), lantern, Vector2.ONE * 0.06, TAR)
	lights.spar(lantern, lantern + Vector3.UP * 0.55, Vector2(0.16, 0.26), GOLD)
	wood.spar(lantern + Vector3.UP * 0.55, lantern + Vector3.UP * 0.9, Vector2(0.32, 0.02), TAR)
	var post: Array[Vector3] = [side(_STATIONS, 0.0), side(_STATIONS, 0.8)]
	wood.pair(
		[
			post[0],
			post[0] + Vector3.BACK * 1.5,
			post[1] * Vector3(0.03, 1, 1.05),
			post[1] * Vector3(0.03, 1, 1)
		],
		TAR
	)

	var deck: float = side(10, 1.0).y - _BULWARK
	wood.box(Vector3(0.0, deck + 0.15, -3.6), Vector3(2.2, 0.5, 2.6), OAK)
	for bar: int in 6:
		wood.box(Vector3(0.0, deck + 0.4, -4.6 + 0.4 * bar), Vector3(1.8, 0.06, 0.2), TAR)
	for at: Vector3 in [
		Vector3(2.2, deck, 2.6), Vector3(2.1, deck, 3.5), Vector3(-2.2, deck, -1.6)
	]:
		wood.spar(at, at + Vector3.UP * 0.5, Vector2(0.32, 0.42), OAK, 8)
		wood.spar(
			at + Vector3.UP * 0.5, at + Vector3.UP, Vector2(0.42, 0.32), OAK.lightened(0.1), 8
		)
	wood.box(Vector3(-1.9, deck + 0.45, 3.0), Vector3(1.0, 0.9, 1.3), _DECK.darkened(0.25))


func _across(low: Vector3, high: Vector3, color: Color) -> void:
	wood.face([low, Joinery.mirrored(low), Joinery.mirrored(high), high], color)


func _both(from: Vector3, to: Vector3, radius: float, color: Color) -> void:
	wood.spar(from, to, Vector2.ONE * radius, color, 4)
	wood.spar(Joinery.mirrored(from), Joinery.mirrored(to), Vector2.ONE * radius, color, 4)


func _weathered(color: Color) -> Color:
	return color.darkened(_random.randf() * 0.16)
