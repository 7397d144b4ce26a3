// What a shader needs to sit on the planet. A PortolanMaterialLink fills in the uniforms.

#include "guards.gdshaderinc"

// Metres within which nothing sinks, so that things with ordinary materials still meet the ground.
const float PORTOLAN_FLAT_DISTANCE = 400.0;

// Metres of sinking for each squared metre of distance.
uniform float portolan_sink = 0.0;
// The world position of the scene's zero, and its place within its cell.
uniform vec2 portolan_origin;
uniform vec2 portolan_origin_in_cell;
// In corners. `portolan_map_size` is above 0.
uniform vec2 portolan_map_size = vec2(512.0, 256.0);
// Metres. `portolan_cell_size` is above 0.
uniform float portolan_cell_size = 1024.0;

// How far to lower a scene position that is seen from `eye`. `horizon.rs` works out what that hides:
// see `test_drop_hides_what_is_below_the_horizon`.
float portolan_drop(vec3 position, vec3 eye) {
	float beyond = max(distance(position.xz, eye.xz) - PORTOLAN_FLAT_DISTANCE, 0.0);
	return beyond * beyond * portolan_sink;
}

// Texture coordinates in an image of a field, for a repeating sampler.
vec2 portolan_map_uv(vec2 scene_xz) {
	vec2 corner = (portolan_origin + scene_xz) / portolan_cell_size;
	corner.y = clamp(corner.y, 0.0, portolan_map_size.y - 1.0);
	return (corner + 0.5) / portolan_map_size;
}

// Coordinates for a texture that repeats about every `metres`. They stay put when the origin
// shifts, and have no seam at the wrap. `metres` is above 0.
vec2 portolan_pattern_uv(vec2 scene_xz, float metres) {
	if (metres * 4.0 < portolan_cell_size) {
		return (portolan_origin_in_cell + scene_xz) * (round(portolan_cell_size / metres) / portolan_cell_size);
	}
	float lap = portolan_map_size.x * portolan_cell_size;
	return (portolan_origin + scene_xz) * (max(round(lap / metres), 1.0) / lap);
}

uint portolan_scramble(uint bits) {
	bits *= 0x7feb352du;
	bits = (bits ^ (bits >> 15u)) * 0x846ca68bu;
	return bits ^ (bits >> 16u);
}
