// Lanes lie on the full-detail ground, and wear away before that gives way to the next level.
shader_type spatial;
render_mode world_vertex_coords;

#include "../planet/detail.gdshaderinc"
#include "../planet/srgb.gdshaderinc"

uniform vec3 earth : source_color = vec3(0.53, 0.46, 0.35);
uniform sampler2D noise : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D cracks : filter_linear_mipmap_anisotropic, repeat_enable;

varying vec2 scene_xz;
varying float width;

void vertex() {
	vec3 eye = PORTOLAN_EYE;
	scene_xz = VERTEX.xz;
	width = 1.0 - 1.5 * portolan_morph(portolan_viewer_distance(scene_xz), 0.0);
	VERTEX.y += 0.04 - portolan_drop(VERTEX, eye);
	// Toward the eye, so that creases in the ground between two vertices do not show through.
	VERTEX += portolan_unit(eye - VERTEX, vec3(0.0)) * min(0.025 * distance(eye, VERTEX), 1.2);
}

void fragment() {
	float wear = texture(noise, portolan_pattern_uv(scene_xz, 23.0)).r - 0.5;
	float grit = texture(noise, portolan_pattern_uv(scene_xz, 2.9)).r - 0.5;
	ALPHA = step(length(UV) + 1.1 * wear + 0.7 * grit, width);
	ALPHA_SCISSOR_THRESHOLD = 0.5;
	vec2 stones = texture(cracks, portolan_pattern_uv(scene_xz, 3.1)).xy * 2.0 - 1.0;
	ALBEDO = earth * as_tint(vec3(max(1.0 + 0.7 * wear + 0.6 * grit - 0.3 * length(stones), 0.0)));
	NORMAL = portolan_unit(NORMAL + mat3(VIEW_MATRIX) * vec3(stones.x, 0.0, -stones.y) * 0.3, NORMAL);
	ROUGHNESS = 0.95;
	SPECULAR = 0.1;
}
