// Covers the screen. Each pixel is one component of the displacement at a place on a grid: its
// high part in red and its low part in green.
shader_type spatial;
render_mode unshaded, fog_disabled, cull_disabled;

#include "res://addons/portolan/planet/planet.gdshaderinc"
#include "res://addons/portolan/ocean/waves.gdshaderinc"

uniform vec2 probe_corner;
uniform float probe_step;

void vertex() {
	// The innermost ring alone is enough.
	POSITION = vec4(VERTEX.xz * float(MODEL_MATRIX[3].y < 0.5), 0.5, 1.0);
}

void fragment() {
	ivec2 pixel = ivec2(abs(FRAGCOORD.xy));
	vec3 moved = portolan_displacement(probe_corner + vec2(ivec2(pixel.x / 3, pixel.y)) * probe_step, 0.0);
	float metres = dot(moved, vec3(equal(ivec3(pixel.x % 3), ivec3(0, 1, 2)))) + 32.0;
	ALBEDO = vec3(floor(metres * 4.0) / 256.0, fract(metres * 4.0), 0.0);
}
