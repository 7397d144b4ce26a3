// Places the rings of `ring_mesh.gd` around the eye. Each vertex stays on a fixed grid, so the
// surface does not swim, and odd ones slide onto the next ring's toward the edge, so it has no cracks.

// From a ring's middle to its edge, as in `ring_mesh.gd`: see `test_meshes_have_the_shaders_steps`.
const float RING_STEPS = 48.0;
// Metres.
const float FINEST_SPACING = 0.5;

float ring_distance(vec2 scene_xz, vec2 eye) {
	vec2 away = abs(scene_xz - eye);
	return max(away.x, away.y);
}

// `grid` has steps in x and z, and the ring in y.
vec2 ring_position(vec3 grid, vec2 eye) {
	float spacing = FINEST_SPACING * max(round(exp2(grid.y)), 1.0);
	vec2 hole = floor(eye / spacing + 0.5);
	vec2 middle = 2.0 * floor(eye / (2.0 * spacing) + 0.5);
	vec2 steps = clamp(hole + grid.xz, middle - RING_STEPS, middle + RING_STEPS);
	float morph = smoothstep(0.7, 0.96, ring_distance(steps * spacing, eye) / (spacing * RING_STEPS));
	return (steps - mod(steps, 2.0) * morph) * spacing;
}

// The most metres between vertices there. Rings that meet agree on it.
float ring_spacing(vec2 scene_xz, vec2 eye) {
	return ring_distance(scene_xz, eye) * 2.0 / RING_STEPS;
}
