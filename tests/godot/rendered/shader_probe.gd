extends SubViewport
## Evaluates an expression of the addon's shader code on the GPU, and reads back all 32 bits.

const POINTS_PER_ROW := 256
const TEMPLATE := """
shader_type canvas_item;
render_mode unshaded, blend_disabled;
%s
uniform highp sampler2D probe_points : filter_nearest;

vec4 probe(vec4 point) {
	%s
}

// A point has four pixels in a row, each with the bytes of one component.
void fragment() {
	ivec2 pixel = ivec2(FRAGCOORD.xy);
	vec4 answer = probe(texelFetch(probe_points, ivec2(pixel.x / 4, pixel.y), 0));
	uvec4 bits = uvec4(floatBitsToUint(answer[pixel.x & 3]));
	COLOR = vec4((bits >> uvec4(0u, 8u, 16u, 24u)) & uvec4(255u)) / 255.0;
}
"""

var material := ShaderMaterial.new()


## `includes` are paths in the addon, with no extension. `body` returns a vec4 for the vec4 `point`.
func _init(parent: Node, includes: Array, body: String, uniforms := "") -> void:
	var lines := includes.map(
		func(it): return '#include "res://addons/portolan/%s.gdshaderinc"' % it
	)
	material.shader = Shader.new()
	material.shader.code = TEMPLATE % ["\n".join(lines + [uniforms]), body]
	var quad := ColorRect.new()
	quad.material = material
	quad.set_anchors_preset(Control.PRESET_FULL_RECT)
	add_child(quad)
	disable_3d = true
	transparent_bg = true
	parent.add_child(self)


## Has the world fill in the uniforms, as it does for any material.
func link_to(world: PortolanWorld) -> void:
	var link := PortolanMaterialLink.new()
	link.materials = [material]
	world.add_child(link)
	await get_tree().process_frame
	await get_tree().process_frame


func evaluate(points: PackedVector4Array) -> PackedVector4Array:
	var rows := ceili(points.size() / float(POINTS_PER_ROW))
	var bytes := points.to_byte_array()
	bytes.resize(rows * POINTS_PER_ROW * 16)
	var image := Image.create_from_data(POINTS_PER_ROW, rows, false, Image.FORMAT_RGBAF, bytes)
	material.set_shader_parameter("probe_points", ImageTexture.create_from_image(image))
	size = Vector2i(4 * POINTS_PER_ROW, maxi(rows, 2))
	await get_tree().process_frame
	render_target_update_mode = UPDATE_ONCE
	RenderingServer.force_draw(false)
	return get_texture().get_image().get_data().to_vector4_array().slice(0, points.size())


## For a body that takes no point.
func evaluate_once() -> Vector4:
	return (await evaluate([Vector4.ZERO]))[0]
