// A user's shader, which follows the waves and the planet.
shader_type spatial;
render_mode world_vertex_coords;
#include "res://addons/portolan/planet/planet.gdshaderinc"
#include "res://addons/portolan/ocean/waves.gdshaderinc"

uniform float bobbing = 1.0;

void vertex() {
	VERTEX += portolan_displacement(VERTEX.xz, 1.0) * bobbing;
	VERTEX.y -= portolan_drop(VERTEX, MAIN_CAM_INV_VIEW_MATRIX[3].xyz);
}
