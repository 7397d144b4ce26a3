// A field over shaded ground. TEXTURE holds heights: the whole map's, or one tile's.
// Not every GPU can filter 32-bit floats, so all is fetched and mixed here.
shader_type canvas_item;
render_mode unshaded;

#include "palette.gdshaderinc"

// The world position at the control's top left corner.
uniform vec2 corner;
// `metres_per_pixel` is above 0.
uniform float metres_per_pixel = 1.0;
// `map_size` is above 0.
uniform vec2 map_size = vec2(1.0);
// `cell_size` is above 0.
uniform float cell_size = 1.0;
uniform float ground_gain = 1.0;
uniform float shading = 1.0;

uniform sampler2D values : filter_nearest;
uniform vec4 channel;
uniform bool is_ground;
uniform bool is_natural;
uniform bool is_of_land;

uniform bool shows_cells;
uniform bool shows_lakes;
uniform bool shows_plates;
uniform sampler2D elevation : filter_nearest;
uniform sampler2D lakes : filter_nearest;
uniform sampler2D ice : filter_nearest;
uniform sampler2D snow_line : filter_nearest;
uniform sampler2D plates : filter_nearest;
uniform sampler2D pressure : filter_nearest;

varying vec2 pixel;

// `size` is above 0.
ivec2 wrapped(ivec2 texel, ivec2 size) {
	return ivec2(max(texel.x + 4 * size.x, 0) % size.x, clamp(texel.y, 0, size.y - 1));
}

vec4 weights_at(vec2 place) {
	vec2 within = fract(place);
	return vec4(1.0 - within.x, within.x, 1.0 - within.x, within.x) * vec4(1.0 - within.yy, within.yy);
}

// `place` counts the map's corners; a draft has fewer.
vec2 place_in(ivec2 size, vec2 place) {
	return (place + 0.5) * vec2(size) / map_size - 0.5;
}

vec4 quad_of(sampler2D image, vec2 place, vec4 mask) {
	ivec2 size = textureSize(image, 0);
	ivec2 first = ivec2(floor(place_in(size, place)));
	return vec4(
		dot(texelFetch(image, wrapped(first, size), 0), mask),
		dot(texelFetch(image, wrapped(first + ivec2(1, 0), size), 0), mask),
		dot(texelFetch(image, wrapped(first + ivec2(0, 1), size), 0), mask),
		dot(texelFetch(image, wrapped(first + ivec2(1, 1), size), 0), mask));
}

#define QUAD(image) quad_of(image, place, vec4(1.0, 0.0, 0.0, 0.0))
#define SMOOTH(image) dot(QUAD(image), weights_at(place_in(textureSize(image, 0), place)))

// Each corner's class gets the weight of all corners that share it, which rounds the borders.
vec4 support_for(vec4 classes, vec4 weights) {
	return vec4(
		dot(vec4(equal(classes, classes.xxxx)), weights), dot(vec4(equal(classes, classes.yyyy)), weights),
		dot(vec4(equal(classes, classes.zzzz)), weights), dot(vec4(equal(classes, classes.wwww)), weights));
}

float largest(vec4 four) {
	return max(max(four.x, four.y), max(four.z, four.w));
}

vec3 field_color(vec2 place) {
	vec4 quad = quad_of(values, place, channel);
	vec4 weights = weights_at(place_in(textureSize(values, 0), place)) + 1e-4;
	if (is_of_land) {
		weights *= step(0.0, QUAD(elevation)) + 1e-7;
	}
	weights /= max(dot(weights, vec4(1.0)), 1e-20);
	if (stop_count > 0) {
		return color_of(dot(quad, weights));
	}
	if (!is_natural) {
		vec4 support = support_for(quad, weights);
		weights = smoothstep(-0.6 * metres_per_pixel / cell_size - 1e-4, 0.0, support - largest(support)) * weights;
		weights /= max(dot(weights, vec4(1.0)), 1e-20);
	}
	return swatch(quad.x) * weights.x + swatch(quad.y) * weights.y + swatch(quad.z) * weights.z + swatch(quad.w) * weights.w;
}

vec3 sea_color(float height, vec2 place) {
	float depth = pow(clamp(-height / 2200.0, 0.0, 1.0), 0.4);
	vec3 shelf = mix(vec3(0.45, 0.74, 0.78), vec3(0.19, 0.46, 0.66), smoothstep(0.0, 0.42, depth));
	vec3 color = mix(shelf, vec3(0.07, 0.19, 0.38), smoothstep(0.3, 1.0, depth));
	if (!is_natural) {
		return mix(color, vec3(0.13, 0.2, 0.29), 0.75);
	}
	return mix(color, vec3(0.83, 0.9, 0.95), smoothstep(0.35, 0.8, SMOOTH(ice)));
}

