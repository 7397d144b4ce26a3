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
// How far the last origin shift moved the scene.
uniform vec3 portolan_last_shift;

// For motion vectors, Godot runs `vertex()` once more with the last frame's MODEL_MATRIX, VIEW_MATRIX
// and TIME, but with this frame's uniforms and MAIN_CAM_INV_VIEW_MATRIX. These two suit both runs.

// The camera's position, for `portolan_drop`.
#define PORTOLAN_EYE (IN_SHADOW_PASS ? MAIN_CAM_INV_VIEW_MATRIX[3].xyz : portolan_eye_of(VIEW_MATRIX))
// What takes a position of this run into the scene that the uniforms describe. It is 0 but in the
// run for the frame before an origin shift.
#define PORTOLAN_SHIFT portolan_shift_in(MAIN_CAM_INV_VIEW_MATRIX[3].xyz - PORTOLAN_EYE)

// INV_VIEW_MATRIX has it negated in a Godot of double precision.
vec3 portolan_eye_of(mat4 view) {
	return -(view[3].xyz * mat3(view));
}

// The part of the camera's move that was an origin shift.
vec3 portolan_shift_in(vec3 move) {
	return distance(move, portolan_last_shift) < length(move) ? portolan_last_shift : vec3(0.0);
}

mat4 portolan_shifted(mat4 model, vec3 shift) {
	return mat4(model[0], model[1], model[2], model[3] + vec4(shift, 0.0));
}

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
