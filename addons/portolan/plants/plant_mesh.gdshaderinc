// A near plant. Each shader that includes it picks a clock.

render_mode world_vertex_coords, cull_disabled, specular_disabled, diffuse_lambert;

#include "plant.gdshaderinc"
#include "../planet/albedo.gdshaderinc"

varying flat float change;
varying vec3 color;

void vertex() {
	float height = UV2.x * MODEL_MATRIX[1].y;
	vec3 main_eye = MAIN_CAM_INV_VIEW_MATRIX[3].xyz;
	vec3 shift = PORTOLAN_SHIFT;
	Plant plant = plant_at(portolan_shifted(MODEL_MATRIX, shift), INSTANCE_CUSTOM, main_eye, UV2.x);
	plant.time = PORTOLAN_SWAY_TIME;
	change = plant.change;
	color = vertex_albedo(COLOR.rgb) * plant.tint;
	vec3 own = VERTEX - MODEL_MATRIX[3].xyz;
	float flutter = portolan_oscillation(plant.time, 4870.0, dot(own, vec3(0.31, 0.17, 0.23))) * length(wind) * 0.004 * min(length(own.xz), 4.0);
	own += sway(plant, own.y / max(height, 0.01), height) + flutter * vec3(0.4, 1.0, 0.4);
	VERTEX = plant.foot + portolan_plant_offset(plant, shift, PORTOLAN_EYE, main_eye) + (change < 1.0 ? own : vec3(0.0));
}

void fragment() {
	vec4 texel = texture_albedo(UV);
	ALBEDO = color * texel.rgb;
	// It takes the pixels that the impostor leaves.
	ALPHA = texel.a * step(change, dither(FRAGCOORD.xy));
	ALPHA_SCISSOR_THRESHOLD = 0.5;
	// Leaves keep their crown's normal on both sides, and it faces the eye, as an impostor's has to.
	NORMAL = FRONT_FACING ? NORMAL : -NORMAL;
	NORMAL -= 2.0 * min(dot(NORMAL, VIEW), 0.0) * VIEW;
	ROUGHNESS = 1.0;
	BACKLIGHT = vec3(TRANSLUCENCY);
}
