// Pack ice. Include `../water/water.gdshaderinc` and `waves.gdshaderinc` first.

group_uniforms colors;
uniform vec3 ice : source_color = vec3(0.88, 0.93, 0.99);
// Where floes have parted and frozen over again, and their feet under water.
uniform vec3 thin_ice : source_color = vec3(0.3, 0.52, 0.62);
group_uniforms;

// The share of the sea that is frozen where floes begin. Routes keep to less, by `weather.rs`: see
// `test_floes_lie_between_open_water_and_solid_ice`.
const float PORTOLAN_FIRST_FLOES = 0.5;
// The pattern repeats after this many floes.
const uint FLOES = 32u;
// Metres that a floe seems to stand out of the water.
const float FREEBOARD = 0.6;

struct Floe {
	// Metres from its edge, and below 0 outside it.
	float inside;
	// Its own number from 0 to 1.
	float lot;
	vec2 outward;
};

// The nearest of floes about `metres` across. They shrink to nothing as `looseness` goes from 0 to 1.
Floe floe_at(vec2 scene_xz, float metres, float looseness) {
	vec2 place = portolan_pattern_uv(scene_xz, metres * float(FLOES)) * float(FLOES);
	// The way from each of the two nearest middles, its length, and that floe's lot.
	vec4 first = vec4(9.0);
	vec4 second = first;
	for (int i = 0; i < 9; i++) {
		vec2 offset = vec2(float(i % 3), float(i / 3)) - 1.0;
		uvec2 cell = uvec2(mod(floor(place) + offset, float(FLOES)));
		uvec3 bits = uvec3(portolan_scramble(1u + cell.x + FLOES * cell.y)) >> uvec3(0u, 10u, 20u);
		vec3 lots = vec3(bits & uvec3(1023u)) / 1024.0;
		vec2 way = fract(place) - offset - lots.xy;
		vec4 found = vec4(way, length(way), lots.z);
		second = found.z < first.z ? first : found.z < second.z ? found : second;
		first = found.z < first.z ? found : first;
	}
	float edge = min((second.z - first.z) / 2.0, 0.45 - 0.5 * first.z);
	float shrunk = looseness * mix(first.w * first.w, 1.0, looseness * looseness) * 0.55;
	return Floe((edge - shrunk) * metres, first.w, first.xy / max(first.z, 1e-4));
}

// Its colour, and in alpha how much of a pixel it covers. Loose floes lie just off the solid edge.
// `view` is the way to the eye in scene space, and `pixel` the metres that one spans. `steps` is as
// for `portolan_pattern`.
vec4 portolan_pack_ice(vec2 scene_xz, vec4 steps, float cover, vec3 view, float pixel, out vec2 tilt) {
	float broad = portolan_pattern(scene_xz, steps, 2900.0);
	float drifts = portolan_pattern(scene_xz, steps, 190.0);
	float looseness = 1.0 - portolan_ramp(PORTOLAN_FIRST_FLOES, portolan_solid_ice, cover);
	vec2 bent = scene_xz + portolan_bump(scene_xz, steps, 710.0, vec2(0.0)) * 5.0 + portolan_bump(scene_xz, steps, 53.0, vec2(0.0)) * 0.5;
	Floe large = floe_at(bent, 61.0, min(1.25 * looseness + 0.2 * smoothstep(0.0, 0.7, broad), 1.0));
	Floe small = floe_at(bent, 7.0, mix(0.22 + 0.25 * drifts, 1.0, max(looseness * looseness, 1.0 - smoothstep(-45.0, 0.0, large.inside))));
	small.inside = min(small.inside, -large.inside - 0.6);
	Floe floe = large;
	if (large.inside < small.inside) {
		floe = small;
	}

	float blur = 0.04 + 0.35 * max(pixel, 0.0);
	float whole = smoothstep(-blur, blur, floe.inside - 0.12);
	float side = FREEBOARD * dot(floe.outward, view.xz) / max(view.y, 0.15);
	float top = smoothstep(-blur, blur, floe.inside - 0.12 - side) * whole;
	// Floes that press on each other pile up rubble.
	float rubble = 1.0 - smoothstep(0.0, 5.0, large.inside + 4.0 * drifts);
	tilt = portolan_bump(scene_xz, steps, 97.0, vec2(floe.lot)) * 0.22 + portolan_bump(scene_xz, steps, 11.0, vec2(0.0)) * (0.12 + 0.6 * rubble);

	// Snow drifts over the cracks of old ice.
	top = max(top, (1.0 - smoothstep(0.0, 0.03, looseness)) * (1.0 - smoothstep(-0.3, 0.1, broad + 0.5 * drifts)));
	vec3 snow = to_linear(ice) * (0.9 + 0.1 * floe.lot + 0.04 * broad);
	vec3 color = mix(to_linear(thin_ice), snow, mix(0.45 * whole, 0.55 + 0.45 * smoothstep(-0.9, 0.1, drifts + floe.lot - 0.5), top));
	float foot = 0.45 * smoothstep(-1.6, 0.0, floe.inside) * smoothstep(PORTOLAN_FIRST_FLOES, PORTOLAN_FIRST_FLOES + 0.01, cover);
	return vec4(color, max(max(whole, foot), 1.0 - smoothstep(0.0, 0.06, looseness)));
}

// The same, for use outside any branch.
vec4 pack_ice(vec2 scene_xz, float cover, vec3 view, float pixel, out vec2 tilt) {
	return portolan_pack_ice(scene_xz, vec4(dFdx(scene_xz), dFdy(scene_xz)), cover, view, pixel, tilt);
}
