@tool
extends ConfirmationDialog
## Asks for a field or a region, and for a file to write it to.

const _CORNER_LOD: int = 7
const _SIDES: Array[int] = [257, 513, 1024, 1025, 2048, 2049, 4096, 4097, 8192]

var _world: PortolanWorld
var _map: PortolanMap

@onready var _files: FileDialog = %ExportFiles
@onready var _what: OptionButton = $Rows/What
@onready var _x: SpinBox = $Rows/Region/X
@onready var _z: SpinBox = $Rows/Region/Z
@onready var _side: OptionButton = $Rows/Region/Side
@onready var _lod: OptionButton = $Rows/Region/Lod
@onready var _summary: Label = $Rows/Summary


## [param field] may be one that the map lacks, which chooses the local terrain.
func ask(world: PortolanWorld, center: Vector2, field: String) -> void:
	var map: PortolanMap = world.map
	_world = world
	_map = map
	_what.clear()
	_what.add_item("Local terrain of a region")
	for field_name: String in map.get_field_names():
		_what.add_item("Whole map: " + field_name)
	_what.select(map.get_field_names().find(field) + 1)
	_x.value = center.x
	_z.value = center.y
	if _side.item_count == 0:
		for side: int in _SIDES:
			_side.add_item("%d × %d" % [side, side])
		_side.select(_SIDES.find(1024))
	_lod.clear()
	# Down to the detail of edits, which is a metre or less.
	for lod: int in range(-ceili(log(_get_spacing(0)) / log(2.0) - 1e-9), _CORNER_LOD):
		_lod.add_item("%s m" % String.num(_get_spacing(lod), 2).trim_suffix(".0"))
		_lod.set_item_metadata(-1, lod)
		if lod == 0:
			_lod.select(_lod.item_count - 1)
	_summarise(0)
	popup_centered()


func _summarise(_index: int) -> void:
	$Rows/Region.visible = _what.selected == 0
	var kilometres: float = (
		_SIDES[_side.selected] * _get_spacing(_lod.get_selected_metadata()) / 1000.0
	)
	var whole: String = "%d × %d pixels." % [_map.get_size().x, _map.get_size().y]
	_summary.text = "%.1f km across." % kilometres if _what.selected == 0 else whole
	_summary.text += " Its range goes into a .json file beside it."


func _on_confirmed() -> void:
	_files.current_file = ("terrain" if _what.selected == 0 else _get_field()) + ".exr"
	_files.popup_file_dialog()


func _on_file_selected(path: String) -> void:
	var raster: PortolanRaster = _make_raster()
	if raster != null and raster.save(path) == OK:
		var facts: Array = [path.get_file(), raster.min_value, raster.max_value, raster.spacing]
		var news: String = "Wrote %s: from %.2f to %.2f, with %s m between pixels." % facts
		EditorInterface.get_editor_toaster().push_toast(news)


func _make_raster() -> PortolanRaster:
	if _what.selected > 0 and _get_field() == "elevation":
		return PortolanRaster.from_ground(_world, 0.0, 0.0, _map.get_size(), _CORNER_LOD)
	if _what.selected > 0:
		return PortolanRaster.from_field(_map, _get_field())
	var side: int = _SIDES[_side.selected]
	var half: float = (side >> 1) * _get_spacing(_lod.get_selected_metadata())
	return PortolanRaster.from_ground(
		_world, _x.value - half, _z.value - half, Vector2i.ONE * side, _lod.get_selected_metadata()
	)


func _get_field() -> String:
	return _map.get_field_names()[_what.selected - 1]


func _get_spacing(lod: int) -> float:
	return _map.get_cell_size() / 128.0 * 2.0 ** lod
