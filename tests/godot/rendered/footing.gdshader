// Draws the height of a foot as `probe.gdshader` draws that of the ground.
shader_type spatial;
render_mode world_vertex_coords, unshaded, fog_disabled, depth_test_disabled;

#include "res://addons/portolan/planet/detail.gdshaderinc"

varying flat float height;

void vertex() {
	height = portolan_drawn_foot(MODEL_MATRIX[3].xyz, INSTANCE_CUSTOM).y + 4096.0;
}

void fragment() {
	ALBEDO = vec3(1.0, floor(height / 16.0) / 512.0, fract(height / 16.0));
}
