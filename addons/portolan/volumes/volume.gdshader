// The mesh is that of PortolanVolumeChunk.get_mesh_arrays.
shader_type spatial;

#include "../planet/dither.gdshaderinc"
#include "../planet/planet.gdshaderinc"
#include "../planet/srgb.gdshaderinc"
#include "../planet/triplanar.gdshaderinc"

uniform vec3 light_rock : source_color = vec3(0.86, 0.71, 0.52);
uniform vec3 dark_rock : source_color = vec3(0.62, 0.42, 0.29);
uniform vec3 lush_grass : source_color = vec3(0.2, 0.34, 0.14);
uniform vec3 dry_grass : source_color = vec3(0.56, 0.55, 0.27);
// The share of the sky's light that is left deep in a cave.
uniform float cave_light : hint_range(0.0, 1.0) = 0.12;
// Metres from the camera at which it has dissolved, so that no chunk is seen to come or go.
uniform float reach = 0.0;

varying vec3 facing;
varying float range;

void vertex() {
	facing = NORMAL;
	vec3 at = (MODEL_MATRIX * vec4(VERTEX, 1.0)).xyz;
	vec3 eye = PORTOLAN_EYE;
	range = distance(at, eye);
	VERTEX.y -= portolan_drop(at, eye);
}

void fragment() {
	vec3 at = vec3(UV.x, UV2.x, UV.y);
	vec3 normal = portolan_unit(facing, vec3(0.0, 1.0, 0.0));
	vec3 shares = shares_of(normal);
	float broad = mottle(at * 2.0, shares);
	float fine = mottle(at * 23.0, shares);

	float strata = texture(noise, vec2(at.y * 5.0 + 0.012 * broad, at.x + at.z)).r * 2.6 - 0.8;
	vec3 rock = mix(dark_rock, light_rock, clamp(strata + 0.12 * fine, 0.0, 1.0));
	vec3 grass = mix(lush_grass, dry_grass, clamp(0.4 + 0.8 * broad + 0.3 * fine + 0.4 * mottle(at * 5.0, shares), 0.0, 1.0));
	// Dark patches of scrub.
	grass *= as_tint(vec3(1.0 - 0.35 * smoothstep(0.25, 0.7, mottle(at * 11.0, shares) - 0.3 * broad)));
	float is_grass = smoothstep(0.68, 0.76, normal.y + 0.08 * fine + 0.06 * broad) * smoothstep(0.45, 0.8, UV2.y + 0.15 * fine);
	ALBEDO = mix(rock, grass, is_grass) * as_tint(vec3(1.0 + 0.14 * mottle(at * 97.0, shares)));

	// Stretched, as beds of rock are.
	vec3 bump = roughness_at(at * vec3(7.0, 17.0, 7.0), shares) * 0.7 + roughness_at(at * 53.0, shares) * 0.45;
	NORMAL = portolan_unit(mat3(VIEW_MATRIX) * (normal + bump * mix(1.0, 0.3, is_grass)), VIEW);
	// Hollows get less of the sky than ridges, which gives shaded cliffs their shape.
	float exposure = clamp(0.85 + 0.5 * bump.y + 0.35 * normal.y + 0.2 * fine, 0.3, 1.0);
	AO = mix(cave_light, 1.0, UV2.y) * exposure;
	ROUGHNESS = 0.95;
	SPECULAR = 0.1;
	// Last, because the textures above need a pixel's neighbours.
	if (reach > 0.0 && portolan_ramp(0.88 * reach, reach, range) > dither(FRAGCOORD.xy)) {
		discard;
	}
}
