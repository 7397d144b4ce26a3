@tool
extends RefCounted
## Fills in the uniforms of [code]paint.gdshaderinc[/code].

const MAX_COUNT: int = PortolanEdits.SURFACE_MAX - PortolanEdits.SURFACE_CUSTOM
const _MAX_SIDE: int = 1024
const _LEVEL: Color = Color(0.5, 0.5, 1.0)


static func send(material: ShaderMaterial, surfaces: Array[PortolanSurface]) -> void:
	var looks: PackedVector4Array = []
	var sizes: PackedFloat32Array = []
	var albedos: Array[Texture2D] = []
	var normals: Array[Texture2D] = []
	for given: PortolanSurface in surfaces.slice(0, MAX_COUNT):
		var surface: PortolanSurface = given if given != null else PortolanSurface.new()
		var color: Color = surface.albedo_color.srgb_to_linear()
		looks.append(Vector4(color.r, color.g, color.b, surface.roughness))
		sizes.append(surface.size)
		albedos.append(surface.albedo_texture)
		normals.append(surface.normal_texture)
	material.set_shader_parameter(&"portolan_surface_count", looks.size())
	looks.resize(MAX_COUNT)
	sizes.resize(MAX_COUNT)
	material.set_shader_parameter(&"portolan_surface_looks", looks)
	material.set_shader_parameter(&"portolan_surface_sizes", sizes)
	material.set_shader_parameter(&"portolan_surface_albedos", _stack(albedos, Color.WHITE))
	material.set_shader_parameter(&"portolan_surface_normals", _stack(normals, _LEVEL))


static func _stack(textures: Array[Texture2D], blank: Color) -> Texture2DArray:
	if textures.is_empty():
		return null
	var images: Array[Image] = []
	var side: int = 1
	for texture: Texture2D in textures:
		images.append(_read(texture, blank))
		side = clampi(images[-1].get_width(), side, _MAX_SIDE)
	for image: Image in images:
		image.resize(side, side, Image.INTERPOLATE_CUBIC)
		image.generate_mipmaps()
	var stack: Texture2DArray = Texture2DArray.new()
	stack.create_from_images(images)
	return stack


static func _read(texture: Texture2D, blank: Color) -> Image:
	var original: Image = texture.get_image() if texture != null else null
	var image: Image = original.duplicate() if original != null else Image.new()
	if image.is_empty() or (image.is_compressed() and image.decompress() != OK):
		image = Image.create_empty(1, 1, false, Image.FORMAT_RGBA8)
		image.fill(blank)
	image.clear_mipmaps()
	image.convert(Image.FORMAT_RGBA8)
	return image
