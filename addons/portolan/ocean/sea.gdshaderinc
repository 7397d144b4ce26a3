// The whole sea. Each shader that includes it picks a quality.

render_mode world_vertex_coords, depth_draw_always, cull_disabled;

#include "../water/water.gdshaderinc"
#include "waves.gdshaderinc"
#include "rings.gdshaderinc"
#include "foam.gdshaderinc"
#include "ice.gdshaderinc"

group_uniforms colors;
// The light that deep water scatters back, in the troughs and through the crests.
uniform vec3 deep : source_color = vec3(0.015, 0.135, 0.235);
uniform vec3 crests : source_color = vec3(0.03, 0.3, 0.33);
// The share of red, green and blue that a metre of water takes.
uniform vec3 absorption = vec3(0.3, 0.058, 0.04);
group_uniforms;

// Near edits, a finer square of the ground than the waves feel.
uniform highp sampler2D portolan_fine_bed : filter_nearest, repeat_disable;
uniform vec3 portolan_fine_square = vec3(1e9, 1e9, 1.0);

// Where this water rests, and how far above that it is.
varying vec2 rest;
varying float lift;

void vertex() {
	vec3 eye = MAIN_CAM_INV_VIEW_MATRIX[3].xyz;
	// An orthographic camera sees as much detail where it looks as beneath itself.
	const float LEAST_SLANT = 0.2;
	vec3 back = MAIN_CAM_INV_VIEW_MATRIX[2].xyz;
	vec2 middle = eye.xz - (portolan_is_orthographic(PROJECTION_MATRIX) ? back.xz * eye.y / max(back.y, LEAST_SLANT) : vec2(0.0));
	rest = ring_position(round(VERTEX), middle);
	VERTEX = vec3(rest.x, 0.0, rest.y) + portolan_displacement(rest, ring_spacing(rest, middle));
	lift = VERTEX.y;
	VERTEX.y -= portolan_drop(VERTEX, eye);
	NORMAL = vec3(0.0, 1.0, 0.0);
}

// So that surf and shallows follow the shore of a ditch or a mole.
float finer_depth(vec2 scene_xz, float depth) {
	vec2 texel = portolan_bed_texel(portolan_fine_square, scene_xz);
	float share = portolan_bed_share(texel);
	if (share > 0.0) {
		return mix(depth, -portolan_read_bed(portolan_fine_bed, texel), share);
	}
	return depth;
}

// A square's share of a place, and how much of the water there lies in dug land.
vec2 dug_in(sampler2D bed, vec3 square, vec2 scene_xz) {
	vec2 texel = portolan_bed_texel(square, scene_xz);
	float share = portolan_bed_share(texel);
	if (share <= 0.0) {
		return vec2(0.0);
	}
	ivec2 at = ivec2(texel);
	vec2 north = vec2(texelFetch(bed, at, 0).g, texelFetch(bed, at + ivec2(1, 0), 0).g);
	vec2 south = vec2(texelFetch(bed, at + ivec2(0, 1), 0).g, texelFetch(bed, at + ivec2(1, 1), 0).g);
	vec2 between = mix(north, south, fract(texel.y));
	return vec2(share, mix(between.x, between.y, fract(texel.x)));
}

// No breakers reach a pond or a canal.
float dug(vec2 scene_xz) {
	vec2 near = dug_in(portolan_near_bed, portolan_near_square, scene_xz);
	vec2 fine = dug_in(portolan_fine_bed, portolan_fine_square, scene_xz);
	return mix(near.x * near.y, fine.y, fine.x);
}

void fragment() {
	vec2 wind = portolan_weather.xy;
	float depth = portolan_sea_depth(rest);
	float ice_cover = portolan_ice_cover(rest);
	float patches = pattern(rest, 610.0) * 0.6 + pattern(rest, 3700.0) * 0.5;
	vec4 steps = vec4(dFdx(rest), dFdy(rest));
	PortolanSwell swell = portolan_swell(rest, steps.xy * PIXELS_PER_SAMPLE, steps.zw * PIXELS_PER_SAMPLE, portolan_orbits(depth, ice_cover));
	vec3 trail = wake(rest);
	depth = finer_depth(rest, depth);

	float ruffle = ruffle_of(length(wind), patches);
	vec2 tilt = swell.tilt + trail.xy + ripples(rest, wind) * ruffle + far_ripples(rest) * ruffle * swell.lost;
	float pixel = length(fwidth(rest));
	float unseen = ruffle * (0.3 * smoothstep(0.02, 0.4, pixel) + 0.7 * swell.lost);
	vec3 view = -portolan_ray(VERTEX, PROJECTION_MATRIX);
	vec3 normal = water_normal(tilt, unseen, view, VIEW_MATRIX);

	float height = lift / max(portolan_wave_height, 0.3);
	vec3 body = mix(to_linear(deep), to_linear(crests), smoothstep(-0.1, 1.0, height + 0.15 * swell.crest.x) * 0.7);
	Water water = Water(body, absorption, max(depth + lift, 0.0), 0.0);
	Look look = look_into(water, VERTEX, normal, SCREEN_UV, PROJECTION_MATRIX, INV_PROJECTION_MATRIX, VIEW_MATRIX);

	float amount = max(whitecaps(swell, length(wind), patches), streaks(rest, wind));
	float breakers = surf(depth, patches, pattern(rest, 73.0));
	float exposed = 1.0;
	if (breakers > 0.0) {
		exposed -= dug(rest);
	}
	amount = max(max(amount, breakers) * exposed, trail.z);
	// Around whatever stands in the water.
	amount = max(amount, (1.0 - smoothstep(0.0, 0.5, look.depth)) * (0.3 + ruffle) * exposed * (1.0 - smoothstep(100.0, 400.0, length(VERTEX))));
	// Bubbles under the foam lighten the water.
	look.albedo += (to_linear(crests) * 1.2 + 0.04) * amount;
	vec4 cover = vec4(vec3(FOAM_ALBEDO), foam_cover(rest, amount));
	if (ice_cover > PORTOLAN_FIRST_FLOES) {
		vec4 floe = portolan_pack_ice(rest, steps, ice_cover, mat3(INV_VIEW_MATRIX) * view, pixel, tilt);
		cover = vec4(mix(floe.rgb, cover.rgb, cover.a * (1.0 - floe.a)), max(cover.a, floe.a));
		normal = portolan_unit(mix(normal, normalize(mat3(VIEW_MATRIX) * vec3(tilt.x, 1.0, tilt.y)), floe.a), normal);
	}

	ALBEDO = from_linear(mix(look.albedo, cover.rgb, cover.a));
	EMISSION = portolan_unexposed(from_linear(look.seen * (1.0 - cover.a)), EXPOSURE);
	ALPHA = max(look.alpha, cover.a * smoothstep(0.0, 0.06, look.depth));
	NORMAL = normal;
	ROUGHNESS = mix(water_roughness(unseen), 0.8, cover.a);
	SPECULAR = WATER_SPECULAR * (1.0 - 0.6 * cover.a) * portolan_gloss(VERTEX, INV_PROJECTION_MATRIX);
#ifdef PORTOLAN_REFLECTS
	RADIANCE = reflection(VERTEX, normal, PROJECTION_MATRIX, INV_PROJECTION_MATRIX, VIEW_MATRIX);
	// A rough sea breaks reflections up.
	RADIANCE.a *= mix(1.0, 0.45, smoothstep(0.1, 0.35, ruffle));
#endif
}
