// What the sea, lakes and rivers share. Colours in here are linear.

#include "../planet/planet.gdshaderinc"
#include "../planet/patterns.gdshaderinc"
#include "../planet/srgb.gdshaderinc"

// Water reflects 2% of the light that meets it head on.
const float WATER_SPECULAR = 0.36;
const float FOAM_ALBEDO = 0.8;
// Seconds that a layer of ripples lasts. It divides the hour after which time starts again.
const float RIPPLE_LIFE = 8.0;

// The wind in x and z, and the sea's time within the hour.
uniform vec3 portolan_weather = vec3(5.0, 2.0, 0.0);
uniform sampler2D foam_cells : filter_linear_mipmap_anisotropic, repeat_enable;

#include "optics.gdshaderinc"

// The slope of the ripples that a wind raises. Gusts darken some patches and leave others glassy.
float ruffle_of(float wind_speed, float patches) {
	return 0.012 + 0.085 * sqrt(max(wind_speed * (1.0 + 0.5 * patches) + 1.2 * patches - 0.8, 0.0));
}

// Four layers drift downwind in turn, each somewhere new when it has faded out. The squares of
// their weights add up to 1, so the strength never changes.
vec2 ripples(vec2 scene_xz, vec2 wind) {
	vec2 drift = wind / (length(wind) + 1.0) * 0.7 * RIPPLE_LIFE;
	vec2 sum = vec2(0.0);
	for (int i = 0; i < 4; i++) {
		float cycles = portolan_weather.z / RIPPLE_LIFE + float(i) / 4.0;
		float age = fract(cycles);
		vec2 place = fract(floor(mod(cycles, 3600.0 / RIPPLE_LIFE)) * vec2(0.7549, 0.5698));
		vec2 way = drift + vec2(-drift.y, drift.x) * (float(i % 2) - 0.5);
		sum += bump(scene_xz - way * age, 9.0 + 2.3 * float(i), place) * sin(PI * age);
	}
	return sum * sqrt(0.5);
}

// They stand in for waves that are too far to be told apart. The shifts are whole turns an hour.
vec2 far_ripples(vec2 scene_xz) {
	float hours = portolan_weather.z / 3600.0;
	return bump(scene_xz, 97.0, vec2(47.0, 19.0) * hours) * 0.6 + bump(scene_xz, 431.0, vec2(-9.0, 14.0) * hours) * 0.4;
}

// In view space. Of slopes too small to draw, those that face the eye hide the others, so the
// normal leans that way by the `unseen` slope.
vec3 water_normal(vec2 tilt, float unseen, vec3 view, mat4 view_matrix) {
	vec3 normal = normalize(mat3(view_matrix) * vec3(tilt.x, 1.0, tilt.y));
	float facing = dot(normal, view);
	float least = 0.015 + 0.55 * unseen;
	return portolan_unit(normal + view * (0.5 * (facing + length(vec2(facing, 2.0 * least))) - facing), view);
}

float water_roughness(float unseen) {
	return 0.07 + 0.42 * sqrt(clamp(unseen, 0.0, 0.4));
}

// The share of a pixel that foam covers. A little of it is lace along the edges of cells.
float foam_cover(vec2 scene_xz, float amount) {
	float cells = texture(foam_cells, portolan_pattern_uv(scene_xz, 7.3)).r * 0.4;
	cells += texture(foam_cells, portolan_pattern_uv(scene_xz, 23.0)).r * 0.6 + texture(foam_cells, portolan_pattern_uv(scene_xz, 89.0)).r * 0.3;
	cells += (texture(foam_cells, portolan_pattern_uv(scene_xz, 1.9)).r - 0.4) * 0.3;
	float blur = 0.11 + 0.15 * smoothstep(0.2, 3.0, length(fwidth(scene_xz)));
	return smoothstep(-blur, 1.6 * blur, cells - 0.78 + 0.62 * min(amount, 1.0)) * smoothstep(0.0, 0.25, amount);
}
