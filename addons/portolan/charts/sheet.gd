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
## Microseconds of each frame.
const _BUDGET: int = 1500

var layout: PortolanChartLayout

## That of the chart on show.
var _pen: Pen
## What is left to draw of the next, the last first.
var _steps: Array[Callable] = []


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


## The chart on show stays until [method work] has drawn this one.
func begin(
	map: PortolanMap, settings: PortolanChartSettings, next: PortolanChartLayout, font: Font
) -> void:
	var pen: Pen = Pen.new(font)
	_steps.clear()
	for rank: int in _RHUMBS.size():
		_steps.append(pen.strokes.bind(next.get_rhumbs(rank), _RHUMBS[rank], 0.25))
	for coast: PackedVector2Array in next.get_coastlines():
		_steps.append(pen.line.bind(coast, Pen.INK, 1.0))
	_plan_marks(pen, Symbols.draw_tree, next.get_trees())
	_plan_marks(pen, Symbols.draw_hill, next.get_hills())
	_plan_marks(pen, Symbols.draw_rose, next.get_roses())
	_plan_towns(pen, next, map.get_ports())
	_steps.append(Frame.draw_border.bind(pen, map, settings, next))
	_steps.append(Frame.draw_cartouche.bind(pen, settings.title, next))
	_steps.append(_show.bind(pen, settings, next))
	_steps.reverse()


func is_busy() -> bool:
	return not _steps.is_empty()


func work() -> void:
	var deadline: int = Time.get_ticks_usec() + _BUDGET
	while is_busy() and Time.get_ticks_usec() < deadline:
		_steps.pop_back().call()


func get_image() -> Image:
	render_target_update_mode = SubViewport.UPDATE_ONCE
	RenderingServer.force_draw(false)
	var image: Image = get_texture().get_image()
	image.convert(Image.FORMAT_RGB8)
	return image


func _plan_marks(pen: Pen, draw: Callable, marks: PackedVector3Array) -> void:
	for mark: Vector3 in marks:
		_steps.append(draw.bind(pen, Vector2(mark.x, mark.y), mark.z))


func _plan_towns(pen: Pen, next: PortolanChartLayout, all_ports: Array[PortolanPort]) -> void:
	var shown: PackedInt32Array = next.get_ports()
	var icons: Array[Rect2] = next.get_icons()
	var labels: Array[Rect2] = next.get_labels()
	for index: int in shown.size():
		var port: PortolanPort = all_ports[shown[index]]
		var color: Color = Pen.RED.darkened(0.15) if port.population >= _GREAT_PORT else Pen.INK
		_steps.append(Symbols.draw_town.bind(pen, icons[index], shown[index] % 2 == 0))
		_steps.append(
			pen.write.bind(port.name, labels[index].get_center(), _font_size_of(port), color)
		)


func _show(pen: Pen, settings: PortolanChartSettings, next: PortolanChartLayout) -> void:
	layout = next
	size = settings.size
	_pen = pen
	_pen.show_on($Ink)
	for wash: ColorRect in [$Paper, $Wear]:
		wash.material.set(&"shader_parameter/size", Vector2(size))
		wash.material.set(&"shader_parameter/seed", float(posmod(settings.seed, 61)))
	var land: ImageTexture = ImageTexture.create_from_image(layout.get_land_image())
	$Paper.material.set(&"shader_parameter/land", land)
	render_target_update_mode = SubViewport.UPDATE_ONCE
