extends Suite
## Runs every sample in the manual. One that is only statements runs with the names of `_PRELUDE`.

const _PRELUDE := """extends Node3D
var world: PortolanWorld
var map: PortolanMap
var port: PortolanPort
var x := 140_000.0
var z := 90_000.0
var ship := self
var lighthouse := self
var species: PortolanSpecies
func run():
"""


func _samples(language: String) -> Array:
	var root := ProjectSettings.globalize_path("res://").path_join("../..")
	var pages := Array(DirAccess.get_files_at(root + "/docs")).map(func(it): return "/docs/" + it)
	var fence := RegEx.create_from_string("(?s)```%s\n(.*?)```" % language)
	var samples := []
	for page in pages + ["/README.md"]:
		for found in fence.search_all(FileAccess.get_file_as_string(root + page)):
			samples.append([page, found.get_string(1)])
	check(samples.size() > 1, "the manual has %s samples" % language)
	return samples


func _script(source: String) -> GDScript:
	var script := GDScript.new()
	script.source_code = source
	script.reload()
	return script


func _check_clean(page: String) -> void:
	check_equal(errors.take_all(), [] as Array[String], "what a sample of %s logs" % page)


func test_gdscript_samples_run():
	var stage := Stage.new()
	stage.world.map = planet()
	stage.world.get_node("Plants").free()
	add_child(stage)
	stage.stop_drawing()
	await settle(stage.world)
	for sample in _samples("gdscript"):
		var source: String = sample[1]
		if source.begins_with("extends PortolanScriptLayer"):
			await _run_layer(source, stage.world)
		elif RegEx.create_from_string("(?m)^func ").search(source):
			await _run_scene(source)
		else:
			await _run_statements(source, stage.world)
		_check_clean(sample[0])
	get_viewport().disable_3d = false
	RenderingServer.render_loop_enabled = true


func test_shader_samples_compile():
	for sample in _samples("glsl"):
		var shader := Shader.new()
		shader.code = sample[1]
		check(not shader.get_shader_uniform_list().is_empty(), "it has the planet's uniforms")
		_check_clean(sample[0])


func _run_statements(source: String, world: PortolanWorld) -> void:
	var node: Node3D = _script(_PRELUDE + source.indent("\t")).new()
	node.world = world
	node.map = planet()
	node.port = planet().get_start_port()
	node.species = PortolanSpecies.new()
	node.species.mesh = BoxMesh.new()
	node.species.resource_path = "user://species.res"
	add_child(node)
	await node.run()
	await frames(1)
	node.free()


func _run_layer(source: String, world: PortolanWorld) -> void:
	var layer: Node = _script(source).new()
	world.add_child(layer)
	await settle(world)
	check(not layer.get_chunks().is_empty(), "the layer streams")
	layer.free()


## Gives it the nodes that the samples name, and calls each of its own methods.
func _run_scene(source: String) -> void:
	var script := _script("extends Node3D\n" + source)
	var scene: Node3D = script.new()
	var nodes := {"World": Stage.new(), "Player": RigidBody3D.new(), "Buoy": Marker3D.new()}
	var world: PortolanWorld = nodes.World.world
	nodes.World.remove_child(world)
	nodes.World.free()
	nodes.World = world
	world.settings = small()
	for part in ["Terrain", "Plants", "Towns", "InlandWater", "Sky"]:
		world.get_node(part).free()
	for title in nodes:
		nodes[title].name = title
		scene.add_child(nodes[title])
	nodes.Player.add_child(PortolanViewer.new())
	nodes.Player.get_child(0).name = "Viewer"
	var apart := SubViewport.new()
	apart.own_world_3d = true
	apart.disable_3d = true
	apart.add_child(scene)
	add_child(apart)
	await settle(world)
	for method in script.get_script_method_list():
		if not method.name.begins_with("_") and not method.name.begins_with("@"):
			await scene.call(method.name)
	await frames(3)
	apart.free()
