// What a plant's mesh and its impostor have to agree on.

#include "../planet/detail.gdshaderinc"
#include "../planet/dither.gdshaderinc"
#include "../planet/srgb.gdshaderinc"

// The change to an impostor takes this share of its distance.
const float CHANGE = 0.1;
// The share of light that leaves let through.
const float TRANSLUCENCY = 0.45;

uniform float mesh_distance = 180.0;
// Metres a second, eastward and southward.
uniform vec2 wind = vec2(5.0, 2.0);
// In z, the sea's clock. TIME would run on in a pause, and keep the editor drawing.
uniform vec3 portolan_weather;
// Only TIME gives motion vectors, and only if `vertex()` itself reads it.
#ifdef PORTOLAN_SWAYS_BY_TIME
#define PORTOLAN_SWAY_TIME TIME
// It falls to 0 in a pause, which brings the plants to rest.
uniform float portolan_stir = 1.0;
#else
#define PORTOLAN_SWAY_TIME portolan_weather.z
const float portolan_stir = 1.0;
#endif
uniform sampler2D noise : filter_linear_mipmap, repeat_enable;

struct Plant {
	// On the ground as it is drawn, with curvature.
	vec3 foot;
	// From the camera, but no less than from the viewers, around which plants are loaded.
	float away;
	// Random, from 0 to 1.
	float lot;
	// 0 as a mesh, and 1 as an impostor.
	float change;
	vec3 tint;
	// The seconds that it sways by. They are the sea's unless `vertex()` sets them.
	float time;
};

// Pass MODEL_MATRIX, INSTANCE_CUSTOM, the main camera's position and the height of the mesh.
Plant plant_at(mat4 model, vec4 steps, vec3 eye, float height) {
	Plant plant;
	plant.time = portolan_weather.z;
	plant.foot = portolan_drawn_foot(model[3].xyz, steps);
	plant.away = max(distance(model[3].xyz, eye), portolan_viewer_distance(model[3].xz));
	// Coarse ground may have dipped under the sea.
	plant.away += plant.foot.y < 0.0 ? 1e6 : 0.0;
	plant.foot.y -= portolan_drop(plant.foot, eye);
	plant.lot = fract(dot(model[2].xz, vec2(91.7, 57.3)));
	// `plant_renderer.gd` culls meshes by the same rule: see `test_meshes_are_culled_once_they_are_impostors`.
	float end = min(mesh_distance, 40.0 + 12.0 * height) * (1.0 - 0.15 * plant.lot);
	plant.change = clamp((plant.away - end) / (CHANGE * max(end, 0.0) + 1e-3) + 1.0, 0.0, 1.0);

	float patches = (textureLod(noise, portolan_pattern_uv(model[3].xz, 1130.0), 1.0).r - 0.5) * 3.0;
	float yellow = fract(plant.lot * 17.0) - 0.5;
	plant.tint = as_tint((0.78 + 0.44 * fract(plant.lot * 5.0)) * (1.0 + 0.25 * patches) * (1.0 + vec3(0.5, 0.12, -0.2) * yellow));
	return plant;
}

// What to add to a vertex of the plant, so that it suits the run for motion vectors too. Pass
// PORTOLAN_SHIFT, PORTOLAN_EYE and the main camera's position.
vec3 portolan_plant_offset(Plant plant, vec3 shift, vec3 eye, vec3 main_eye) {
	return vec3(0.0, portolan_drop(plant.foot, main_eye) - portolan_drop(plant.foot - shift, eye), 0.0) - shift;
}

// Whole turns an hour, because the clock starts again every hour.
float portolan_oscillation(float time, float turns_per_hour, float phase) {
	return sin(TAU * (turns_per_hour * time / 3600.0 + phase)) * portolan_stir;
}

// The same by the sea's clock.
float oscillation(float turns_per_hour, float phase) {
	return portolan_oscillation(portolan_weather.z, turns_per_hour, phase);
}

// How far the wind moves a point that is `share` of the way up a plant of `height` metres.
vec3 sway(Plant plant, float share, float height) {
	float gust = portolan_oscillation(plant.time, 410.0, dot(portolan_pattern_uv(plant.foot.xz, 128.0), vec2(1.0)));
	float swing = portolan_oscillation(plant.time, height > 4.0 ? 1130.0 : 2310.0, plant.lot);
	vec2 bend = wind * (0.5 + 0.3 * gust + 0.25 * swing) + vec2(-wind.y, wind.x) * 0.15 * portolan_oscillation(plant.time, 830.0, 3.0 * plant.lot);
	return vec3(bend.x, 0.0, bend.y) * 0.022 * sqrt(max(height, 0.0)) * share * max(share, 0.0);
}
