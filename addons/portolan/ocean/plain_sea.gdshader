shader_type spatial;
render_mode world_vertex_coords, depth_draw_always;

#include "../water/water.gdshaderinc"

uniform vec3 deep : source_color = vec3(0.02, 0.19, 0.3);
uniform vec3 shallow : source_color = vec3(0.08, 0.5, 0.52);
uniform vec3 ice : source_color = vec3(0.86, 0.91, 0.96);

uniform sampler2D portolan_field_ice : filter_linear, repeat_enable, hint_default_black;

varying vec2 scene_xz;

void vertex() {
	vec3 eye = MAIN_CAM_INV_VIEW_MATRIX[3].xyz;
	VERTEX = vec3(VERTEX.x + eye.x, 0.0, VERTEX.z + eye.z);
	scene_xz = VERTEX.xz;
	VERTEX.y -= portolan_drop(VERTEX, eye);
}

void fragment() {
	float depth = water_depth(SCREEN_UV, VERTEX, INV_PROJECTION_MATRIX, INV_VIEW_MATRIX);
	float floes = texture(noise, portolan_pattern_uv(scene_xz, 2900.0)).r + 0.3 * texture(noise, portolan_pattern_uv(scene_xz, 230.0)).r;
	float cover = texture(portolan_field_ice, portolan_map_uv(scene_xz)).r;
	float frozen = smoothstep(0.495, 0.505, cover + 2.0 * (floes - 0.65) * min(cover * 4.0, 1.0) * (1.05 - cover));

	// Thin ice shows where floes have parted and frozen over again.
	float leads = smoothstep(0.014, 0.004, abs(floes - 0.62)) * 0.8 + smoothstep(0.55, 0.3, floes) * 0.5;
	ALBEDO = mix(mix(shallow, deep, 1.0 - exp(-depth / 20.0)), mix(ice * (0.55 + 0.45 * floes), shallow * 0.5 + deep + 0.08, leads), frozen);
	ALPHA = max(1.0 - exp(-depth / 3.5), frozen);
	ROUGHNESS = mix(0.14 + 0.16 * smoothstep(0.0, 5000.0, length(VERTEX)), 0.8, frozen);
	SPECULAR = 0.3;
	vec2 tilt = ripples(scene_xz, 23.0, vec2(70.0, 30.0)) * 0.16 + ripples(scene_xz, 113.0, vec2(-20.0, 26.0)) * 0.13 + ripples(scene_xz, 830.0, vec2(5.0, -3.0)) * 0.05;
	tilt = mix(tilt, ripples(scene_xz, 170.0, vec2(0.0)) * 0.3 * (1.0 - leads), frozen);
	NORMAL = normalize(mat3(VIEW_MATRIX) * vec3(tilt.x, 1.0, tilt.y));
}
