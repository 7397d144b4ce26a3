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
		var value := func(key, default = null): return views.get_value(view, key, default)
		if views.has_section_key(view, "port"):
			_look_from_berth(stage, value.call("port"), value.call("behind"), value.call("height"))
		else:
			stage.look_from(value.call("cell"), value.call("height"), value.call("heading"), 0)
		stage.camera.rotation_degrees.x = value.call("pitch")
		stage.camera.fov = value.call("fov", 55)
		stage.world.get_node("Plants/Renderer").mesh_distance = value.call("mesh_distance", 180)
		await stage.draw_settled()
		var file := arguments[0].path_join(view + ".png")
		get_viewport().get_texture().get_image().save_png(file)
		print(file)
	get_tree().quit()


func _look_from_berth(stage: Stage, index: int, behind: float, height: float) -> void:
	var port := stage.world.map.get_ports()[index]
	var berth := Vector2(port.berth_x, port.berth_z)
	var way := stage.world.map.get_offset(berth, Vector2(port.x, port.z)).normalized()
	var cell := (berth - way * behind) / stage.world.map.get_cell_size()
	stage.look_from(cell, height, rad_to_deg(atan2(way.x, -way.y)), 0)
