// How painted surfaces look. Rock and sand are the terrain's own, so they are not here. These run only
// where something is painted, so they take the pixel's size and ask for no derivatives.

uniform sampler2DArray portolan_surface_albedos : source_color, filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2DArray portolan_surface_normals : filter_linear_mipmap_anisotropic, repeat_enable;
// For each of the renderer's surfaces: its linear colour and its roughness, and the metres of one repeat.
uniform vec4 portolan_surface_looks[6];
uniform float portolan_surface_sizes[6];
uniform int portolan_surface_count = 0;

struct Coat {
	vec3 color;
	// The normal's lean in x and z.
	vec2 tilt;
	float roughness;
};

// How far the scene position moves from one pixel to the next.
struct Pixel {
	vec2 across;
	vec2 down;
};

Coat mix_coats(Coat under, Coat over, float share) {
	return Coat(mix(under.color, over.color, share), mix(under.tilt, over.tilt, share), mix(under.roughness, over.roughness, share));
}

// The nearest of some stones that are `metres` apart: the way from its middle, its lot from 0 to 1, and
// how far it is to the next stone's edge. Lengths count stones.
vec4 nearest_stone(vec2 scene_xz, float metres, float disorder) {
	// They repeat within a cell, as `portolan_pattern_uv` does.
	const float REPEAT = 64.0;
	vec2 place = fract(portolan_pattern_uv(scene_xz, metres * REPEAT)) * REPEAT;
	vec2 nearest = vec2(9.0);
	vec3 stone = vec3(0.0);
	for (int i = 0; i < 9; i++) {
		vec2 cell = floor(place) + vec2(float(i % 3 - 1), float(i / 3 - 1));
		uvec2 wrapped = uvec2(cell + REPEAT) % uvec2(uint(REPEAT));
		uint bits = portolan_scramble(wrapped.x + 97u * wrapped.y + 1u);
		vec3 random = vec3((uvec3(bits) >> uvec3(0u, 10u, 20u)) & uvec3(1023u)) / 1023.0;
		vec2 way = place - cell - 0.5 - (random.xy - 0.5) * disorder;
		float away = length(way);
		stone = away < nearest.x ? vec3(way, random.z) : stone;
		nearest = vec2(min(away, nearest.x), min(max(away, nearest.x), nearest.y));
	}
	return vec4(stone, nearest.y - nearest.x);
}

// 1 while stones that are `metres` apart can be told apart, and 0 once they cannot.
// `metres` is above 0.
float resolved(Pixel pixel, float metres) {
	return 1.0 - smoothstep(0.12, 0.7, max(length(pixel.across), length(pixel.down)) / metres);
}

// From near by, paint ends at a ragged edge where it would otherwise be a blur. `fray` is noise
// around 0. Rock and sand then count among what the other surfaces leave, since those lie on them.
PortolanMarks frayed(PortolanMarks marks, Pixel pixel, float fray) {
	float coats = marks.surfaces.x + marks.surfaces.w + dot(marks.custom, vec4(1.0)) + marks.more_custom.x + marks.more_custom.y;
	float total = coats + marks.surfaces.y + marks.surfaces.z;
	float ragged = smoothstep(0.38, 0.62, total + total * (1.0 - total) * fray);
	float gain = mix(1.0, ragged / max(total, 1e-3), 0.85 * resolved(pixel, 2.0));
	marks.surfaces *= gain;
	marks.custom *= gain;
	marks.more_custom *= gain;
	marks.surfaces.yz = min(marks.surfaces.yz / max(1.0 - coats * gain, 1e-3), 1.0);
	return marks;
}

