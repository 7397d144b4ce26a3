shader_type spatial;
render_mode world_vertex_coords, depth_draw_always;

#include "../planet/planet.gdshaderinc"

uniform vec3 deep : source_color = vec3(0.02, 0.19, 0.3);
uniform vec3 shallow : source_color = vec3(0.08, 0.5, 0.52);
uniform vec3 ice : source_color = vec3(0.86, 0.91, 0.96);
uniform sampler2D noise : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D bumps : filter_linear_mipmap_anisotropic, repeat_enable;

uniform sampler2D portolan_field_ice : filter_linear, repeat_enable, hint_default_black;
uniform sampler2D depth_texture : hint_depth_texture, filter_nearest;

varying vec2 scene_xz;

void vertex() {
	vec3 eye = MAIN_CAM_INV_VIEW_MATRIX[3].xyz;
	VERTEX = vec3(VERTEX.x + eye.x, 0.0, VERTEX.z + eye.z);
	scene_xz = VERTEX.xz;
	VERTEX.y -= portolan_drop(VERTEX, eye);
}

vec2 ripples(float metres, vec2 turns_per_hour) {
	// Whole turns, because TIME starts again every hour.
	return texture(bumps, portolan_pattern_uv(scene_xz, metres) + turns_per_hour * TIME / 3600.0).xy * 2.0 - 1.0;
}

void fragment() {
	vec3 device = vec3(SCREEN_UV * 2.0 - 1.0, texture(depth_texture, SCREEN_UV).r);
	bool is_bottomless = device.z == 0.0;
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	device.z = device.z * 2.0 - 1.0;
#endif
	vec4 bed = INV_PROJECTION_MATRIX * vec4(device, 1.0);
	float path = max(length(bed.xyz / bed.w) - length(VERTEX), 0.0);
	float depth = is_bottomless ? 1e4 : path * (0.04 + abs((mat3(INV_VIEW_MATRIX) * VIEW).y));

	float floes = texture(noise, portolan_pattern_uv(scene_xz, 2900.0)).r + 0.3 * texture(noise, portolan_pattern_uv(scene_xz, 230.0)).r;
	float frozen = smoothstep(0.495, 0.505, texture(portolan_field_ice, portolan_map_uv(scene_xz)).r + 0.9 * abs(floes - 0.65));

	ALBEDO = mix(mix(shallow, deep, 1.0 - exp(-depth / 20.0)), ice * (0.7 + 0.4 * floes), frozen);
	ALPHA = max(1.0 - exp(-depth / 3.5), frozen);
	ROUGHNESS = mix(0.14 + 0.16 * smoothstep(0.0, 5000.0, length(VERTEX)), 0.8, frozen);
	SPECULAR = 0.3;
	vec2 tilt = ripples(23.0, vec2(70.0, 30.0)) * 0.16 + ripples(113.0, vec2(-20.0, 26.0)) * 0.13 + ripples(830.0, vec2(5.0, -3.0)) * 0.05;
	NORMAL = normalize(mat3(VIEW_MATRIX) * vec3(tilt.x, 1.0 + 9.0 * frozen, tilt.y));
}
