@tool
extends RefCounted
## How the fields of a map or a globe are named and coloured.

## By stage: its field, and its overlay.
const STAGES: Dictionary[String, Array] = {
	"plates": ["plate", "PLATES"],
	"coasts": ["coasts", ""],
	"relief": ["relief", ""],
	"erosion": ["erosion", ""],
	"heights": ["heights", ""],
	"heightmap": ["heightmap", ""],
	"globe": ["globe", ""],
	"sea": ["elevation", ""],
	"climate": ["temperature", "WIND"],
	"biomes": ["biome", ""],
	"rivers": ["elevation", "RIVERS"],
	"ports": ["natural", "PORTS"],
	"languages": ["language", "PORTS"],
}
const MONTHS: Array[String] = [
	"January",
	"February",
	"March",
	"April",
	"May",
	"June",
	"July",
	"August",
	"September",
	"October",
	"November",
	"December"
]
## The fields that change with the month, in the order of the weather image's channels.
const MONTHLY: Array[String] = ["temperature", "precipitation", "ice", "wind"]
## The drafts that are ground of their own, and the metres that 1 stands for in each.
const GROUNDS: Dictionary[String, float] = {
	"coasts": 900.0, "relief": 1.0, "erosion": 1.0, "heights": 1.0, "heightmap": 1.0, "globe": 1.0
}
## The fields that say nothing of the sea.
const OF_LAND: Array[String] = [
	"natural", "biome", "koppen", "moisture", "river", "lake", "language"
]
const _HEIGHTS: Array = [-2400, -800, -100, -1, 0, 80, 250, 600, 1200, 2200]
const _RELIEF: String = "10284f 1d4f8a 3f86bd 9fd3e6 4f8f52 8cb368 d9d08a c29a5e 8f6b52 f5f2ef"
const _WETNESS: String = "b98a4e e3c98a f1f0c0 9fd6a3 41aeb5 2670b0 272f80"
const _WATER: String = "d8d2bd 9cc9dc 3f8fc7 14378a"
## By field: its title, its unit, and the values at which it has each of its colours.
const _MEASURES: Dictionary[String, Array] = {
	"elevation": ["Elevation", "m", _HEIGHTS, _RELIEF],
	"temperature":
	[
		"Temperature",
		"°C",
		[-40, -25, -10, 0, 10, 20, 30, 40],
		"efe3f7 7a5fb5 3f7fc4 a9dbe8 f3f1b0 f5a85a d9452f 7a0d2b"
	],
	"precipitation": ["Precipitation", "mm a year", [0, 240, 480, 840, 1440, 2400, 4200], _WETNESS],
	"moisture": ["Moisture", "", [0, 0.2, 0.35, 0.5, 0.65, 0.8, 1], _WETNESS],
	"ice": ["Sea ice", "", [0, 0.5, 1], "1d4a7c 8fc0dd f4f9fc"],
	"wind": ["Wind speed", "m/s", [0, 3, 6, 9, 12], "1b2a52 25688c 35a98a b5d24f fbe88a"],
	"snow_line":
	["Snow line", "m", [0, 500, 1000, 1500, 2000], "f7fbff a5cde3 6fb58c e0c468 c4623c"],
	"river": ["River discharge", "m on a cell a year", [0, 5, 30, 200], _WATER],
	"lake": ["Lake level", "m", [0, 1, 300, 1200], _WATER],
	"pressure": ["Plate pressure", "", [-1.5, 0, 1.5], "2166ac f2efe8 b2182b"],
	"coasts":
	["Flooded crust", "", [-0.9, -0.5, -0.1, -0.001, 0, 0.1, 0.25, 0.5, 0.8, 1.2], _RELIEF],
	"relief": ["Height before erosion", "m", _HEIGHTS, _RELIEF],
	"erosion": ["Height after erosion", "m", _HEIGHTS, _RELIEF],
	"heights": ["Height with fjords", "m", _HEIGHTS, _RELIEF],
	"heightmap": ["Imported height", "m", _HEIGHTS, _RELIEF],
	"globe": ["Height on the globe", "m", _HEIGHTS, _RELIEF],
	"shear": ["Plate shear", "", [0, 0.7, 1.5], "f2efe8 e8b02c 7a2c8f"],
}
## By field: its title, and its classes' colours. With none, they go round the hues.
const _CLASSES: Dictionary[String, Array] = {
	"natural": ["Natural", ""],
	"biome":
	[
		"Biome",
		(
			"24548c 0f6b3a 5fa82e c9bd45 2fa88a 8fd16a 4f9a5c 2f7570 3f5f96 7f86c0 a9bfe0 c27a45"
			+ " e8a94f d4dc96 a98fae f5dd8c c9ad96 f2f5f8"
		)
	],
	"koppen":
	[
		"Köppen class",
		(
			"24548c 1633c9 2c7be8 6db4f2 e8a030 f2d47a e03a2a f09a92 c0ec5e 6cdc5a 3aae28 f0ec40"
			+ " c2be2c 8f8f24 9ceca0 68bc6c 3a8c3e 40e6e0 48b8e8 14787c 0e465c e040dc b02cb0 8c3a90"
			+ " 8f6a94 a8b0f0 607ad0 4c52ac 341a80 6e6e6e b4b4b4"
		)
	],
	"language": ["Language", ""],
	"plate": ["Plate", ""],
	"crust": ["Crust", "3f6a96 d2b480"],
}

