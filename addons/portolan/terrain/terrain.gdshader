shader_type spatial;
render_mode world_vertex_coords;

#include "terrain_shape.gdshaderinc"
#include "biomes.gdshaderinc"
#include "canopy.gdshaderinc"
#include "palette.gdshaderinc"
#include "marks.gdshaderinc"
#include "paint.gdshaderinc"

group_uniforms detail;
#include "../planet/patterns.gdshaderinc"
uniform sampler2D cracks : filter_linear_mipmap_anisotropic, repeat_enable;
group_uniforms;

uniform sampler2D portolan_field_snow_line : filter_linear, repeat_enable;

varying flat vec4 clearing;

void vertex() {
	vec3 position;
	vec4 texel;
	vec3 shift = PORTOLAN_SHIFT;
	portolan_shape(VERTEX + shift, portolan_shifted(MODEL_MATRIX, shift), COLOR, INSTANCE_CUSTOM, position, texel);
	portolan_position = position;
	portolan_texel = texel;
	portolan_marks_slot = COLOR.z;
	clearing = portolan_nearest_clearing(position.xz);
	VERTEX = position - shift;
	VERTEX.y -= portolan_drop(VERTEX, PORTOLAN_EYE);
	NORMAL = portolan_normal(texel);
}

// A texture projected from the sides, so that cliffs are not streaked. Its layers lie level.
// `metres` is above 0.
vec2 from_the_side(sampler2D image, vec3 position, vec3 normal, float metres) {
	vec2 uv = portolan_pattern_uv(position.xz, metres);
	float up = position.y * 0.9 / metres;
	float facing_x = smoothstep(0.3, 0.7, normal.x * normal.x / (dot(normal.xz, normal.xz) + 1e-4));
	return mix(texture(image, vec2(uv.x, up)).rg, texture(image, vec2(uv.y, up)).rg, facing_x) * 2.0 - 1.0;
}

// Beds, stains and the shade under ledges are in the colour, so rock has form with the sun behind the eye too.
vec3 stone(vec3 position, vec3 normal, vec2 crags, float layers, float arid) {
	float beds = from_the_side(noise, position * vec3(1.0, 7.0, 1.0) + vec3(0.0, 260.0 * layers, 0.0), normal, 2300.0).r;
	float stains = from_the_side(noise, position * vec3(1.0, 0.16, 1.0), normal, 240.0).r;
	vec3 color = to_linear(mix(rock, desert_rock, arid)) * exp2(vec3(1.1, 0.95, 0.7) * (layers + 1.3 * beds));
	color *= 1.0 - 0.4 * smoothstep(0.05, 0.3, stains) * (1.0 - smoothstep(0.65, 0.85, normal.y));
	return color * exp2(0.35 + 0.3 * arid + 0.8 * crags.y - dot(crags, crags));
}

// Long dunes with a steep lee side, as a tilt along their slope.
vec2 dunes(vec2 xz, float wander) {
	vec2 uv = portolan_pattern_uv(xz, 128.0);
	float phase = fract(uv.x + uv.y + 2.2 * wander);
	float fade = 1.0 - smoothstep(0.1, 0.35, fwidth(uv.x + uv.y));
	return vec2(0.7) * (0.13 - 0.5 * smoothstep(0.62, 0.68, phase) * (1.0 - smoothstep(0.8, 1.0, phase))) * fade;
}

// A patchwork of strips around a town: each one's lot from 0 to 1, its furrows, and 0 on its baulks.
vec3 fields(vec2 from_port, Pixel pixel, float town, float wander) {
	vec2 way = vec2(cos(town), sin(town));
	vec2 place = vec2(dot(from_port, way), dot(from_port, vec2(-way.y, way.x)));
	place += 9.0 * sin(place.yx / 83.0) + 0.5 * wander;
	place = place / vec2(31.0, 58.0) + 300.0;
	place.y += fract(floor(place.x) * 0.618);
	float lot = float(portolan_scramble(uint(int(place.x) + 1000 * int(place.y))) >> 16u) / 65536.0;
	vec2 inside = (0.5 - abs(fract(place) - 0.5)) * vec2(31.0, 58.0);
	float furrows = sin(place.x * 90.0) * (1.0 - smoothstep(0.01, 0.03, length(abs(pixel.across) + abs(pixel.down)) / 31.0));
	return vec3(lot, furrows, smoothstep(0.6, 1.6, min(inside.x, inside.y)));
}

