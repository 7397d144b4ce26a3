@tool
extends HBoxContainer
## Chooses a brush and sets it, in the 3D editor's menu.

const Brush: GDScript = preload("brush.gd")
const Painter: GDScript = preload("painter.gd")
const _SURFACES: Dictionary[String, int] = {
	"Dirt": PortolanEdits.SURFACE_DIRT,
	"Rock": PortolanEdits.SURFACE_ROCK,
	"Sand": PortolanEdits.SURFACE_SAND,
	"Paving": PortolanEdits.SURFACE_PAVING,
}

var _painter: Painter
var _brush: Brush

@onready var _kinds: Array[Node] = $Kinds.get_children()
@onready var _radius: EditorSpinSlider = $Radius
@onready var _strength: EditorSpinSlider = $Strength
@onready var _choice: OptionButton = $Choice


## Until this, it is only a scene that can be edited.
func open(painter: Painter) -> void:
	_painter = painter
	_brush = painter.brush
	for control: Control in [_radius, _strength, _choice]:
		control.custom_minimum_size *= EditorInterface.get_editor_scale()
	for kind: int in _kinds.size():
		(_kinds[kind] as Button).toggled.connect(_on_kind_toggled.bind(kind))
	theme_changed.connect(_mark_pressed_buttons)
	_mark_pressed_buttons()
	# As tall as with a choice on show, or the viewport would jump when one appears.
	_choice.add_item("Dirt")
	custom_minimum_size.y = _choice.get_minimum_size().y
	_radius.max_value = Brush.MAX_RADIUS
	_radius.min_value = Brush.MIN_RADIUS
	_strength.min_value = Brush.MIN_STRENGTH
	_radius.value_changed.connect(func(value: float) -> void: _brush.radius = value)
	_strength.value_changed.connect(func(value: float) -> void: _brush.strength = value)
	_choice.item_selected.connect(_on_chosen)
	# The surfaces and the flora may have changed since the brush was chosen.
	_choice.get_popup().about_to_popup.connect(_list_choices)
	_brush.changed.connect(_show_brush)
	_show_brush()


# The editor's theme tints only the icon of a pressed button.
func _mark_pressed_buttons() -> void:
	var accent: Color = get_theme_color(&"accent_color", &"Editor")
	for button: Button in _kinds:
		button.add_theme_color_override(&"font_pressed_color", accent)
		button.add_theme_color_override(&"font_hover_pressed_color", accent)


func _show_brush() -> void:
	for kind: int in _kinds.size():
		(_kinds[kind] as Button).set_pressed_no_signal(kind == _brush.kind)
	_radius.set_value_no_signal(_brush.radius)
	_strength.set_value_no_signal(_brush.strength)
	_radius.queue_redraw()
	_strength.queue_redraw()
	_strength.read_only = _brush.kind == Brush.Kind.CLEAR
	_list_choices()


func _list_choices() -> void:
	_choice.clear()
	var is_paint: bool = _brush.kind == Brush.Kind.PAINT
	_choice.visible = is_paint or _brush.kind == Brush.Kind.PLANT
	if not _choice.visible or not is_instance_valid(_painter.world):
		return
	if is_paint:
		_list_surfaces(_painter.world)
	else:
		_list_species(_painter.world)
	for item: int in _choice.item_count:
		if _choice.get_item_metadata(item) == (_brush.surface if is_paint else _brush.species):
			_choice.select(item)
	if _choice.item_count > 0:
		_on_chosen(_choice.selected)


func _list_surfaces(world: PortolanWorld) -> void:
	for title: String in _SURFACES:
		_add_choice(title, _SURFACES[title])
	var renderers: Array[Node] = world.find_children("*", "PortolanTerrainRenderer", true, false)
	var own: Array = (renderers[0] as PortolanTerrainRenderer).surfaces if renderers else []
	for index: int in mini(own.size(), PortolanEdits.SURFACE_MAX - PortolanEdits.SURFACE_CUSTOM):
		if own[index] != null:
			var title: String = _name_of(own[index], "Custom %d" % (index + 1))
			_add_choice(title, PortolanEdits.SURFACE_CUSTOM + index)
	_add_choice("Erase", PortolanEdits.SURFACE_NONE)


func _list_species(world: PortolanWorld) -> void:
	var species: Array = world.map.get_flora().species if world.map != null else []
	var named: Array[Array] = []
	for index: int in species.size():
		named.append([_name_of(species[index], "Species %d" % index), index])
	named.sort()
	for one: Array in named:
		_add_choice(one[0], one[1])


func _add_choice(title: String, value: int) -> void:
	_choice.add_item(title)
	_choice.set_item_metadata(-1, value)


func _on_kind_toggled(is_on: bool, kind: Brush.Kind) -> void:
	_brush.kind = kind if is_on else Brush.Kind.NONE


func _on_chosen(item: int) -> void:
	if _brush.kind == Brush.Kind.PAINT:
		_brush.surface = _choice.get_item_metadata(item)
	else:
		_brush.species = _choice.get_item_metadata(item)


static func _name_of(resource: Resource, otherwise: String) -> String:
	if not resource.resource_name.is_empty():
		return resource.resource_name
	var file: String = resource.resource_path.get_file().get_basename()
	return otherwise if resource.is_built_in() else file.capitalize()
