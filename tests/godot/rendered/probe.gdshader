// Draws the ground's strongest biome in red, and its height in green and blue.
shader_type spatial;
render_mode world_vertex_coords, unshaded, fog_disabled;

#include "res://addons/portolan/terrain/terrain_shape.gdshaderinc"
#include "res://addons/portolan/terrain/biomes.gdshaderinc"

void vertex() {
	vec3 position;
	vec4 texel;
	portolan_shape(VERTEX, MODEL_MATRIX, COLOR, INSTANCE_CUSTOM, position, texel);
	portolan_position = position;
	VERTEX = position;
}

void fragment() {
	PortolanBiomes biomes = portolan_biomes(portolan_position);
	int strongest = 0;
	for (int i = 1; i < 4; i++) {
		strongest = biomes.claims[i] > biomes.claims[strongest] ? i : strongest;
	}
	float height = portolan_position.y + 4096.0;
	ALBEDO = vec3(float(biomes.kinds[strongest]) / 32.0, floor(height / 16.0) / 512.0, fract(height / 16.0));
}
