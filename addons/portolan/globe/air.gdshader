// A shell around a globe of radius 1, which glows by how much air each ray goes through.
shader_type spatial;
render_mode blend_add, depth_draw_never, ambient_light_disabled, shadows_disabled, fog_disabled;

uniform vec4 air_color : source_color = vec4(0.35, 0.6, 1.0, 1.0);

// The air thins by e in this share of the radius.
const float SCALE_HEIGHT = 0.017;

// In view space, from the globe's middle toward where the ray is deepest in the air.
varying vec3 deepest;

void fragment() {
	vec3 middle = (VIEW_MATRIX * MODEL_MATRIX[3]).xyz;
	vec3 start = (VERTEX - middle) / max(length(MODEL_MATRIX[0].xyz), 1e-9);
	vec3 nearest = start - VIEW * dot(start, VIEW);
	float miss = length(nearest);
	float steepness = sqrt(max(1.0 - miss * miss, 0.0));
	// Safe: the two are at right angles, and their squares add up to 1 or more.
	deepest = normalize(nearest + VIEW * steepness);
	float thickness = miss < 1.0 ? 0.045 / (0.045 + steepness * steepness * 1.6) : exp((1.0 - miss) / SCALE_HEIGHT);
	ALBEDO = air_color.rgb;
	ALPHA = clamp(air_color.a * thickness * (1.0 - smoothstep(1.06, 1.098, miss)), 0.0, 1.0);
}

void light() {
	float sun = dot(deepest, LIGHT);
	vec3 dusk = mix(vec3(1.7, 0.75, 0.4), vec3(1.0), smoothstep(-0.15, 0.25, sun));
	DIFFUSE_LIGHT += LIGHT_COLOR / PI * dusk * smoothstep(-0.3, 0.55, sun);
}
