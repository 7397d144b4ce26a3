extends RenderedSuite
## What the real shaders draw of edited ground, seen from straight above.

const PIXELS := 96
const X := Stage.WOOD.x
const Z := Stage.WOOD.y
## It shows the height above 690 m in hundreds of metres, as a user's own material might.
const HEIGHTS := """shader_type spatial;
render_mode world_vertex_coords, unshaded;
#include "res://addons/portolan/terrain/terrain_shape.gdshaderinc"
void vertex() {
	vec3 position;
	vec4 texel;
	portolan_shape(VERTEX, MODEL_MATRIX, COLOR, INSTANCE_CUSTOM, position, texel);
	portolan_position = position;
	VERTEX = position;
}
void fragment() {
	ALBEDO = vec3((portolan_position.y - 690.0) / 100.0);
}"""

var _edits := _stage.world.edits
var _renderer: PortolanTerrainRenderer = _stage.world.get_node("Terrain/Renderer")
var _viewer := PortolanViewer.new()


func _ready() -> void:
	_viewport.use_hdr_2d = true
	_viewport.transparent_bg = true
	_stage.world.map = planet()
	_stage.camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	_viewer.view_distance = 2500
	_stage.add_child(_viewer)
	_show_stage(Vector2i.ONE * PIXELS, ["Sea", "Sky", "InlandWater", "Plants", "Towns"])


func _show_heights() -> void:
	var material := ShaderMaterial.new()
	material.shader = Shader.new()
	material.shader.code = HEIGHTS
	_renderer.material = material


## A square of `metres` around the wood, with the viewer `away` metres to the east.
func _from_above(metres: float, away := 0.0) -> Image:
	_stage.world.teleport(_viewer, X + away, 0, Z)
	_stage.camera.size = metres
	# Off the diagonals, where a ray may slip between two triangles.
	_stage.look_from((Stage.WOOD + Vector2(0.03, 0.08)) / 1024, 300, 0, -90)
	return await _picture()


func _place_of(x: int, y: int) -> Vector3:
	var offset := (Vector2(x + 0.5, y + 0.5) / PIXELS - Vector2(0.5, 0.5)) * _stage.camera.size
	return _stage.camera.position + Vector3(offset.x, 0, offset.y)


func test_mesh_has_the_detail_and_the_holes_that_collision_has():
	_show_heights()
	_edits.level(X - 6, Z, 3, 712, 1)
	_edits.lay_path(X, Z, [Vector3(-20, 0, 15), Vector3(20, 0, 6)], 2, 2)
	_edits.cut_hole(X + 10, Z - 4, 4)
	var image := await _from_above(47.3)
	await ticks(2)
	var holes := 0
	for y in PIXELS:
		for x in PIXELS:
			var pixel := image.get_pixel(x, y)
			var solid := ray_height(_stage.world, _place_of(x, y))
			holes += int(is_nan(solid))
			check_equal(pixel.a < 0.5, is_nan(solid), "whether a pixel is in the hole")
			if pixel.a > 0.5:
				check_near(690 + 100 * pixel.r, solid, 0.08, "a pixel's height")
	check(holes > 150, "the hole is in the picture")


func test_detail_fades_into_the_terrain_without_a_pop_or_a_crack():
	_show_heights()
	_edits.raise(X + 2, Z, 1, 8, 2)
	var peaks := []
	for away in range(60, 560, 20):
		var image := await _from_above(48, away)
		image.convert(Image.FORMAT_RGBAF)
		var values := image.get_data().to_float32_array()
		check(values.count(1.0) == PIXELS * PIXELS, "the ground is whole from %d m" % away)
		peaks.append(100 * image.get_pixel(PIXELS / 2 + 2, PIXELS / 2).r)
	check_near(peaks[0] - peaks[-1], 8, 0.5, "how much of %s fades" % [peaks])
	for step in range(1, peaks.size()):
		check_near(peaks[step], peaks[step - 1], 3, "its height after 20 m")


func test_each_surface_is_drawn_where_it_is_painted():
	_viewport.debug_draw = Viewport.DEBUG_DRAW_UNSHADED
	var colors := [Color.RED, Color.GREEN, Color.BLUE, Color.CYAN, Color.MAGENTA, Color.YELLOW]
	for color in colors:
		var surface := PortolanSurface.new()
		surface.albedo_texture = ImageTexture.create_from_image(_filled(color))
		_renderer.surfaces += [surface] as Array[PortolanSurface]
	_edits.level(X, Z, 150, 705, 0)
	var natural := await _from_above(288)
	for surface in PortolanEdits.SURFACE_MAX:
		_edits.paint(X - 132 + 24 * surface, Z, 11, surface)
	_edits.clear_plants(X, Z - 60, 30)
	for away in [0, 900]:
		var image := await _from_above(288, away)
		var seen := [natural.get_pixel(4, 48)]
		for surface in PortolanEdits.SURFACE_MAX:
			var pixel := image.get_pixel(4 + 8 * surface, 48)
			check(seen.all(func(it): return _gap(it, pixel) > 0.01), "%d is its own" % surface)
			seen.append(pixel)
			if surface >= PortolanEdits.SURFACE_CUSTOM:
				var own: Color = colors[surface - PortolanEdits.SURFACE_CUSTOM]
				check_near(_gap(pixel, own), 0, 0.15, "its colour's error from %d m" % away)
		check(_gap(image.get_pixel(48, 28), natural.get_pixel(48, 28)) > 0.02, "a clearing shows")
		check(_gap(image.get_pixel(48, 75), natural.get_pixel(48, 75)) < 0.005, "the rest stays")


func test_bank_that_is_dug_near_sea_level_keeps_its_grass():
	_viewport.debug_draw = Viewport.DEBUG_DRAW_UNSHADED
	_edits.level(X, Z, 100, 5, 0)
	_edits.raise(X, Z, 1, 5, 14)
	var slope := (await _from_above(48)).get_pixel(PIXELS / 2 + 16, PIXELS / 2)
	check(slope.g > 1.5 * slope.r and slope.g > 2 * slope.b, "%s is green" % slope)


func _filled(color: Color) -> Image:
	var image := Image.create(2 + int(6 * color.g), 4, false, Image.FORMAT_RGB8)
	image.fill(color)
	return image


func _gap(one: Color, other: Color) -> float:
	return Vector3(one.r - other.r, one.g - other.g, one.b - other.b).length()
