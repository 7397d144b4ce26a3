// The colour of a surface whose ordinary material `prop_meshes.gd` has replaced.

uniform vec4 albedo : source_color = vec4(1.0);
uniform sampler2D albedo_texture : source_color, filter_linear_mipmap_anisotropic, hint_default_white;
uniform vec4 uv_scale_and_offset = vec4(1.0, 1.0, 0.0, 0.0);
// 0 for none, 1 for linear and 2 for sRGB vertex colours.
uniform int vertex_colors = 0;
// Below this alpha nothing is drawn.
uniform float alpha_cut = 0.0;

#include "srgb.gdshaderinc"

vec3 vertex_albedo(vec3 color) {
	if (vertex_colors == 0) {
		return albedo.rgb;
	}
	return albedo.rgb * from_srgb(vertex_colors == 2 ? color : linear_to_srgb(color));
}

// Alpha is 0 or 1.
vec4 texture_albedo(vec2 uv) {
	uv = uv * uv_scale_and_offset.xy + uv_scale_and_offset.zw;
	vec4 color = texture(albedo_texture, uv);
	// Smaller mipmaps blur leaves below the cut, which would leave far trees bare.
	vec2 texels = fwidth(uv) * vec2(textureSize(albedo_texture, 0));
	float boost = 1.0 + 0.1 * clamp(log2(min(texels.x, texels.y) + 1e-3), 0.0, 5.0);
	return vec4(color.rgb, step(alpha_cut, color.a * albedo.a * boost));
}
