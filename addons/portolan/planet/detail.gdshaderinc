// The terrain's levels of detail, for the ground itself and for what stands on it.

#include "planet.gdshaderinc"

uniform vec3 portolan_viewers[8];
// The number of viewers in it, and the furthest that any of them sees.
uniform vec2 portolan_viewer_reach;
// Those that the first table has no room for. Its length is part of the public API.
uniform vec3 portolan_more_viewers[8];
uniform int portolan_more_viewer_count = 0;

float portolan_viewer_distance(vec2 scene_xz) {
	float nearest = 1e9;
	for (int i = 0; i < int(portolan_viewer_reach.x); i++) {
		nearest = min(nearest, distance(scene_xz, portolan_viewers[i].xz));
	}
	for (int i = 0; i < portolan_more_viewer_count; i++) {
		nearest = min(nearest, distance(scene_xz, portolan_more_viewers[i].xz));
	}
	return nearest;
}

// 0 within most of a level's range, and 1 at its end. Level 0 reaches one cell, and each next
// level twice as far, as in `patches.rs`: see `test_morph_ends_where_levels_meet`.
float portolan_morph(float viewer_distance, float level) {
	return smoothstep(0.7, 0.99, viewer_distance * exp2(-level) / portolan_cell_size);
}

// Where a thing that stands at `foot` meets the ground as it is drawn, before curvature. `steps` is
// its INSTANCE_CUSTOM: how much higher than the one before each coarser level is, by `ground.rs`. See
// `test_plants_stand_on_the_ground_as_it_is_drawn_at_every_level`.
vec3 portolan_drawn_foot(vec3 foot, vec4 steps) {
	float away = portolan_viewer_distance(foot.xz);
	vec4 morphs = vec4(portolan_morph(away, 0.0), portolan_morph(away, 1.0), portolan_morph(away, 2.0), portolan_morph(away, 3.0));
	return foot + vec3(0.0, dot(steps, morphs), 0.0);
}
