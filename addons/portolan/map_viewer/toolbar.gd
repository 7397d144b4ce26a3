@tool
extends "part.gd"
## The menus of fields, stages, months and overlays.

var _field_names: Array[String] = []
var _stage_names: Array[String] = []

@onready var _fields: OptionButton = %Fields
@onready var _stages: PopupMenu = (%Stages as MenuButton).get_popup()
@onready var _overlays: PopupMenu = (%Overlays as MenuButton).get_popup()
@onready var _month: Slider = %Month
@onready var _month_name: Label = %MonthName


func _adopt() -> void:
	if _overlays.item_count == 0:
		_fill_fixed_menus()
	_fields.clear()
	_stages.clear()
	_field_names.assign(Styles.names_for(_map) if _map != null else [])
	for field: String in _field_names:
		_fields.add_item(Styles.title_of(field))
	_stage_names.assign(Styles.STAGES.keys().filter(_has_stage))
	for index: int in _stage_names.size():
		_stages.add_item("%d. %s" % [index + 1, _stage_names[index].capitalize()])


func _on_changed() -> void:
	super()
	visible = _viewer.shows_controls and _map != null


func _refresh() -> void:
	_fields.select(maxi(_field_names.find(_viewer.field), 0))
	(%ShowsLegend as Button).set_pressed_no_signal(_viewer.shows_legend)
	_month.set_value_no_signal(_viewer.month)
	_month_name.text = Styles.MONTHS[_viewer.month - 1] if _viewer.month > 0 else "Whole year"
	for index: int in _overlays.item_count:
		_overlays.set_item_checked(index, _viewer.overlays & _overlays.get_item_id(index) != 0)


func _fill_fixed_menus() -> void:
	for title: String in PortolanMapViewer.Overlay:
		_overlays.add_check_item(title.capitalize(), PortolanMapViewer.Overlay[title])
	_overlays.hide_on_checkable_item_selection = false
	_overlays.id_pressed.connect(_on_overlay_pressed)
	_stages.index_pressed.connect(_on_stage_pressed)


func _has_stage(stage: String) -> bool:
	return Styles.STAGES[stage][0] in _field_names


func _on_field_selected(index: int) -> void:
	_viewer.field = _field_names[index]


func _on_stage_pressed(index: int) -> void:
	_viewer.show_stage(_stage_names[index])


func _on_overlay_pressed(flag: int) -> void:
	_viewer.overlays ^= flag


func _on_month_changed(month: float) -> void:
	_viewer.month = roundi(month)


func _on_legend_toggled(is_on: bool) -> void:
	_viewer.shows_legend = is_on


func _on_whole_pressed() -> void:
	_viewer.look_at_place(_view.center.x, _view.center.y, INF)
