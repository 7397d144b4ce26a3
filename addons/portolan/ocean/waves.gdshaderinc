// The sea's waves, as `sea.rs` has them on the CPU: see `test_shader_displaces_the_water_as_the_cpu_does`
// and the tests in `shared_rules_sea.gd`. The sea's renderer fills in the uniforms.
// Include `planet.gdshaderinc` first.

// Quads along the side of a square of the sea bed.
const float PORTOLAN_BED_STEPS = 128.0;
// The share of the sea that is frozen where waves begin to die.
const float PORTOLAN_LOOSE_ICE = 0.2;

// From the longest on: radians a metre in x and z, the amplitude, and the phase at the anchor.
uniform vec4 portolan_waves[68];
uniform int portolan_wave_count = 0;
uniform vec2 portolan_wave_anchor;
uniform float portolan_wave_height = 0.0;
uniform float portolan_choppiness = 1.0;

// The ground around the camera, and each square's scene x and z and its spacing.
uniform highp sampler2D portolan_near_bed : filter_nearest, repeat_disable;
uniform highp sampler2D portolan_far_bed : filter_nearest, repeat_disable;
uniform vec3 portolan_near_square = vec3(1e9, 1e9, 1.0);
uniform vec3 portolan_far_square = vec3(1e9, 1e9, 1.0);
uniform sampler2D portolan_field_elevation : filter_linear, repeat_enable;
uniform sampler2D portolan_field_ice : filter_linear, repeat_enable, hint_default_black;
uniform float portolan_solid_ice = 0.6;

vec2 portolan_bed_texel(vec3 square, vec2 scene_xz) {
	return (scene_xz - square.xy) / max(square.z, 1e-6);
}

// Filtered here, because not every GPU can filter 32-bit floats.
float portolan_read_bed(sampler2D bed, vec2 texel) {
	ivec2 at = ivec2(texel);
	vec2 within = fract(texel);
	float north = mix(texelFetch(bed, at, 0).r, texelFetch(bed, at + ivec2(1, 0), 0).r, within.x);
	float south = mix(texelFetch(bed, at + ivec2(0, 1), 0).r, texelFetch(bed, at + ivec2(1, 1), 0).r, within.x);
	return mix(north, south, within.y);
}

float portolan_bed_share(vec2 texel) {
	vec2 out_of_middle = abs(texel / PORTOLAN_BED_STEPS * 2.0 - 1.0);
	return 1.0 - smoothstep(0.8, 0.99, max(out_of_middle.x, out_of_middle.y));
}

// Metres of still water; negative on land.
float portolan_sea_depth(vec2 scene_xz) {
	vec2 near = portolan_bed_texel(portolan_near_square, scene_xz);
	vec2 far = portolan_bed_texel(portolan_far_square, scene_xz);
	vec2 shares = vec2(portolan_bed_share(near), portolan_bed_share(far));
	float ground = textureLod(portolan_field_elevation, portolan_map_uv(scene_xz), 0.0).r;
	if (shares.y > 0.0 && shares.x < 1.0) {
		ground = mix(ground, portolan_read_bed(portolan_far_bed, far), shares.y);
	}
	if (shares.x > 0.0) {
		ground = mix(ground, portolan_read_bed(portolan_near_bed, near), shares.x);
	}
	return -ground;
}

float portolan_ice_cover(vec2 scene_xz) {
	return textureLod(portolan_field_ice, portolan_map_uv(scene_xz), 0.0).r;
}

// The width and the height of the water's orbits, beside those in deep water.
vec2 portolan_orbits(float depth, float ice_cover) {
	// Some GPUs overflow in the tanh of a large number.
	float heights = clamp(depth / max(portolan_wave_height, 0.01), 0.0, 40.0);
	float left = tanh(0.45 * heights) * (1.0 - portolan_ramp(PORTOLAN_LOOSE_ICE, portolan_solid_ice, ice_cover));
	return left * (1.0 + vec2(0.7, 0.35) * (1.0 - tanh(0.25 * heights)));
}

// How much of a wave can be shown by samples that are `spacing` metres apart.
float portolan_resolved(float wave_number, float spacing) {
	return 1.0 - smoothstep(1.1, 2.4, wave_number * spacing);
}

// How far the water that rests at `scene_xz` has moved. A `spacing` of 0 leaves out no wave.
vec3 portolan_displacement(vec2 scene_xz, float spacing) {
	vec3 sum = vec3(0.0);
	for (int i = 0; i < portolan_wave_count; i++) {
		vec4 wave = portolan_waves[i];
		float number = max(length(wave.xy), 1e-9);
		float resolved = portolan_resolved(number, spacing);
		if (resolved <= 0.0) {
			break;
		}
		float phase = dot(wave.xy, scene_xz - portolan_wave_anchor) + wave.w;
		vec2 sideways = wave.xy * (-sin(phase) * portolan_choppiness / number);
		sum += vec3(sideways.x, cos(phase), sideways.y) * wave.z * resolved;
	}
	return sum * portolan_orbits(portolan_sea_depth(scene_xz), portolan_ice_cover(scene_xz)).xyx;
}

struct PortolanSwell {
	// The normal's x and z, for a y of 1.
	vec2 tilt;
	// The summed phases of the waves that break, as a vector that points along x on their crest.
	// Its length is about 1.
	vec2 crest;
	// The share of the waves that are too small to show.
	float lost;
};

// `pixel_x` and `pixel_y` are how far `scene_xz` moves from one pixel to the next.
PortolanSwell portolan_swell(vec2 scene_xz, vec2 pixel_x, vec2 pixel_y, vec2 orbits) {
	vec2 slope = vec2(0.0);
	vec3 strain = vec3(0.0);
	vec2 crest = vec2(0.0);
	float shown = 0.0;
	float finest = min(length(pixel_x), length(pixel_y));
	for (int i = 0; i < portolan_wave_count; i++) {
		vec4 wave = portolan_waves[i];
		float number = max(length(wave.xy), 1e-9);
		if (portolan_resolved(number, finest) <= 0.0) {
			break;
		}
		float resolved = portolan_resolved(length(vec2(dot(wave.xy, pixel_x), dot(wave.xy, pixel_y))), 1.0);
		float phase = dot(wave.xy, scene_xz - portolan_wave_anchor) + wave.w;
		vec2 turn = vec2(cos(phase), sin(phase)) * wave.z * resolved;
		slope += wave.xy * turn.y;
		strain += wave.xxy * wave.xyy * (turn.x / number);
		// Those about ten times as long as the sea is high.
		float band = number * portolan_wave_height / 0.7;
		crest += turn * number * 2.0 * band / (1.0 + band * band);
		shown += resolved;
	}
	strain *= portolan_choppiness * orbits.x;
	vec3 eastward = vec3(1.0 - strain.x, -slope.x * orbits.y, -strain.y);
	vec3 southward = vec3(-strain.y, -slope.y * orbits.y, 1.0 - strain.z);
	vec3 normal = cross(southward, eastward);
	// A GPU may divide a number by itself and get more than 1.
	float lost = max(1.0 - shown / max(float(portolan_wave_count), 1.0), 0.0);
	return PortolanSwell(normal.xz / max(normal.y, 0.2), crest * orbits.y * 7.0, lost);
}