var name: String
var title: String
var unit: String = ""
var colors: PackedColorArray = []
## For a measure, the value at each colour.
var stops: PackedFloat32Array = []
## For classes, the name of each colour.
var classes: PackedStringArray = []
## Whether its values come from the weather image.
var is_monthly: bool


## Every field that can be shown of a [PortolanMap] or a [PortolanGlobe].
static func names_for(map: RefCounted) -> Array[String]:
	var known: PackedStringArray = ["natural", "wind"]
	known += map.get_field_names()
	if map is PortolanMap:
		known += map.get_draft_names()
	var names: Array[String] = ["natural"]
	for field: String in _MEASURES.keys() + _CLASSES.keys():
		if field in known and field not in names:
			names.append(field)
	return names


static func title_of(field: String) -> String:
	return _MEASURES.get(field, _CLASSES.get(field))[0]


func _init(map: RefCounted, field: String, month: int) -> void:
	name = field if field in names_for(map) else "natural"
	title = title_of(name)
	is_monthly = name == "wind" or (month > 0 and name in MONTHLY)
	var row: Array = _MEASURES.get(name, _CLASSES.get(name))
	for code: String in row[-1].split(" ", false):
		colors.append(Color.html(code))
	if name in _MEASURES:
		var by_month: bool = is_monthly and name == "precipitation"
		unit = "mm a month" if by_month else row[1]
		stops = row[2].map(func(stop: float) -> float: return stop / 12.0 if by_month else stop)
		return
	classes = map.get_legend(get_source())
	if name == "natural":
		colors = PortolanMap.get_biome_colors()
	for index: int in range(colors.size(), classes.size()):
		var lightness: float = 0.48 + 0.08 * (index % 3)
		colors.append(Color.from_ok_hsl(fmod(0.1 + index * 0.382, 1.0), 0.5, lightness))


## The field or the draft that its values come from.
func get_source() -> String:
	return "biome" if name == "natural" else name


func make_palette() -> ImageTexture:
	var image: Image = Image.create_empty(colors.size(), 1, false, Image.FORMAT_RGBA8)
	for index: int in colors.size():
		image.set_pixel(index, 0, colors[index])
	return ImageTexture.create_from_image(image)


func describe(value: float) -> String:
	if not classes.is_empty():
		return classes[clampi(roundi(value), 0, classes.size() - 1)]
	var decimals: int = 2 if stops[-1] < 5.0 else 1 if stops[-1] < 100.0 else 0
	return ("%.*f %s" % [decimals, value, unit]).strip_edges()
