// The mesh is that of PortolanGlobe.get_mesh.
shader_type spatial;

#include "../map_viewer/palette.gdshaderinc"
#include "../planet/guards.gdshaderinc"
#include "../planet/srgb.gdshaderinc"
#include "../planet/triplanar.gdshaderinc"

// Each has a pixel for each tile.
uniform sampler2D values : filter_nearest;
uniform sampler2D boundary_distance : filter_nearest;
uniform sampler2D marks : filter_nearest, hint_default_transparent;
uniform bool is_natural = true;
uniform bool is_of_land = true;
uniform bool fades = false;
uniform float grid = 0.3;
uniform float relief = 0.03;

varying vec3 place;
varying vec3 facing;
varying vec3 paint;
varying vec4 mark;

void vertex() {
	place = VERTEX;
	facing = NORMAL;
	int tile = int(max(UV.x, 0.0) + 0.5);
	int width = textureSize(values, 0).x;
	ivec2 pixel = ivec2(tile % width, tile / width);
	float value = texelFetch(values, pixel, 0).r;
	paint = stop_count > 0 ? color_of(value) : swatch(value);
	if (fades) {
		vec3 plain = mix(vec3(0.2, 0.27, 0.36), vec3(0.5, 0.5, 0.46), COLOR.a);
		paint = mix(paint, plain, smoothstep(1.0, 6.0, texelFetch(boundary_distance, pixel, 0).r));
	} else if (is_of_land && COLOR.a < 0.5) {
		paint = vec3(0.13, 0.2, 0.3);
	} else {
		paint *= mix(0.78, 1.0, COLOR.a);
	}
	paint = is_natural ? COLOR.rgb : paint;
	mark = texelFetch(marks, pixel, 0);
}

void fragment() {
	// Safe: it is on the ball.
	vec3 up = normalize(place);
	vec3 shares = shares_of(up);
	float is_land = step(0.5, COLOR.a);
	float is_ice = smoothstep(0.6, 0.85, COLOR.r) * (1.0 - is_land);
	float height = (length(place) - 1.0) / max(relief, 1e-4);
	float detail = is_natural ? 1.0 : 0.3;

	vec3 color = paint * (1.0 + detail * mottle(place * 5.0, shares) * mix(0.035, 0.1, is_land));
	float edge_pixels = (1.0 - UV.y) / max(fwidth(UV.y), 1e-6);
	float tile_pixels = 1.0 / max(fwidth(UV.y), 1e-6);
	float line = (1.0 - smoothstep(0.2, 1.1, edge_pixels)) * smoothstep(5.0, 14.0, tile_pixels);
	color = mix(color * (1.0 - grid * line), mark.rgb, mark.a * mix(0.75, 1.0, line));
	ALBEDO = from_srgb(color);

	float bumpiness = detail * mix(0.04 * is_ice, 0.12 + 1.5 * clamp(height, 0.0, 0.6), is_land);
	// Slopes are shaded as steeper than they are, or plains would show no valleys.
	vec3 normal = portolan_unit(facing + (facing - up) * is_land * detail + roughness_at(place * 4.0, shares) * bumpiness, up);
	NORMAL = portolan_unit(mat3(VIEW_MATRIX) * (mat3(MODEL_MATRIX) * normal), VIEW);
	float is_water = is_natural ? (1.0 - is_land) * (1.0 - is_ice) : 0.0;
	ROUGHNESS = mix(1.0, 0.36, is_water);
	SPECULAR = mix(0.0, 0.2, is_water);
	// A field has to be read on the night side too.
	EMISSION = portolan_unexposed(from_srgb(color) * as_tint(vec3(is_natural ? 0.5 * mark.a : 0.3)), EXPOSURE);
}
