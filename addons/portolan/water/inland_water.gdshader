shader_type spatial;
render_mode world_vertex_coords, depth_draw_always;

#include "water.gdshaderinc"

uniform vec3 deep : source_color = vec3(0.03, 0.17, 0.24);
uniform vec3 shallow : source_color = vec3(0.1, 0.3, 0.3);
uniform vec3 ice : source_color = vec3(0.78, 0.87, 0.93);

uniform sampler2D portolan_field_snow_line : filter_linear, repeat_enable;

varying vec3 scene_position;
// From -1 to 1 across a river, and 0 on a lake.
varying vec2 across;
// 0 where the terrain has the detail to hold a river, and 1 where it has not.
varying float afar;

void vertex() {
	vec3 eye = MAIN_CAM_INV_VIEW_MATRIX[3].xyz;
	float cells = distance(VERTEX.xz, eye.xz) / portolan_cell_size;
	float is_river = step(1e-3, length(UV));
	across = UV / max(length(UV), 1e-3);
	afar = is_river * smoothstep(0.55, 1.1, cells);
	scene_position = VERTEX;
	// Far terrain is too coarse for a bed, so there the river is laid on top of it.
	VERTEX.y += afar * cells * portolan_cell_size * 0.0024 - portolan_drop(VERTEX, eye);
}

void fragment() {
	vec2 xz = scene_position.xz;
	float depth = mix(water_depth(SCREEN_UV, VERTEX, INV_PROJECTION_MATRIX, INV_VIEW_MATRIX), 3.0, afar);

	// Two copies of the pattern drift downstream in turn, so that it never stretches for long.
	float steepness = length(UV2);
	vec2 drift = UV2 / (steepness + 1e-4) * (5.0 + 30.0 * min(steepness, 0.3));
	float phase = fract(TIME / 4.0);
	vec2 first = xz - drift * phase;
	vec2 second = xz - drift * fract(phase + 0.5);
	float turn = abs(phase * 2.0 - 1.0);
	vec2 tilt = mix(ripples(first, 17.0, vec2(40.0, 20.0)), ripples(second, 17.0, vec2(40.0, 20.0)), turn);
	float churn = mix(texture(noise, portolan_pattern_uv(first, 43.0)).r, texture(noise, portolan_pattern_uv(second, 43.0)).r, turn);
	float foam = smoothstep(0.0, 0.45, churn - 0.85 + 1.7 * min(steepness, 0.3));

	float frozen = smoothstep(0.0, 20.0, scene_position.y - texture(portolan_field_snow_line, portolan_map_uv(xz)).r);
	ALBEDO = mix(mix(shallow, deep, 1.0 - exp(-depth / 4.0)), ice, max(foam, frozen));
	ALPHA = max(1.0 - exp(-depth / 0.7), frozen) * COLOR.a * mix(1.0, smoothstep(0.95, 0.45, length(across)), afar);
	// At its mouth a river gives way to the sea.
	ALPHA *= smoothstep(0.0, 0.6, scene_position.y);
	ROUGHNESS = mix(0.12, 0.7, max(foam, frozen));
	SPECULAR = 0.35;
	tilt = (tilt * (0.09 + min(steepness, 0.15)) + ripples(xz, 130.0, vec2(-9.0, 12.0)) * 0.04) * (1.0 - frozen);
	NORMAL = normalize(mat3(VIEW_MATRIX) * vec3(tilt.x, 1.0, tilt.y));
}