Coat dirt_coat(vec2 scene_xz, Pixel pixel, float clumps, float grain) {
	const float PEBBLE_METRES = 0.16;
	Coat coat = Coat(to_linear(dirt) * (1.0 + 0.22 * clumps + 0.3 * grain), vec2(0.0), 0.95);
	float sharpness = resolved(pixel, PEBBLE_METRES);
	if (sharpness > 0.0) {
		vec4 stone = nearest_stone(scene_xz, PEBBLE_METRES, 0.6);
		float radius = 0.06 + 1.5 * (stone.z - 0.8 + 0.1 * clumps);
		float pebble = (1.0 - smoothstep(-0.04, 0.04, length(stone.xy) - radius)) * sharpness;
		coat = mix_coats(coat, Coat(to_linear(paving) * (0.5 + 0.7 * fract(stone.z * 37.0)), stone.xy * 2.4, 0.8), pebble);
	}
	return coat;
}

// Cobbles lie whole or not at all, so `share` may be changed.
Coat paving_coat(vec2 scene_xz, Pixel pixel, float clumps, float grain, inout float share) {
	const float COBBLE_METRES = 0.36;
	vec3 color = to_linear(paving) * (1.0 + 0.12 * clumps + 0.25 * grain);
	Coat coat = Coat(color * 0.85, vec2(0.0), 0.85);
	float sharpness = resolved(pixel, COBBLE_METRES);
	if (sharpness > 0.0) {
		vec4 stone = nearest_stone(scene_xz, COBBLE_METRES, 0.62);
		float top = smoothstep(0.02, 0.14, stone.w);
		vec3 own = color * (0.68 + 0.6 * stone.z) * (1.0 + vec3(0.16, 0.02, -0.16) * (fract(stone.z * 23.0) - 0.45));
		vec2 dome = stone.xy * (0.3 + 1.1 * (1.0 - smoothstep(0.05, 0.35, stone.w))) * top;
		coat = mix_coats(coat, Coat(mix(to_linear(dirt) * 0.45, own, top), dome, 0.95 - 0.25 * top), sharpness);
		share = mix(share, smoothstep(-0.04, 0.04, share - 0.25 - 0.5 * fract(stone.z * 11.0)), sharpness);
	}
	return coat;
}

Coat custom_coat(int surface, vec2 scene_xz, Pixel pixel) {
	float metres = max(portolan_surface_sizes[surface], 1e-3);
	vec3 uv = vec3(portolan_pattern_uv(scene_xz, metres), float(surface));
	vec3 color = to_linear(textureGrad(portolan_surface_albedos, uv, pixel.across / metres, pixel.down / metres).rgb);
	vec2 tilt = textureGrad(portolan_surface_normals, uv, pixel.across / metres, pixel.down / metres).xy * 2.0 - 1.0;
	return Coat(color * portolan_surface_looks[surface].rgb, tilt * vec2(1.0, -1.0), portolan_surface_looks[surface].a);
}

// All that is painted with dirt, paving and the renderer's surfaces. `cover` is the share that it hides.
Coat paint(PortolanMarks marks, vec2 scene_xz, Pixel pixel, float clumps, float grain, out float cover) {
	Coat coat = Coat(vec3(0.0), vec2(0.0), 1.0);
	cover = marks.surfaces.x;
	if (cover > 0.0) {
		coat = dirt_coat(scene_xz, pixel, clumps, grain);
	}
	for (int i = 0; i < portolan_surface_count; i++) {
		float share = i < 4 ? marks.custom[i % 4] : marks.more_custom[i % 2];
		if (share > 0.0) {
			cover += share;
			coat = mix_coats(coat, custom_coat(i, scene_xz, pixel), share / max(cover, 1e-9));
		}
	}
	float paved = marks.surfaces.w;
	if (paved > 0.0) {
		Coat cobbles = paving_coat(scene_xz, pixel, clumps, grain, paved);
		cover = mix(min(cover / max(1.0 - marks.surfaces.w, 1e-3), 1.0), 1.0, paved);
		coat = mix_coats(coat, cobbles, paved / max(cover, 1e-4));
	}
	cover = min(cover, 1.0);
	return coat;
}
