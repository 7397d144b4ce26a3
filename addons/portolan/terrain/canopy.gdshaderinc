// Where plants stand, and how they look from afar. `habitat.rs` places them by the same rules: see
// the tests in `shared_rules_plants.gd`. Include `biomes.gdshaderinc` first.

#include "../planet/srgb.gdshaderinc"

// Plants thin out between these many metres below the snow line.
const vec2 PORTOLAN_BELOW_SNOW = vec2(90.0, 260.0);

// For each biome, its crowns' sRGB colour with the share of the ground that they hide, and its cover.
uniform vec4 portolan_canopies[18];
uniform float portolan_covers[18];
// The ports near cameras: each one's scene x and z, and the inner and outer radius of its clearing.
uniform vec4 portolan_clearings[12];
uniform int portolan_clearing_count = 0;
// Those that the first table has no room for. Its length is part of the public API.
uniform vec4 portolan_more_clearings[36];
uniform int portolan_more_clearing_count = 0;

vec4 portolan_nearest_clearing(vec2 scene_xz) {
	vec4 nearest = vec4(1e7, 1e7, 1.0, 2.0);
	for (int i = 0; i < portolan_clearing_count; i++) {
		if (distance(scene_xz, portolan_clearings[i].xy) < distance(scene_xz, nearest.xy)) {
			nearest = portolan_clearings[i];
		}
	}
	for (int i = 0; i < portolan_more_clearing_count; i++) {
		if (distance(scene_xz, portolan_more_clearings[i].xy) < distance(scene_xz, nearest.xy)) {
			nearest = portolan_more_clearings[i];
		}
	}
	return nearest;
}

// How much of the ground is beach, `height` metres above the sea. Sand reaches higher up a slope.
float portolan_beach(float height, float slope) {
	const vec2 EDGE_METRES = vec2(1.1, 1.7);
	const float MOST_RISE_METRES = 1.2;
	return 1.0 - portolan_ramp(EDGE_METRES.x, EDGE_METRES.y, height - min(6.0 * slope, MOST_RISE_METRES));
}

// The colour of the plants at a scene position, and the share of the ground that they hide.
vec4 portolan_canopy(PortolanBiomes biomes, vec4 shares, vec3 position, float snow_line, vec4 clearing) {
	const float GLADE_EDGE = 0.07;
	vec2 place = (portolan_origin + position.xz) / portolan_cell_size;
	float openness = portolan_wobble(place, 2).x * 0.55 + portolan_wobble(place, 7).x * 0.3 + portolan_wobble(place, 23).x * 0.15;
	openness = smoothstep(-0.62, 0.62, openness);
	vec4 sum = vec4(0.0);
	for (int i = 0; i < 4; i++) {
		float threshold = portolan_covers[biomes.kinds[i]] * (1.0 + 2.0 * GLADE_EDGE) - GLADE_EDGE;
		vec4 canopy = portolan_canopies[biomes.kinds[i]];
		sum += vec4(canopy.rgb, 1.0) * canopy.a * shares[i] * smoothstep(-GLADE_EDGE, GLADE_EDGE, threshold - openness);
	}
	float fertility = portolan_ramp(PORTOLAN_BELOW_SNOW.x, PORTOLAN_BELOW_SNOW.y, snow_line - position.y) * portolan_ramp(clearing.z, clearing.w, distance(position.xz, clearing.xy));
	return vec4(from_srgb(sum.rgb / max(sum.a, 1e-5)), sum.a * fertility);
}
