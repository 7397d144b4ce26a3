// ALBEDO is sRGB in the Compatibility renderer, and linear in the others.

#ifndef PORTOLAN_SRGB
#define PORTOLAN_SRGB

vec3 srgb_to_linear(vec3 color) {
	return mix(pow((max(color, 0.0) + 0.055) / 1.055, vec3(2.4)), color / 12.92, step(color, vec3(0.04045)));
}

vec3 linear_to_srgb(vec3 color) {
	return mix(1.055 * pow(max(color, 0.0), vec3(1.0 / 2.4)) - 0.055, color * 12.92, step(color, vec3(0.0031308)));
}

vec3 from_srgb(vec3 color) {
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	return color;
#else
	return srgb_to_linear(color);
#endif
}

vec3 from_linear(vec3 color) {
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	return linear_to_srgb(max(color, 0.0));
#else
	return color;
#endif
}

// For a `source_color` uniform or the screen.
vec3 to_linear(vec3 color) {
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	return srgb_to_linear(color);
#else
	return color;
#endif
}

// For EMISSION that a camera's exposure must not dim, such as what was read from the screen. Pass
// EXPOSURE. The Compatibility renderer dims none.
vec3 portolan_unexposed(vec3 emission, float exposure) {
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	return emission;
#else
	const float MOST_IN_HALF_FLOATS = 6e4;
	return min(emission * exposure, MOST_IN_HALF_FLOATS);
#endif
}

// A factor on linear light, as one on ALBEDO.
vec3 as_tint(vec3 factor) {
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	return pow(max(factor, 0.0), vec3(1.0 / 2.2));
#else
	return factor;
#endif
}

#endif
