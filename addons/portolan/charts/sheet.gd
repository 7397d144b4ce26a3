@tool
extends SubViewport
## Draws a chart's layout at its full size: parchment and tints, then ink, then the marks of age.

const Frame: GDScript = preload("frame.gd")
const Pen: GDScript = preload("pen.gd")
const Symbols: GDScript = preload("symbols.gd")
## Black for the main winds, green for the half-winds and red for the quarter-winds, by custom.
const _RHUMBS: Array[Color] = [Color(Pen.INK, 0.95), Color(Pen.GREEN, 1.0), Color(Pen.RED, 0.75)]
## The names of ports of this many people are larger, and red.
const _GREAT_PORT: int = 8000

var layout: PortolanChartLayout

var _pen: Pen = Pen.new()


static func start_layout(
	map: PortolanMap, settings: PortolanChartSettings, font: Font
) -> PortolanTask:
	var sizes: PackedVector2Array = []
	for port: PortolanPort in map.get_ports():
		var font_size: int = _font_size_of(port)
		sizes.append(Vector2(Pen.measure(font, port.name, font_size), 1.15 * font_size))
	return PortolanChartLayout.start(map, settings, sizes, Frame.measure_cartouche(font, settings))


static func _font_size_of(port: PortolanPort) -> int:
	return 21 if port.population >= _GREAT_PORT else 17


func draw_chart(
	map: PortolanMap, settings: PortolanChartSettings, new_layout: PortolanChartLayout, font: Font
) -> void:
	layout = new_layout
	size = settings.size
	for wash: ColorRect in [$Paper, $Wear]:
		wash.material.set(&"shader_parameter/size", Vector2(size))
		wash.material.set(&"shader_parameter/seed", float(posmod(settings.seed, 61)))
	$Paper.material.set(
		&"shader_parameter/land", ImageTexture.create_from_image(layout.get_land_image())
	)
	_pen.begin(($Ink as Node2D).get_canvas_item(), font)
	_draw_lines()
	_draw_symbols()
	_draw_towns(map.get_ports())
	Frame.draw_border(_pen, map, settings, layout)
	Frame.draw_cartouche(_pen, settings.title, layout)
	render_target_update_mode = SubViewport.UPDATE_ONCE


func get_image() -> Image:
	render_target_update_mode = SubViewport.UPDATE_ONCE
	RenderingServer.force_draw(false)
	var image: Image = get_texture().get_image()
	image.convert(Image.FORMAT_RGB8)
	return image


func _draw_lines() -> void:
	for rank: int in _RHUMBS.size():
		_pen.strokes(layout.get_rhumbs(rank), _RHUMBS[rank], 0.25)
	for coast: PackedVector2Array in layout.get_coastlines():
		_pen.line(coast, Pen.INK, 1.0)


func _draw_symbols() -> void:
	for tree: Vector3 in layout.get_trees():
		Symbols.draw_tree(_pen, Vector2(tree.x, tree.y), tree.z)
	for hill: Vector3 in layout.get_hills():
		Symbols.draw_hill(_pen, Vector2(hill.x, hill.y), hill.z)
	for rose: Vector3 in layout.get_roses():
		Symbols.draw_rose(_pen, Vector2(rose.x, rose.y), rose.z)


func _draw_towns(all_ports: Array[PortolanPort]) -> void:
	var shown: PackedInt32Array = layout.get_ports()
	var icons: Array[Rect2] = layout.get_icons()
	var labels: Array[Rect2] = layout.get_labels()
	for index: int in shown.size():
		var port: PortolanPort = all_ports[shown[index]]
		Symbols.draw_town(_pen, icons[index], shown[index] % 2 == 0)
		var color: Color = Pen.RED.darkened(0.15) if port.population >= _GREAT_PORT else Pen.INK
		_pen.write(port.name, labels[index].get_center(), _font_size_of(port), color)
