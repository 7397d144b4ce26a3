@tool
extends Control
## The base of the controls that make up a [PortolanMapViewer].

const Styles: GDScript = preload("styles.gd")
const View: GDScript = preload("view.gd")
const _HALO: Color = Color(0.03, 0.06, 0.1, 0.8)

## The [enum PortolanMapViewer.Overlay] that shows it, or 0 if it is always there.
@export var overlay: int = 0

var _viewer: PortolanMapViewer
var _view: View
var _map: PortolanMap


func attach(viewer: PortolanMapViewer, view: View) -> void:
	_viewer = viewer
	_view = view
	viewer.changed.connect(_on_changed)
	view.moved.connect(queue_redraw)


func _ready() -> void:
	# Its scene may be open in the editor by itself.
	set_process(_viewer != null)
	if _viewer != null:
		_on_changed()


## Runs when the viewer has a new map, which may be null.
func _adopt() -> void:
	pass


## Runs when anything but the view has changed, if there is a map.
func _refresh() -> void:
	pass


func _on_changed() -> void:
	if not is_inside_tree():
		request_ready()
		return
	if _map != _viewer.get_shown_map():
		_map = _viewer.get_shown_map()
		_adopt()
	if overlay != 0:
		visible = _map != null and _viewer.overlays & overlay != 0
	if _map != null:
		_refresh()
	queue_redraw()


## The world, if it is the one whose map is on show.
func _get_world() -> PortolanWorld:
	var world: PortolanWorld = _viewer.get_world()
	return world if world != null and _map != null and world.map == _map else null


## The wind has no mean over the year worth showing, so it falls back on the world's month.
func _get_season() -> float:
	var world: PortolanWorld = _get_world()
	return float(_viewer.month) if _viewer.month > 0 else world.month if world != null else 1.0


## Marks grow with the theme's font, as on a dense screen.
func _get_unit() -> float:
	return get_theme_default_font_size() / 16.0


func _write(text: String, at: Vector2, font_size: int, color: Color = Color.WHITE) -> void:
	var font: Font = get_theme_default_font()
	draw_string_outline(font, at, text, HORIZONTAL_ALIGNMENT_LEFT, -1.0, font_size, 5, _HALO)
	draw_string(font, at, text, HORIZONTAL_ALIGNMENT_LEFT, -1.0, font_size, color)


## An imported picture would be missing when a project is first opened with the plugin on.
static func _make_texture(shapes: String, pixels: Vector2i) -> Texture2D:
	var image: Image = Image.new()
	image.load_svg_from_string(
		'<svg width="%d" height="%d">%s</svg>' % [pixels.x, pixels.y, shapes]
	)
	image.generate_mipmaps()
	return ImageTexture.create_from_image(image)
