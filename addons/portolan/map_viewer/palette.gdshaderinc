// The colours of a style.

uniform sampler2D palette : filter_nearest;
// A measure's value at each colour of the palette. Classes have none.
uniform float stops[10];
uniform int stop_count = 0;

vec3 swatch(float index) {
	return texelFetch(palette, ivec2(int(index + 0.5), 0), 0).rgb;
}

vec3 color_of(float value) {
	vec3 color = swatch(0.0);
	for (int stop = 1; stop < stop_count; stop++) {
		float share = (value - stops[stop - 1]) / max(stops[stop] - stops[stop - 1], 1e-20);
		color = mix(color, swatch(float(stop)), clamp(share, 0.0, 1.0));
	}
	return color;
}