void fragment() {
	vec3 at = portolan_position;
	vec3 normal = portolan_normal(portolan_texel);
	float slope = length(normal.xz) / max(normal.y, 1e-3);
	float broad = pattern(at.xz, 7900.0);
	float patches = pattern(at.xz, 1130.0);
	float fine = pattern(at.xz, 146.0);
	float clumps = pattern(at.xz, 31.0);
	float grain = pattern(at.xz, 3.7);
	Pixel pixel = Pixel(dFdx(at.xz), dFdy(at.xz));
	PortolanMarks marks = portolan_marks_at(portolan_texel, portolan_marks_slot);
	if (portolan_marks_slot > -0.5) {
		marks = frayed(marks, pixel, 1.3 * grain + 0.9 * clumps);
	}

	PortolanBiomes biomes = portolan_biomes(at);
	vec4 shares = portolan_biome_shares(biomes);
	vec3 ground = vec3(0.0);
	for (int i = 0; i < 4; i++) {
		ground += to_linear(biome_color(biomes.kinds[i])) * shares[i];
	}
	float desert = dot(shares, vec4(equal(biomes.kinds, ivec4(PORTOLAN_HOT_DESERT))));
	float arid = smoothstep(0.03, 0.2, ground.r - ground.g);
	vec3 color = ground * (1.0 + vec3(0.2, 0.11, 0.04) * (broad + 0.7 * patches + 0.6 * fine) * (1.0 - 0.6 * desert));
	// Grass is greener in some hollows, and worn to the earth in other places.
	float growth = (1.3 * fine + 1.0 * clumps + 0.6 * grain + 0.5 * patches) * (1.0 - desert);
	float dry = smoothstep(-0.02, 0.06, ground.r - ground.g);
	color *= mix(vec3(1.0), vec3(0.58, 0.8, 0.62), smoothstep(0.0, 0.8, growth) * dry * (1.0 - 0.6 * arid));
	color = mix(color, mix(color * 1.3, to_linear(trodden_earth) * 1.5, 0.5), (1.0 - smoothstep(-0.7, -0.1, growth)) * (0.2 + 0.8 * dry));
	color *= 1.0 + (0.14 * clumps + 0.3 * grain) * (1.0 - 0.75 * desert);

	// Negative below the snow line, which lies lower on slopes that face the pole.
	vec2 map_uv = portolan_map_uv(at.xz);
	float poleward = normal.z * clamp((map_uv.y - 0.5) * 6.0, -1.0, 1.0);
	float above_snow = at.y - texture(portolan_field_snow_line, map_uv).r + 70.0 * patches + 26.0 * fine + 7.0 * clumps + 130.0 * poleward;

	float from_port = distance(at.xz, clearing.xy);
	if (from_port < clearing.w) {
		float out_of_town = smoothstep(0.55, 0.8, from_port / max(clearing.z, 1e-3) + 0.2 * fine);
		color = mix(color, to_linear(trodden_earth) * (1.0 + 0.25 * grain), 0.45 * smoothstep(-0.6, 0.6, clumps) * (1.0 - out_of_town));
		vec3 field = fields(at.xz - clearing.xy, pixel, clearing.z, clumps);
		float tilled = field.z * out_of_town * (1.0 - smoothstep(0.22, 0.32, slope)) * smoothstep(3.0, 5.0, at.y) * (1.0 - desert);
		tilled *= 1.0 - smoothstep(0.75, 0.85, from_port / max(clearing.w, 1e-3) + 0.15 * field.x);
		vec3 crop = field.x < 0.35 ? to_linear(ripe_crops) : field.x < 0.5 ? to_linear(trodden_earth) * 0.6 : color * (0.6 + field.x);
		color = mix(color, crop * (1.0 + 0.12 * field.y + 0.1 * clumps + 0.15 * grain), tilled * 0.8);
	}

	// Far away this is all that shows of a forest. Nearby it is the forest's floor.
	vec4 canopy = portolan_canopy(biomes, shares, at, texture(portolan_field_snow_line, map_uv).r, clearing);
	canopy.a *= 1.0 - marks.cleared;
	float wooded = canopy.a * smoothstep(2.5, 4.5, at.y) * (1.0 - smoothstep(0.95, 1.25, slope));
	float afar = smoothstep(150.0, 700.0, length(VERTEX));
	vec3 crowns = to_linear(canopy.rgb) * (0.72 + 0.2 * patches + 0.2 * fine + 0.3 * clumps);
	vec3 undergrowth = mix(color * 0.75, to_linear(leaf_litter) * (1.0 + 0.5 * grain), smoothstep(-0.5, 0.5, clumps + 0.6 * grain) * canopy.a * 0.8);
	color = mix(color, mix(undergrowth, crowns, afar), wooded);

	float shore = at.y + 0.6 * fine + 0.2 * clumps;
	float sandy = max(portolan_beach(shore + 0.4 * marks.made, slope * (1.0 - marks.made)), marks.surfaces.z);
	color = mix(color, to_linear(sand) * (1.0 + 0.05 * clumps + 0.09 * grain), sandy);
	color = mix(color, to_linear(sea_floor) * (1.0 + 0.3 * fine), 1.0 - smoothstep(-9.0, -1.5, at.y + 4.0 * patches + 3.0 * fine));

	vec2 crags = from_the_side(cracks, at, normal, 1070.0) * 0.9 + from_the_side(cracks, at, normal, 171.0) * 0.7;
	crags += from_the_side(cracks, at, normal, 19.0) * 0.45;
	float layers = from_the_side(noise, at * vec3(1.0, 1.8, 1.0), normal, 1490.0).r;
	// Surf and frost strip the soil off gentler slopes than rain does, and roots hold it on steeper.
	float inland = 0.8 + 0.45 * canopy.a - 0.25 * arid - 0.25 * smoothstep(-500.0, 0.0, above_snow);
	float bare_from = mix(0.2, inland, smoothstep(3.0, 13.0, shore + 4.0 * patches));
	// No surf has worn a bank that an edit made.
	bare_from = mix(bare_from, max(inland, 1.15), marks.made);
	float rocky = smoothstep(-0.05, 0.05, slope * (1.0 + 0.2 * fine + 0.4 * layers + 0.12 * clumps - 0.4 * crags.y) - bare_from);
	rocky = mix(rocky * (1.0 - marks.surfaces.z), 1.0, marks.surfaces.y);
	color = mix(color, stone(at, normal, crags, layers, arid) * (1.0 + 0.15 * patches + 0.25 * grain), rocky);

	float snowy = smoothstep(-12.0, 12.0, above_snow) * smoothstep(0.0, 0.6, at.y);
	snowy *= 1.0 - smoothstep(-0.1, 0.1, slope + 0.5 * layers - 0.45 * crags.y - 0.8 - 0.55 * smoothstep(0.0, 450.0, above_snow));
	snowy *= 1.0 - max(marks.surfaces.y, marks.surfaces.z);
	color = mix(color, to_linear(snow), snowy);

	float painted = 0.0;
	Coat coat = Coat(color, vec2(0.0), 1.0);
	if (portolan_marks_slot > -0.5) {
		coat = paint(marks, at.xz, pixel, clumps, grain, painted);
	}
	color = mix(color, coat.color, painted);

	ALBEDO = from_linear(color * (1.0 - 0.3 * (1.0 - smoothstep(0.15, 0.45, abs(at.y)))));
	ROUGHNESS = mix(0.95 - 0.3 * snowy, coat.roughness, painted);
	SPECULAR = 0.1;

	float soft = 1.0 - 0.7 * max(max(snowy, sandy), desert);
	vec2 lumps = bump(at.xz, 530.0, vec2(0.0)) * min(slope, 0.6) * 0.7 + bump(at.xz, 83.0, vec2(0.0)) * (0.14 + 0.55 * wooded) + bump(at.xz, 5.3, vec2(0.0)) * 0.3;
	lumps = lumps * soft + dunes(at.xz, patches * 0.35 + broad * 1.5) * desert * (1.0 - smoothstep(0.1, 0.3, slope)) * (1.0 - sandy);
	vec3 sideways = portolan_unit(vec3(normal.z, 0.0, -normal.x) + 1e-4, vec3(1.0, 0.0, 0.0));
	vec3 jagged = sideways * crags.x + cross(normal, sideways) * crags.y;
	vec2 coated = coat.tilt + 0.4 * lumps;
	normal += mix(mix(vec3(lumps.x, 0.0, lumps.y) * normal.y, jagged * 0.75, rocky * (1.0 - snowy)), vec3(coated.x, 0.0, coated.y) * normal.y, painted);
	NORMAL = portolan_unit(mat3(VIEW_MATRIX) * normal, VIEW);
}
