extends "player.gd"
## Takes the game's screenshots, into the folder that is its second argument.


func _init() -> void:
	_set_drawing.call_deferred(false)


func play() -> void:
	await _save("menu")
	await begin()
	var supply: int = voyage().get_market(voyage().home).supply
	press_while_possible(in_port("%Market").get_child(supply).get_node("%First"))
	await _save("market")
	in_port("%Tavern").show()
	await _save("tavern")
	await set_course(voyage().traded[1])
	await frames(700)
	TimeWarp.set_speed(1)
	await _save("sailing")
	await hold(key(KEY_M), 1)
	await demo.get_node("Game/ChartScreen/%Chart").finished
	await _save("chart")


func _save(title: String) -> void:
	await frames(200)
	await until(seascape.world.is_settled, "the view is whole")
	_set_drawing(true)
	for _frame: int in 2:
		await RenderingServer.frame_post_draw
	var file: String = OS.get_cmdline_user_args()[1].path_join("game_%s.png" % title)
	get_viewport().get_texture().get_image().save_png(file)
	print(file)
	_set_drawing(false)


## Software drivers take seconds for a frame.
func _set_drawing(is_on: bool) -> void:
	get_viewport().disable_3d = not is_on
	RenderingServer.render_loop_enabled = is_on
