@tool
extends RefCounted
## Shapes the ground with the brushes and a modifier's handles, in res://shaped.tscn.

const Hands := preload("hands.gd")
const Viewport3D := preload("viewport_3d.gd")
const SCENE := "res://shaped.tscn"

var _hands: Hands
var _world: PortolanWorld:
	get:
		return _hands.world()
## A scene position on dry land.
var _site: Vector3


func _init(hands: Hands) -> void:
	_hands = hands


func go_through_everything() -> void:
	await _open_a_scene()
	await _raise_and_undo()
	_use_the_other_brushes()
	_use_the_keys()
	_meet_a_channel()
	await _drag_a_handle()
	await _save_and_reopen()
	await _dig_beside_the_site()
	await _save_and_reopen()
	await _keep_edits_in_a_file()
	EditorInterface.close_scene()


func _open_a_scene() -> void:
	await _hands.open_new_scene(SCENE)
	_hands.press("AddWorld")
	_world.settings.map_size = Vector2i(67, 33)
	_world.settings.port_count = 16
	await _hands.catch_up("a small world is generated")
	var heights := _world.map.get_field("elevation")
	var index := range(67 * 12, 67 * 20).filter(func(at): return heights[at] > 80)[0] as int
	var place := Vector2(index % 67, floori(index / 67.0)) * _world.map.get_cell_size()
	_site = _world.to_scene(place.x, _world.map.get_height(place.x, place.y), place.y)
	await _hands.select(_world)


func _raise_and_undo() -> void:
	EditorInterface.save_scene_as(SCENE, false)
	_take("Raise")
	# From so far, the planet's curve has sunk the ground by many metres.
	_look_at(_site, Vector3(0, 1500, 1500))
	var sunk := _site + Vector3.DOWN * pow(1500 - 400, 2) * _world.get_sink()
	Viewport3D.drag(sunk, sunk)
	var dab := _world.edits.get_bounds(_world.edits.get_ids()[0]).get_center()
	_hands.expect(dab.distance_to(_hands.place_of(_site)) < 2, "a far dab is under the pointer")
	_hands.undo()

	_look_at(_site)
	var before := _height()
	Viewport3D.drag(_site + Vector3.LEFT * 15, _site + Vector3.RIGHT * 15)
	var raised := _height()
	_hands.expect(_world.edits.get_count() > 5 and raised > before + 0.5, "a drag raises a ridge")
	for again in 2:
		_hands.undo()
		_hands.expect(_world.edits.get_count() == 0 and _height() == before, "a stroke is one step")
		_hands.redo()
		_hands.expect(_height() == raised, "redo brings it back")
	await _hands.pause(0.2)
	_hands.expect(_hands.is_unsaved(), "the scene is marked as unsaved")

	var count := _world.edits.get_count()
	Viewport3D.click(_site, true)
	await _hands.until(func(): return _world.edits.get_count() > count + 2, "a held brush repeats")
	Viewport3D.click(_site, false)
	_hands.undo()
	_hands.expect(_height() == raised, "and is one step too")


func _use_the_other_brushes() -> void:
	for title in ["Smooth", "Lower"]:
		var before := _height()
		_dab(title)
		_hands.expect(_height() < before, title + " takes the ridge down")
	var step := func(): return absf(_height() - _height(Vector3.BACK * 4))
	var uneven: float = step.call()
	_dab("Level")
	_hands.expect(step.call() < uneven * 0.6, "Level evens the ground")

	var surface := PortolanSurface.new()
	surface.resource_name = "Moss"
	_world.get_node("Terrain/Renderer").surfaces = [surface] as Array[PortolanSurface]
	_take("Paint")
	_choose("Moss")
	var count := _world.edits.get_count()
	_dab("Paint")
	_hands.expect(_painter().brush.surface == PortolanEdits.SURFACE_CUSTOM, "one's own is chosen")
	_hands.expect(_world.edits.get_count() == count + 1, "Paint makes an edit")

	_dab("Clear")
	_hands.expect(_species_near().is_empty(), "Clear leaves no plant")
	_take("Plant")
	_choose(_world.map.get_flora().species[3].resource_name)
	_dab("Plant")
	_hands.expect(_species_near() == PackedInt32Array([3]), "a click plants one of the species")


func _use_the_keys() -> void:
	var radius: Range = _toolbar().get_node("Radius")
	var before := radius.value
	Viewport3D.press(KEY_BRACKETRIGHT)
	_hands.expect(radius.value > before, "] widens the brush")
	Viewport3D.press(KEY_ESCAPE)
	_hands.expect(not _toolbar().get_node("Kinds/Plant").button_pressed, "Escape puts it down")


