extends Node
## Renders the views in views.cfg. Its arguments are a folder, and optionally a part of their names.


func _ready() -> void:
	var arguments := OS.get_cmdline_user_args()
	var views := ConfigFile.new()
	views.load("res://screenshots/views.cfg")
	var stage := Stage.new()
	stage.world.auto_generate = false
	add_child(stage)

	var shown_planet := ""
	for view in views.get_sections():
		if arguments.size() > 1 and not arguments[1] in view:
			continue
		var planet := str(views.get_value(view, "planet"))
		if planet != shown_planet:
			shown_planet = planet
			var settings := Stage.earth() if planet == "earth" else Stage.seeded(int(planet))
			stage.world.map = PortolanMap.generate(settings)
		var value := func(key): return views.get_value(view, key)
		stage.look_from(
			value.call("cell"), value.call("height"), value.call("heading"), value.call("pitch")
		)
		await stage.draw_settled()
		var file := arguments[0].path_join(view + ".png")
		get_viewport().get_texture().get_image().save_png(file)
		print(file)
	get_tree().quit()