vec3 with_cells(vec3 color, vec2 place) {
	float land = dot(step(0.0, QUAD(elevation)), vec4(1.0));
	vec3 kind = land > 3.5 ? vec3(0.35, 0.68, 0.3) : (land < 0.5 ? vec3(0.15, 0.36, 0.75) : vec3(1.0, 0.75, 0.2));
	float cell_pixels = cell_size / metres_per_pixel;
	vec2 to_edge = (0.5 - abs(fract(place) - 0.5)) * cell_pixels;
	float line = (1.0 - smoothstep(0.0, 1.0, min(to_edge.x, to_edge.y))) * smoothstep(5.0, 14.0, cell_pixels);
	return mix(color, kind, 0.5) * (1.0 - 0.5 * line);
}

vec3 with_plates(vec3 color, vec2 place) {
	float cell_pixels = cell_size / metres_per_pixel;
	float own = largest(support_for(QUAD(plates), weights_at(place)));
	float line = (1.0 - smoothstep(1.4, 2.6, (own - 0.5) * cell_pixels)) * (1.0 - smoothstep(0.97, 1.0, own));
	float closing = SMOOTH(pressure);
	vec3 kind = mix(vec3(0.98, 0.95, 0.8), closing > 0.0 ? vec3(0.9, 0.1, 0.08) : vec3(0.05, 0.4, 1.0), smoothstep(0.1, 0.5, abs(closing)));
	return mix(color, kind, line);
}

void vertex() {
	pixel = VERTEX;
}

#define HEIGHT(x, y) texelFetch(TEXTURE, wrapped(first + ivec2(x, y), size), 0).r

void fragment() {
	vec2 place = (corner + pixel * metres_per_pixel) / cell_size;
	place.x = mod(place.x, map_size.x);

	ivec2 size = textureSize(TEXTURE, 0);
	vec2 texel = UV * vec2(size) - 0.5;
	ivec2 first = ivec2(floor(texel));
	vec4 weights = weights_at(texel);
	vec4 quad = vec4(HEIGHT(0, 0), HEIGHT(1, 0), HEIGHT(0, 1), HEIGHT(1, 1));
	vec4 east = vec4(quad.y, HEIGHT(2, 0), quad.w, HEIGHT(2, 1)) - vec4(HEIGHT(-1, 0), quad.x, HEIGHT(-1, 1), quad.z);
	vec4 south = vec4(quad.zw, HEIGHT(0, 2), HEIGHT(1, 2)) - vec4(HEIGHT(0, -1), HEIGHT(1, -1), quad.xy);
	float height = dot(quad, weights);
	float spacing = max(metres_per_pixel * length(dFdx(pixel)) / max(length(dFdx(texel)), 1e-9), 1e-6);
	vec2 slope = vec2(dot(east, weights), dot(south, weights)) * ground_gain / (2.0 * spacing);

	vec3 color = is_ground ? color_of(height) : field_color(place);
	float relief = height < 0.0 ? 0.22 : 1.0;
	if (is_of_land && height < 0.0) {
		color = sea_color(height, place);
		relief *= is_natural ? 1.0 - smoothstep(0.35, 0.8, SMOOTH(ice)) : 0.5;
	} else if (is_natural) {
		color = mix(color, vec3(0.58, 0.52, 0.44), 0.75 * smoothstep(350.0, 1700.0, height));
		color = mix(color, vec3(0.94, 0.96, 0.98), smoothstep(-60.0, 60.0, height - SMOOTH(snow_line)));
	}
	float lake = shows_lakes ? largest(QUAD(lakes)) : 0.0;
	if (height >= 0.0 && height < lake && dot(step(0.01, QUAD(lakes)), weights_at(place)) > 0.08) {
		color = vec3(0.27, 0.56, 0.78);
		relief = 0.0;
	}

	// Coarse ground is gentler than fine, so it is exaggerated more.
	float lit = dot(slope, vec2(0.6, 0.8)) * 1.1 * pow(spacing * 128.0 / cell_size, 0.27);
	lit *= inversesqrt(1.0 + lit * lit) * shading * relief * (is_natural || is_ground ? 1.0 : 0.6);
	color = lit > 0.0 ? mix(color, vec3(1.0, 0.98, 0.88), 0.42 * lit) : color * (1.0 + lit * vec3(0.62, 0.58, 0.46));
	float coast = 1.0 - smoothstep(0.0, 1.0, abs(height) / max(fwidth(height), 1e-6));
	color *= 1.0 - coast * (is_natural ? 0.25 : 0.55);

	color = shows_cells ? with_cells(color, place) : color;
	COLOR = vec4(shows_plates ? with_plates(color, place) : color, 1.0);
}
