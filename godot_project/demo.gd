extends Node
## Goes between the menu, the game and the explorer. After [code]--[/code] it takes
## [code]--seed N[/code], [code]--earth[/code], [code]--saves FOLDER[/code],
## [code]--screenshot FILE[/code] and [code]--quit-when-settled[/code].

var _arguments: PackedStringArray = OS.get_cmdline_user_args()
var _saves: Saves = Saves.new(_value_of("--saves", "user://"))

@onready var _seascape: Seascape = $Seascape
@onready var _menu: Menu = $Menu
@onready var _dialog: Dialog = $Dialog


func _ready() -> void:
	_menu.choose(_value_of("--seed", "0"), Menu.EARTH if "--earth" in _arguments else 0)
	_menu.open(_saves.describe())
	if "--screenshot" in _arguments or "--quit-when-settled" in _arguments:
		_quit_when_settled()


func _on_new_voyage_chosen() -> void:
	if not _saves.describe().is_empty():
		var question: String = "It takes the place of your saved voyage.\n" + _saves.describe()
		if await _dialog.ask("A new voyage?", question, ["Keep the old one", "Begin anew"]) == 0:
			return
	_play(Voyage.new(_seascape.world.map))


func _on_continue_chosen() -> void:
	var problem: String = _saves.find_problem()
	if problem.is_empty():
		problem = await _menu.load_world(_saves.get_world_path())
	var voyage: Voyage = _saves.read(_seascape.world.map) if problem.is_empty() else null
	if voyage != null:
		_play(voyage)
	else:
		await _dialog.ask("It cannot be continued", problem if problem else Saves.DAMAGED, ["Back"])


func _on_explore_chosen() -> void:
	var explorer: Explorer = preload("explore/explorer.tscn").instantiate()
	explorer.seascape = _seascape
	_enter(explorer, explorer.finished)


func _play(voyage: Voyage) -> void:
	var game: Game = preload("game/game.tscn").instantiate()
	game.voyage = voyage
	game.saves = _saves
	game.dialog = _dialog
	game.seascape = _seascape
	_enter(game, game.finished)


func _enter(mode: Node, finished: Signal) -> void:
	_menu.close()
	finished.connect(_leave.bind(mode), CONNECT_DEFERRED)
	add_child(mode)


func _leave(mode: Node) -> void:
	mode.free()
	_menu.open(_saves.describe())


func _quit_when_settled() -> void:
	# Software drivers take seconds for each frame.
	get_viewport().disable_3d = true
	_seascape.world.generation_failed.connect(get_tree().quit.bind(1).unbind(1))
	while not _menu.is_settled():
		await get_tree().process_frame
	print("Settled at ", _seascape.world.map.get_start_port().name)
	var result: Error = OK
	if "--screenshot" in _arguments:
		get_viewport().disable_3d = false
		for _frame: int in 2:
			await RenderingServer.frame_post_draw
		var file: String = _value_of("--screenshot", "demo.png")
		result = get_viewport().get_texture().get_image().save_png(file)
		print("Screenshot: ", file)
	get_tree().quit(result)


func _value_of(option: String, default: String) -> String:
	var index: int = _arguments.find(option) + 1
	return _arguments[index] if index > 0 and index < _arguments.size() else default
