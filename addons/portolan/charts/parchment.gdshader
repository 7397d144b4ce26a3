// The paper, and the colourist's washes on it.
shader_type canvas_item;
render_mode unshaded;

#include "blots.gdshaderinc"
#include "land.gdshaderinc"

// See PortolanChartLayout.get_land_image.
uniform sampler2D land : filter_linear, repeat_disable;

const vec3 PAPER = vec3(0.94, 0.88, 0.74);
const vec3 TINTS[5] = {vec3(0.62, 0.76, 0.48), vec3(0.95, 0.6, 0.58), vec3(1.0, 0.82, 0.36), vec3(0.97, 0.66, 0.4), vec3(0.74, 0.66, 0.8)};

void fragment() {
	vec4 survey = texture(land, pixel / size);
	ivec2 texel = ivec2(pixel / size * vec2(textureSize(land, 0)));
	int landmass = int(texelFetch(land, texel, 0).g * 255.0 + 0.5);
	float inland = pixels_inland(survey);
	float is_land = smoothstep(0.42, 0.58, survey.a);
	float brush = blots(pixel / 26.0);
	float known = smoothstep(0.35, 0.75, survey.b + (brush - 0.5) * 0.5 * survey.b * (1.0 - survey.b) * 4.0);

	// A band of strong colour along the coast, and a pale wash within.
	float band = 1.0 - smoothstep(5.0, 9.0, inland + (brush - 0.5) * 6.0);
	float wash = 0.13 + 0.36 * exp(-max(inland, 0.0) / 18.0) + 0.4 * band;
	vec3 on_land = mix(vec3(1.0), TINTS[max(landmass, 0) % 5], wash * (0.8 + 0.4 * brush));

	// The engraver's short level strokes, out from the shore.
	float offshore = max(-inland, 0.0);
	float stroke_length = 4.0 + 11.0 * blot(vec2(pixel.x / 40.0, floor(pixel.y / 3.0) * 5.0));
	float strokes = step(mod(floor(pixel.y) + 0.5, 3.0), 1.0) * (1.0 - smoothstep(0.3, 1.0, offshore / max(stroke_length, 1.0)));
	vec3 on_sea = mix(vec3(1.0), vec3(0.7, 0.86, 0.92), 0.14 + 0.5 * exp(-offshore / 15.0) * (0.7 + 0.6 * brush));
	on_sea *= 1.0 - 0.42 * strokes;

	COLOR = vec4(PAPER * mix(vec3(1.0), mix(on_sea, on_land, is_land), known), 1.0);
}
