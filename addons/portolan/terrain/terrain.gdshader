shader_type spatial;
render_mode world_vertex_coords;

#include "terrain_shape.gdshaderinc"

group_uniforms palette;
uniform vec3 grass : source_color = vec3(0.32, 0.42, 0.16);
uniform vec3 woods : source_color = vec3(0.13, 0.23, 0.1);
uniform vec3 heath : source_color = vec3(0.5, 0.48, 0.27);
uniform vec3 sand : source_color = vec3(0.8, 0.73, 0.55);
uniform vec3 rock : source_color = vec3(0.38, 0.35, 0.31);
uniform vec3 snow : source_color = vec3(0.93, 0.95, 0.98);
group_uniforms detail;
uniform sampler2D noise : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D bumps : filter_linear_mipmap_anisotropic, repeat_enable;
// Metres, at the equator.
uniform float snow_line = 2050.0;
group_uniforms;

uniform sampler2D portolan_field_ice : filter_linear, repeat_enable, hint_default_black;

void vertex() {
	vec3 position;
	vec4 texel;
	portolan_shape(VERTEX, MODEL_MATRIX, COLOR, INSTANCE_CUSTOM, position, texel);
	portolan_position = position;
	portolan_texel = texel;
	VERTEX = position - vec3(0.0, portolan_drop(position, MAIN_CAM_INV_VIEW_MATRIX[3].xyz), 0.0);
	NORMAL = portolan_normal(texel);
}

// From about -1 to 1.
float pattern(vec2 xz, float metres) {
	return (texture(noise, portolan_pattern_uv(xz, metres)).r - 0.5) * 3.0;
}

vec2 tilt(vec2 xz, float metres) {
	return (texture(bumps, portolan_pattern_uv(xz, metres)).xy * 2.0 - 1.0) * vec2(1.0, -1.0);
}

// Layers of rock, projected from the sides so that cliffs are not streaked.
float strata(vec3 position, vec3 normal, float metres) {
	vec2 uv = portolan_pattern_uv(position.xz, metres);
	float up = position.y * 2.2 / metres;
	float facing_x = normal.x * normal.x / (dot(normal.xz, normal.xz) + 1e-4);
	return (mix(texture(noise, vec2(uv.x, up)).r, texture(noise, vec2(uv.y, up)).r, facing_x) - 0.5) * 3.0;
}

void fragment() {
	vec3 at = portolan_position;
	vec3 normal = portolan_normal(portolan_texel);
	float broad = pattern(at.xz, 9100.0);
	float patches = pattern(at.xz, 1270.0);
	float fine = pattern(at.xz, 146.0);
	float grain = pattern(at.xz, 13.0);
	float slope = length(normal.xz) / normal.y;

	vec2 map_uv = portolan_map_uv(at.xz);
	float polar = abs(map_uv.y * 2.0 - 1.0);
	// 0 in warm lowland and 1 at the snow line.
	float cold = (at.y + 110.0 * patches + 35.0 * fine) / snow_line + 1.25 * polar * polar * polar + 0.04 * normal.z * sign(map_uv.y - 0.5);

	vec3 color = mix(grass, heath, smoothstep(-0.2, 1.2, broad + 0.4 * patches) * 0.7);
	float wooded = smoothstep(-0.12, 0.12, patches + 0.45 * fine - 0.5 * broad + 0.6 * slope - 0.3) * smoothstep(0.72, 0.5, cold);
	color = mix(color, heath, smoothstep(0.5, 0.85, cold));
	color = mix(color, woods * (1.0 + 0.35 * fine), wooded * smoothstep(3.0, 12.0, at.y) * 0.85);
	color *= 1.0 + 0.14 * fine + 0.14 * grain;

	float shore = at.y + 0.7 * fine + 0.15 * grain;
	color = mix(color, sand * (1.0 + 0.05 * grain), smoothstep(1.5, 0.9, shore - 5.0 * min(slope, 0.2)));

	float layers = strata(at, normal, 240.0) * 0.65 + strata(at, normal, 27.0) * 0.45;
	// Surf strips the soil off gentler slopes than weather does.
	float bare_from = mix(0.2, 1.08 - 0.5 * smoothstep(0.5, 1.0, cold), smoothstep(3.0, 14.0, shore + 4.0 * patches));
	float rocky = smoothstep(-0.07, 0.07, slope * (1.0 + 0.22 * fine + 0.16 * layers + 0.08 * grain) - bare_from);
	color = mix(color, rock * (1.0 + 0.42 * layers + 0.15 * patches), rocky);

	float frozen = texture(portolan_field_ice, map_uv).r + 0.1 * patches;
	float snowy = max(smoothstep(0.97, 1.02, cold), smoothstep(0.42, 0.5, frozen));
	snowy *= smoothstep(1.25, 0.95, slope + 0.3 * layers) * smoothstep(0.0, 0.6, at.y);
	color = mix(color, snow, snowy);

	float wet = smoothstep(0.5, 0.1, at.y);
	ALBEDO = color * (1.0 - 0.3 * wet);
	ROUGHNESS = 0.95;
	SPECULAR = 0.1;

	float craggy = mix(0.22 + 0.3 * wooded, 1.0, rocky) * (1.0 - 0.6 * snowy);
	normal.xz += (tilt(at.xz, 610.0) * min(slope, 0.8) + tilt(at.xz, 93.0) * 0.7 + tilt(at.xz, 11.0) * 0.6) * craggy * normal.y;
	NORMAL = normalize(mat3(VIEW_MATRIX) * normal);
}
