shader_type spatial;
render_mode cull_disabled, specular_disabled, diffuse_lambert_wrap;

uniform vec3 canvas : source_color = vec3(0.9, 0.85, 0.73);
uniform vec3 dye : source_color = vec3(0.66, 0.17, 0.11);
// 0 furled, and 1 set.
uniform float hoist = 1.0;
// 0 slack, and 1 full of wind.
uniform float fill = 1.0;

void vertex() {
	bool is_pennant = COLOR.g > 0.5;
	float flap = sin(TIME * TAU * 1.1 - UV.x * 9.0 + UV.y * 3.0);
	if (is_pennant) {
		VERTEX.z += flap * UV.x * 0.4;
	} else {
		VERTEX.z = VERTEX.z * mix(0.25, 1.0, fill) + flap * UV.y * mix(0.2, 0.03, fill);
		VERTEX = mix(vec3(UV2, 0.0), VERTEX, mix(0.07, 1.0, hoist));
	}
}

// A compass rose, as on a portolan chart. `at` is from its middle, in its radii.
float rose(vec2 at) {
	float blur = fwidth(at.x) + fwidth(at.y) + 1e-6;
	vec2 straight = abs(at);
	vec2 slanted = abs(vec2(at.x + at.y, at.x - at.y));
	float points = min(max(straight.x, straight.y) + 3.6 * min(straight.x, straight.y), max(slanted.x, slanted.y) * 1.05 + 3.2 * min(slanted.x, slanted.y));
	float ring = abs(length(at) - 0.62) - 0.025;
	return max(smoothstep(-2.0 * blur, 2.0 * blur, 1.0 - points), smoothstep(-blur, blur, -ring)) * smoothstep(0.0, blur, length(at) - 0.07);
}

void fragment() {
	float panel = UV.x * 11.0;
	float seam = smoothstep(0.42, 0.5, abs(fract(panel) - 0.5)) * (1.0 - smoothstep(0.1, 0.4, fwidth(panel)));
	float hem = step(0.485, max(abs(UV.x - 0.5), abs(UV.y - 0.5)));
	vec3 cloth = canvas * (1.0 - 0.07 * fract(floor(panel) * 0.618) - 0.16 * max(seam, hem));
	ALBEDO = mix(cloth, dye, max(COLOR.g, COLOR.r * rose((UV - vec2(0.5, 0.52)) * vec2(3.7, 2.5))));
	ROUGHNESS = 1.0;
	BACKLIGHT = vec3(0.4, 0.36, 0.28);
}
