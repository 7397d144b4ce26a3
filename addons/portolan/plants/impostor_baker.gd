@tool
@icon("../icons/picture.svg")
class_name PortolanImpostorBaker
extends SubViewport
## Bakes the [PortolanImpostor] of a plant's mesh.
##
## [codeblock]
## species.impostor = PortolanImpostorBaker.bake(species.mesh)
## ResourceSaver.save(species)
## [/codeblock]

const _PROP_MESHES: GDScript = preload("../planet/prop_meshes.gd")
## Pixels of [member PortolanImpostor.colors] and [member PortolanImpostor.normals].
const IMAGE_SIZE: Vector2i = _PICTURES * 96
# `pictures.gdshaderinc` has the same three.
const _PICTURES: Vector2i = Vector2i(8, 2)
const _HIGH_ELEVATION: float = 0.87
const _PICTURE_MARGIN: float = 1.04
const _EVERYWHERE: AABB = AABB(Vector3.ONE * -10.0, Vector3.ONE * 20.0)

@onready var _copies: MultiMesh = ($Copies as MultiMeshInstance3D).multimesh


## Draws at once, and so needs a display. On failure it logs the cause and returns null. Of a
## [ShaderMaterial], it takes the parameters [code]albedo[/code] and [code]albedo_texture[/code].
static func bake(mesh: Mesh) -> PortolanImpostor:
	if DisplayServer.get_name() == "headless":
		push_error("An impostor cannot be baked without a display; run Godot without --headless")
		return null
	if mesh == null or mesh.get_aabb().end.y <= 0.0:
		push_error("An impostor needs a mesh that rises above y = 0, where the plant's foot is")
		return null
	var scene: PackedScene = load("res://addons/portolan/plants/impostor_baker.tscn")
	var baker: PortolanImpostorBaker = scene.instantiate()
	(Engine.get_main_loop() as SceneTree).root.add_child(baker)
	var impostor: PortolanImpostor = baker._bake(mesh)
	baker.free()
	return impostor


# The metres that a picture in the low row (0) or the high row (1) covers.
static func _get_picture_size(impostor: PortolanImpostor, row: int) -> Vector2:
	var elevation: float = _HIGH_ELEVATION * row
	var height: float = impostor.height * cos(elevation) + 2.0 * impostor.radius * sin(elevation)
	return Vector2(2.0 * impostor.radius, height) * _PICTURE_MARGIN


func _bake(mesh: Mesh) -> PortolanImpostor:
	var impostor: PortolanImpostor = PortolanImpostor.new()
	impostor.height = mesh.get_aabb().end.y
	for corner: Vector3 in mesh.get_faces():
		impostor.radius = maxf(impostor.radius, Vector2(corner.x, corner.z).length())

	var template: ShaderMaterial = ShaderMaterial.new()
	template.shader = preload("bake.gdshader")
	var meshes: _PROP_MESHES = _PROP_MESHES.new(template)
	size = IMAGE_SIZE * 2
	_copies.mesh = meshes.copy(mesh)
	_copies.custom_aabb = _EVERYWHERE
	_copies.instance_count = _PICTURES.x * _PICTURES.y
	for copy: int in _copies.instance_count:
		_copies.set_instance_transform(copy, Transform3D.IDENTITY)
	for material: ShaderMaterial in meshes.materials:
		material.shader = template.shader
		material.set_shader_parameter(&"size", Vector2(impostor.radius, impostor.height))

	impostor.colors = _draw_image(Image.FORMAT_RGBA8)
	for material: ShaderMaterial in meshes.materials:
		material.set_shader_parameter(&"draws_normals", true)
	impostor.normals = _draw_image(Image.FORMAT_RGB8)
	impostor.mean_color = _mean_of_high_row(impostor.colors)
	return impostor


# Shrinking over transparent black is what multiplies the colours by their alpha.
func _draw_image(format: Image.Format) -> Image:
	render_target_update_mode = SubViewport.UPDATE_ONCE
	($Camera as Camera3D).force_update_transform()
	RenderingServer.force_draw(false)
	var image: Image = get_texture().get_image()
	image.convert(format)
	image.shrink_x2()
	image.generate_mipmaps()
	return image


static func _mean_of_high_row(colors: Image) -> Color:
	var sum: Color = Color(0.0, 0.0, 0.0, 1e-6)
	var count: int = 0
	for y: int in range(IMAGE_SIZE.y >> 1, IMAGE_SIZE.y, 3):
		for x: int in range(0, IMAGE_SIZE.x, 5):
			sum += colors.get_pixel(x, y)
			count += 1
	return Color(sum / sum.a, sum.a / count)
