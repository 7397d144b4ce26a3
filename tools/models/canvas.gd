extends RefCounted
## Draws a texture from SVG shapes, one panel at a time.

var random: RandomNumberGenerator = RandomNumberGenerator.new()

var _image: Image
var _shapes: PackedStringArray = []


func _init(size: Vector2i) -> void:
	_image = Image.create_empty(size.x, size.y, false, Image.FORMAT_RGBA8)
	random.seed = 1


static func grey(value: float) -> Color:
	return Color(value, value, value)


func box(area: Rect2, color: Color) -> void:
	var size: Vector2 = area.size
	path("M%s h%f v%f h%f Z" % [xy(area.position), size.x, size.y, -size.x], color)


func line(from: Vector2, to: Vector2, width: float, color: Color) -> void:
	var style: String = 'stroke-width="%f" stroke="#%s"' % [width, color.to_html(false)]
	_shapes.append('<path d="M%s L%s" %s opacity="%f"/>' % [xy(from), xy(to), style, color.a])


func oval(middle: Vector2, radii: Vector2, color: Color) -> void:
	var arc: String = "a%s 0 1 0 %f 0"
	var halves: Array = [arc % [xy(radii), 2.0 * radii.x], arc % [xy(radii), -2.0 * radii.x]]
	path("M%s %s Z" % [xy(middle - Vector2(radii.x, 0.0)), " ".join(halves)], color)


## A shape that is pointed at both ends, with its middle pushed aside by [param bend].
func leaf(from: Vector2, to: Vector2, width: float, color: Color, bend: float = 0.0) -> void:
	var across: Vector2 = (to - from).normalized().orthogonal()
	var belly: Vector2 = from.lerp(to, 0.45) + across * bend
	var points: Array = [from, belly + across * width, to, belly - across * width, from]
	path("M%s Q%s %s Q%s %s Z" % points.map(xy), color)


func path(steps: String, color: Color) -> void:
	_shapes.append(
		'<path d="%s" fill="#%s" opacity="%f"/>' % [steps, color.to_html(false), color.a]
	)


static func xy(point: Vector2) -> String:
	return "%.2f %.2f" % [point.x, point.y]


## Puts what has been drawn since the last panel into [param area].
func finish_panel(area: Rect2i) -> void:
	var panel: Image = Image.new()
	var parts: Array = [area.size.x, area.size.y, "".join(_shapes)]
	panel.load_svg_from_string('<svg width="%d" height="%d">%s</svg>' % parts)
	_image.blit_rect(panel, Rect2i(Vector2i.ZERO, area.size), area.position)
	_shapes.clear()


## A material that multiplies the texture by vertex colours. Clear pixels get the grey [param fill],
## because mipmaps mix them in.
func to_material(fill: int) -> StandardMaterial3D:
	var bytes: PackedByteArray = _image.get_data()
	for pixel: int in range(0, bytes.size(), 4):
		if bytes[pixel + 3] < 32:
			bytes.encode_u32(pixel, fill * 0x010101)
	_image.set_data(_image.get_width(), _image.get_height(), false, Image.FORMAT_RGBA8, bytes)
	_image.generate_mipmaps()
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.albedo_texture = ImageTexture.create_from_image(_image)
	material.texture_filter = BaseMaterial3D.TEXTURE_FILTER_LINEAR_WITH_MIPMAPS_ANISOTROPIC
	material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA_SCISSOR
	material.vertex_color_use_as_albedo = true
	material.vertex_color_is_srgb = true
	material.metallic_specular = 0.15
	return material
