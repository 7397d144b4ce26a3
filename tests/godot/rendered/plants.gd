extends RenderedSuite
## These compare what the real shaders draw.

const Plants := preload("../suites/plants.gd")

var _renderer: PortolanPlantRenderer = _stage.world.get_node("Plants/Renderer")


func _ready() -> void:
	_viewport.transparent_bg = true
	_renderer.wind = Vector2.ZERO
	_stage.world.auto_generate = false
	_show_stage(Vector2i(256, 128), ["Sea", "InlandWater", "Towns"])


## The mean difference of red, green, blue and alpha between squares of 8 pixels, from 0 to 1.
func _difference(first: Image, second: Image) -> float:
	var sum := 0.0
	var images := [first.duplicate(), second.duplicate()]
	for image in images:
		for halving in 3:
			image.shrink_x2()
	for pixel in 32 * 16:
		var off: Color = (
			images[0].get_pixel(pixel % 32, pixel / 32)
			- images[1].get_pixel(pixel % 32, pixel / 32)
		)
		sum += absf(off.r) + absf(off.g) + absf(off.b) + absf(off.a)
	return sum / (32 * 16 * 4)


func _own_tree() -> PortolanSpecies:
	var species := PortolanSpecies.new()
	species.plant_type = 1
	species.size_range = Vector2.ONE
	var box := BoxMesh.new()
	box.size = Vector3(6, 40, 6)
	box.material = StandardMaterial3D.new()
	box.material.albedo_color = Color(0.9, 0.2, 0.1)
	species.mesh = box
	return species


func test_impostors_look_like_their_meshes():
	_stage.world.map = planet()
	_stage.camera.fov = 20
	for biome in [1, 8]:
		_stage.look_from(Vector2(Plants.cell_in(biome)) + Vector2(0.5, 0.5), 75, 40, -40)
		var pictures := []
		for setting in [[1, 200], [1, 0], [0, 0]]:
			_renderer.layers = setting[0]
			_renderer.mesh_distance = setting[1]
			pictures.append(await _picture())
		var mismatch := _difference(pictures[0], pictures[1])
		var presence := _difference(pictures[0], pictures[2])
		check(mismatch > 0 and mismatch < 0.03, "biome %d differs by %s" % [biome, mismatch])
		check(mismatch < 0.6 * presence, "that is well below the %s of bare ground" % presence)


func test_baker_works_on_a_mesh_of_ones_own():
	var impostor := PortolanImpostorBaker.bake(_own_tree().mesh)
	check_near(impostor.height, 20, 0.001, "the height")
	check_near(impostor.radius, sqrt(18), 0.001, "the radius")
	var color := impostor.mean_color
	check(
		Vector3(color.r - 0.9, color.g - 0.2, color.b - 0.1).length() < 0.03,
		"it is red: %s" % color
	)
	# The second picture is of an edge, with a face turned 45 degrees to each side.
	check_near(impostor.normals.get_pixel(96 + 30, 48).r, 0.146, 0.02, "the left face's normal")
	check_near(impostor.normals.get_pixel(96 + 66, 48).r, 0.854, 0.02, "the right face's normal")
	check_near(impostor.normals.get_pixel(48, 96 + 12).g, 0.822, 0.02, "the top's normal")
	check_equal(impostor.colors.get_pixel(5, 48).a, 0.0, "the alpha beside the first picture")
	check_equal(PortolanImpostorBaker.bake(PlaneMesh.new()), null, "a flat mesh's impostor")
	check_error("rises above")


func test_own_species_is_baked_on_the_way_and_colours_the_forest_at_25_km():
	var settings := Plants.with_species([_own_tree()])
	settings.map_size = Vector2i(512, 256)
	_stage.world.map = PortolanMap.generate(settings)
	_stage.world.curvature = 0
	_stage.camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	_stage.camera.size = 300
	var viewer := PortolanViewer.new()
	_stage.add_child(viewer)
	var middle := Vector2(Plants.cell_in(1)) + Vector2(0.5, 0.5)
	for cells_away in [0, 24]:
		_stage.world.teleport(viewer, (middle.x + cells_away) * 1024, 0, middle.y * 1024)
		_stage.look_from(middle, 900, 0, -90)
		var picture := await _picture()
		picture.resize(1, 1, Image.INTERPOLATE_LANCZOS)
		var color := picture.get_pixel(0, 0)
		check(color.r > 1.3 * color.g, "the forest is red at %d km: %s" % [cells_away, color])
