// Where one biome gives way to the next. `PortolanMap.get_biome` computes the same in `borders.rs`:
// see `test_get_biome_agrees_with_what_is_drawn`. Include `planet.gdshaderinc` first.

uniform sampler2D portolan_field_biome : filter_nearest, repeat_disable;
uniform sampler2D portolan_field_elevation : filter_nearest, repeat_disable;

// The biomes of the four corners around a place, and how strong a claim each has. The ocean has none.
struct PortolanBiomes {
	ivec4 kinds;
	vec4 claims;
};

vec4 portolan_corner_weights(vec2 within) {
	return vec4(1.0 - within.x, within.x, 1.0 - within.x, within.x) * vec4(vec2(1.0 - within.y), vec2(within.y));
}

// The first and the second of two columns on the first lap. The half keeps rounding out of it.
// `lap` is above 0.
ivec2 portolan_wrap(float column, float lap) {
	return ivec2(mod(column + vec2(0.5, 1.5), lap));
}

vec2 portolan_wobble(vec2 place, int points) {
	place = place * float(points) + 0.37;
	vec2 within = fract(place);
	uvec2 x = uvec2(portolan_wrap(floor(place.x), portolan_map_size.x * float(points)));
	uint y = uint(int(floor(place.y))) + (uint(points) << 24u);
	uint north = portolan_scramble(y);
	uint south = portolan_scramble(y + 1u);
	uvec4 bits = uvec4(portolan_scramble(x.x ^ north), portolan_scramble(x.y ^ north), portolan_scramble(x.x ^ south), portolan_scramble(x.y ^ south));
	vec4 weights = portolan_corner_weights(within * within * (3.0 - 2.0 * within));
	return vec2(dot(vec4(bits & uvec4(0xffffu)), weights), dot(vec4(bits >> uvec4(16u)), weights)) / 32768.0 - 1.0;
}

PortolanBiomes portolan_vote(vec2 place, float height) {
	ivec2 x = portolan_wrap(floor(place.x), portolan_map_size.x);
	ivec2 y = ivec2(clamp(floor(place.y) + vec2(0.0, 1.0), 0.0, portolan_map_size.y - 1.0));
	ivec4 kinds;
	vec4 off;
	for (int i = 0; i < 4; i++) {
		ivec2 corner = ivec2(x[i & 1], y[i >> 1]);
		kinds[i] = int(texelFetch(portolan_field_biome, corner, 0).r);
		off[i] = (height - texelFetch(portolan_field_elevation, corner, 0).r) / (0.14 * portolan_cell_size);
	}
	vec4 weights = (portolan_corner_weights(fract(place)) + 1e-4) / (1.0 + off * off);
	vec4 claims;
	for (int i = 0; i < 4; i++) {
		claims[i] = kinds[i] == 0 ? 0.0 : dot(weights, vec4(equal(kinds, ivec4(kinds[i]))));
	}
	return PortolanBiomes(kinds, claims);
}

// `position` is a scene position before curvature.
PortolanBiomes portolan_biomes(vec3 position) {
	vec2 place = (portolan_origin + position.xz) / portolan_cell_size;
	vec2 warp = portolan_wobble(place, 1) * 0.42 + portolan_wobble(place, 4) * 0.16
			+ portolan_wobble(place, 16) * 0.055 + portolan_wobble(place, 64) * 0.016;
	PortolanBiomes biomes = portolan_vote(place + warp, position.y);
	if (biomes.kinds == ivec4(0)) {
		biomes = portolan_vote(place, position.y);
	}
	return biomes;
}

// Shares of the four that add up to 1. The strongest claim has nearly all of it but near a border.
vec4 portolan_biome_shares(PortolanBiomes biomes) {
	vec4 claims = max(biomes.claims, 0.0);
	vec4 shares = pow((claims + 1e-9) / (max(max(claims.x, claims.y), max(claims.z, claims.w)) + 1e-9), vec4(3.0));
	for (int i = 0; i < 4; i++) {
		// Safe: each kind equals itself.
		shares[i] /= dot(vec4(1.0), vec4(equal(biomes.kinds, ivec4(biomes.kinds[i]))));
	}
	// Safe: the strongest has a quarter or more.
	return shares / dot(shares, vec4(1.0));
}