func _meet_a_channel() -> void:
	var berth := Vector3(0, _world.get_ground_height(Vector3.ZERO), 0)
	_look_at(berth, Vector3(0, 1000, 100))
	_take("Raise")
	_painter().brush.radius = 500
	_painter().brush.strength = 1
	Viewport3D.drag(berth + Vector3.LEFT * 350, berth + Vector3.RIGHT * 350)
	_hands.expect("Protects Channels" in _painter().get_caption(), "a held-back dab is explained")
	_hands.undo()
	_painter().brush.radius = 10


func _drag_a_handle() -> void:
	var modifier := PortolanModifier.new()
	modifier.position = _site + Vector3(60, 3, 0)
	_hands.add(modifier, _hands.scene(), "Pad")
	_look_at(modifier.position)
	await _hands.select(modifier)
	_hands.expect(not _toolbar().visible, "the brushes go with the world's selection")
	Viewport3D.drag(modifier.position + Vector3.RIGHT * 8, modifier.position + Vector3.RIGHT * 20)
	_hands.expect(absf(modifier.radius - 20) < 0.5, "a handle sets the radius")
	await _hands.pause(0.2)
	_hands.expect(absf(_height(Vector3(60, 0, 18)) - modifier.position.y) < 0.01, "the pad grows")
	_hands.undo()
	_hands.expect(modifier.radius == 8, "a handle's drag can be undone")
	await _hands.pause(0.2)


func _save_and_reopen() -> void:
	var heights := {}
	for at in [_site, _site + Vector3.RIGHT * 71, _site + Vector3.LEFT * 60]:
		heights[at] = _world.get_ground_height(at)
	EditorInterface.save_scene_as(SCENE, false)
	EditorInterface.close_scene()
	await _hands.pause(0.5)
	EditorInterface.open_scene_from_path(SCENE)
	await _hands.catch_up("the shaped scene is reopened")
	for at in heights:
		_hands.expect(_world.get_ground_height(at) == heights[at], "the ground is as it was")
	FileAccess.open("res://shaped.heights", FileAccess.WRITE).store_var(heights)


func _dig_beside_the_site() -> void:
	var before := _height(Vector3.LEFT * 60)
	var at := Vector3(_site.x - 60, before, _site.z)
	await _hands.select(_world)
	_look_at(at)
	_take("Lower")
	Viewport3D.drag(at, at)
	_hands.expect(_height(Vector3.LEFT * 60) < before, "Lower digs")


func _keep_edits_in_a_file() -> void:
	ResourceSaver.save(_world.edits, "res://edits.tres")
	_world.edits = load("res://edits.tres")
	await _dig_beside_the_site()
	await _save_and_reopen()
	var saved := ResourceLoader.load("res://edits.tres", "", ResourceLoader.CACHE_MODE_IGNORE)
	_hands.expect(_world.edits.resource_path == "res://edits.tres", "the scene keeps to the file")
	_hands.expect(saved.to_bytes() == _world.edits.to_bytes(), "a list in a file is saved too")


func _toolbar() -> Control:
	return _hands.get_tree().root.find_child("PortolanBrushes", true, false)


func _painter() -> Node:
	return _hands.get_tree().root.find_child("PortolanPainter", true, false)


func _take(brush: String) -> void:
	var button: Button = _toolbar().get_node("Kinds/" + brush)
	_hands.expect(button.is_visible_in_tree(), brush + " can be seen")
	button.button_pressed = true


func _choose(title: String) -> void:
	var choice: OptionButton = _toolbar().get_node("Choice")
	var titles := range(choice.item_count).map(choice.get_item_text)
	_hands.expect(title in titles, title + " is offered")
	choice.get_popup().index_pressed.emit(titles.find(title))


func _dab(brush: String) -> void:
	_take(brush)
	var at := Vector3(_site.x, _height(), _site.z)
	Viewport3D.drag(at, at)


func _look_at(target: Vector3, from := Vector3(0, 90, 20)) -> void:
	_hands.camera().look_at_from_position(target + from, target)


func _height(offset := Vector3.ZERO) -> float:
	return _world.get_ground_height(_site + offset)


func _species_near() -> PackedInt32Array:
	var place := _hands.place_of(_site)
	return _world.get_plants_near(place.x, place.y, 8).species
