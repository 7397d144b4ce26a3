// Lakes and rivers. Each shader that includes it picks a quality.

render_mode world_vertex_coords, depth_draw_always;

#include "water.gdshaderinc"

group_uniforms colors;
// The light that deep water scatters back.
uniform vec3 deep : source_color = vec3(0.03, 0.16, 0.21);
// The share of red, green and blue that a metre of water takes.
uniform vec3 absorption = vec3(0.55, 0.25, 0.25);
uniform vec3 ice : source_color = vec3(0.78, 0.87, 0.93);
group_uniforms;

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
	// Land shelters it from most of the wind.
	vec2 wind = portolan_weather.xy * 0.4;

	// Two copies of the pattern drift downstream in turn, so that it never stretches for long.
	float steepness = min(length(UV2), 0.3);
	vec2 drift = UV2 / (length(UV2) + 1e-4) * (5.0 + 30.0 * steepness);
	float phase = fract(portolan_weather.z / 4.0);
	vec2 first = xz - drift * phase;
	vec2 second = xz - drift * fract(phase + 0.5);
	float turn = abs(phase * 2.0 - 1.0);
	vec2 current = mix(bump(first, 19.0, vec2(0.0)), bump(second, 19.0, vec2(0.0)), turn) * min(length(UV2) * 200.0, 0.1 + steepness);
	float rapids = 2.4 * steepness * (1.0 + 0.4 * pattern(xz, 110.0));
	float foam = mix(foam_cover(first, rapids), foam_cover(second, rapids), turn);

	float frozen = smoothstep(0.0, 20.0, scene_position.y - texture(portolan_field_snow_line, portolan_map_uv(xz)).r);
	float ruffle = ruffle_of(length(wind), pattern(xz, 1900.0));
	float blur = smoothstep(0.05, 4.0, length(fwidth(xz)));
	vec2 tilt = current + (ripples(xz, wind) + far_ripples(xz) * 0.5 * blur) * ruffle;
	vec3 normal = water_normal(tilt * (1.0 - frozen), ruffle * blur, -portolan_ray(VERTEX, PROJECTION_MATRIX), VIEW_MATRIX);

	Water water = Water(to_linear(deep), absorption, 5.0 * (1.0 - dot(across, across)), 5.0 * afar);
	Look look = look_into(water, VERTEX, normal, SCREEN_UV, PROJECTION_MATRIX, INV_PROJECTION_MATRIX, VIEW_MATRIX);
	float cover = max(foam, frozen);
	ALBEDO = from_linear(mix(look.albedo, mix(vec3(FOAM_ALBEDO), to_linear(ice), frozen), cover));
	EMISSION = portolan_unexposed(from_linear(look.seen * (1.0 - cover)), EXPOSURE);
	ALPHA = max(look.alpha, frozen) * COLOR.a * mix(1.0, 1.0 - smoothstep(0.45, 0.95, length(across)), afar);
	// At its mouth a river gives way to the sea.
	ALPHA *= smoothstep(0.0, 0.6, scene_position.y);
	NORMAL = normal;
	ROUGHNESS = mix(water_roughness(ruffle * blur), 0.7, cover);
	SPECULAR = WATER_SPECULAR * portolan_gloss(VERTEX, INV_PROJECTION_MATRIX);
#ifdef PORTOLAN_REFLECTS
	RADIANCE = reflection(VERTEX, normal, PROJECTION_MATRIX, INV_PROJECTION_MATRIX, VIEW_MATRIX);
#endif
}
