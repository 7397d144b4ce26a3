extends RefCounted
## The views of the map viewer and of charts. Each takes the keys of its section in views.cfg.


static func show_viewer(stage: Stage, value: Callable) -> Control:
	var viewer := PortolanMapViewer.new()
	stage.add_child(viewer)
	viewer.size = stage.get_viewport().get_visible_rect().size
	viewer.field = value.call("viewer")
	viewer.month = value.call("map_month", 0)
	viewer.overlays = value.call("overlays", viewer.overlays)
	if viewer.overlays & PortolanMapViewer.Overlay.STREAMING:
		viewer.tree_exiting.connect((await _add_lighthouses(stage)).queue_free)
	await stage.settle()
	var map := stage.world.map
	var center: Vector2 = value.call("center", Vector2(256, 128)) * map.get_cell_size()
	viewer.look_at_place(center.x, center.y, value.call("zoom", INF))
	var ends: Vector2 = value.call("route", Vector2.ZERO)
	if ends != Vector2.ZERO:
		viewer.route = map.find_sea_route(map.get_ports()[ends.x], map.get_ports()[ends.y])
	var hover := InputEventMouseMotion.new()
	hover.position = value.call("hover", -Vector2.ONE)
	stage.get_viewport().push_input(hover, true)
	while not viewer.is_complete():
		await stage.get_tree().process_frame
	await stage.get_tree().create_timer(0.5).timeout
	return viewer


static func save_chart(stage: Stage, value: Callable, file: String) -> void:
	var chart := PortolanChart.new()
	chart.settings = PortolanChartSettings.new()
	chart.settings.title = value.call("chart")
	chart.settings.center = value.call("center") * stage.world.map.get_cell_size()
	chart.settings.width = value.call("width")
	chart.settings.inaccuracy = value.call("inaccuracy", 0)
	chart.settings.incompleteness = value.call("incompleteness", 0)
	stage.add_child(chart)
	await chart.finished
	chart.save_png(file)
	chart.queue_free()


## At the example's lighthouse nearest to the camera, from that far east, up and south of it.
static func look_at_lighthouse(stage: Stage, offset: Vector3) -> Node:
	var layers := await _add_lighthouses(stage)
	var towers := layers.find_children("Lighthouse", "Node3D", true, false)
	var places := towers.map(func(tower): return tower.global_position)
	var eye := stage.camera.position
	places.sort_custom(func(a, b): return a.distance_to(eye) < b.distance_to(eye))
	stage.camera.look_at_from_position(places[0] + offset, places[0] + Vector3.UP * 14)
	return layers


static func _add_lighthouses(stage: Stage) -> Node:
	var example: Node = load("res://examples/layers/layers.tscn").instantiate()
	var layers := Node.new()
	for title in ["Headlands", "Lighthouses"]:
		var layer := example.get_node("World/" + title)
		layer.owner = null
		layer.reparent(layers)
	example.free()
	stage.world.add_child(layers)
	await stage.settle()
	return layers
