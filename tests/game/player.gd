extends Node
## What a scripted player can do: only what is on the screen, and keys.

const PATIENCE_SECONDS: int = 240

var demo: Node
var seascape: Seascape


func _ready() -> void:
	process_mode = Node.PROCESS_MODE_ALWAYS
	await frames(1)
	demo = get_tree().root.get_node("Demo")
	seascape = demo.get_node("Seascape")
	await until(demo.get_node("Menu").is_settled, "the menu is ready")
	await call(&"play")
	print("Played to the end")
	get_tree().quit()


func until(condition: Callable, claim: String) -> void:
	var deadline: int = Time.get_ticks_msec() + PATIENCE_SECONDS * 1000
	while not condition.call() and Time.get_ticks_msec() < deadline:
		await frames(1)
	expect(condition.call(), claim)


func expect(condition: bool, claim: String) -> void:
	if not condition:
		push_error("not so: " + claim)
		get_tree().quit(1)


func frames(count: int) -> void:
	for _frame: int in count:
		await get_tree().process_frame


func voyage() -> Voyage:
	return demo.get_node("Game").voyage


func in_port(path: String) -> Node:
	return demo.get_node("Game/PortScreen").get_node(path)


func can_press(button: Button) -> bool:
	var page: Node = button
	while page != null and page.get_parent() is not TabContainer:
		page = page.get_parent()
	if page != null:
		page.show()
	return button.is_visible_in_tree() and not button.disabled


func press(button: Button) -> void:
	expect(can_press(button), '"%s" can be pressed' % button.text)
	button.pressed.emit()


func press_while_possible(button: Button) -> void:
	while can_press(button):
		press(button)


func answer(title: String, choice: String) -> void:
	await until(demo.get_node("Dialog").is_visible, "a dialog opens")
	var shown: String = demo.get_node("Dialog/%Title").text
	expect(shown == title, '"%s" is shown, and not "%s"' % [title, shown])
	var choices: Array[Node] = demo.get_node("Dialog/%Choices").get_children()
	press(choices.filter(func(it: Button) -> bool: return it.text == choice)[0])
	await frames(2)


## A planet of 15 km, which is soon sailed round.
func choose_a_tiny_planet() -> void:
	var settings: PortolanSettings = PortolanSettings.new()
	settings.seed = 7
	settings.map_size = Vector2i(96, 48)
	settings.cell_size = 160.0
	settings.height_scale = 0.03
	settings.port_count = 40
	seascape.world.settings = settings
	seascape.world.regenerate()
	await seascape.world.map_ready
	await until(demo.get_node("Menu").is_settled, "the tiny planet is ready")


func begin() -> void:
	await frames(2)
	press(demo.get_node("Menu/%NewVoyage"))
	await frames(2)


func set_course(port: int) -> void:
	var list: ItemList = in_port("%Pilot/Ports")
	var item: int = range(list.item_count).map(list.get_item_metadata).find(port)
	expect(item >= 0, "the pilot knows the port")
	list.select(item)
	list.item_selected.emit(item)
	press(in_port("%Pilot/Hire"))
	await hold(key(KEY_EQUAL), 1)


func sail_to(port: int) -> void:
	await set_course(port)
	await until(func() -> bool: return voyage().docked == port or get_tree().paused, "it arrives")


func hold(event: InputEvent, count: int) -> void:
	for is_down: bool in [true, false]:
		event = event.duplicate()
		event.set(&"pressed", is_down)
		event.set(&"axis_value", float(is_down))
		Input.parse_input_event(event)
		await frames(count if is_down else 1)


## All that a save must keep.
func describe_voyage() -> String:
	var it: Voyage = voyage()
	var goods: Array = [it.gold, it.cargo, it.levels, it.charts, it.known, it.traded]
	return str(
		[
			it.map.get_fingerprint(),
			it.home,
			it.docked,
			it.destination,
			goods,
			"%.2f %.2f %.3f" % [it.days, it.provisions, it.get_laps()]
		]
	)


static func key(code: Key) -> InputEvent:
	var event: InputEventKey = InputEventKey.new()
	event.physical_keycode = code
	return event
