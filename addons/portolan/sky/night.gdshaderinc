// The stars and the moon.

#include "../planet/guards.gdshaderinc"

// Radians. It is drawn larger than life, as the eye takes it to be.
const float MOON_RADIUS = 0.02;
// Along the side of each face of a cube.
const float STAR_CELLS = 70.0;

// Turns a scene direction into one among the fixed stars.
uniform mat3 to_stars = mat3(1.0);
uniform vec3 moon_direction = vec3(0.0, -1.0, 0.0);

vec4 random_of(vec3 cell) {
	uvec3 whole = uvec3(ivec3(cell + 512.0));
	uvec4 bits = uvec4(whole.x + 1024u * whole.y + 1048576u * whole.z) * uvec4(747796405u, 2891336453u, 277803737u, 1597334677u);
	bits = (bits ^ (bits >> 15u)) * 2246822519u;
	return vec4((bits ^ (bits >> 13u)) * 3266489917u >> 8u) / 16777216.0;
}

// `pixel` is the angle of one.
vec3 stars(vec3 ray, float pixel, sampler2D shapes) {
	vec3 among = to_stars * ray;
	vec3 on_cube = among / max(max(abs(among.x), abs(among.y)), max(abs(among.z), 1e-6));
	vec3 cell = round(on_cube * STAR_CELLS);
	vec4 lot = random_of(cell);
	// Safe: the cell is on the cube.
	vec3 star = normalize(cell + (lot.xyz - 0.5) * 0.55);
	float away = distance(among, star) / max(0.7 * pixel, 0.0004);

	float dust = textureLod(shapes, among.xy * 0.3, 0.0).r * textureLod(shapes, among.zx * 0.4, 0.0).r;
	float galaxy = exp(-pow(abs(dot(among, vec3(0.75, 0.46, 0.48))) * 5.0, 2.0));
	float rank = max(lot.w, 1e-6);
	float brightness = 1.6 * pow(rank, 160.0) + 0.12 * pow(rank, 14.0 - 10.0 * galaxy);
	vec3 tint = mix(vec3(0.7, 0.85, 1.2), vec3(1.2, 0.95, 0.7), lot.x);
	return tint * brightness * exp(-away * away) + vec3(0.03, 0.033, 0.045) * galaxy * dust;
}

// Alpha is where it hides the stars.
vec4 moon(vec3 ray, vec3 sun, sampler2D shapes) {
	vec3 off = (ray - moon_direction) / MOON_RADIUS;
	float disc = 1.0 - smoothstep(0.93, 1.0, length(off));
	vec3 normal = off - moon_direction * sqrt(max(1.0 - dot(off, off), 0.0));
	vec3 across = portolan_unit(cross(moon_direction, vec3(0.01, 0.0, 1.0)), vec3(1.0, 0.0, 0.0));
	vec2 face = vec2(dot(off, across), dot(off, cross(moon_direction, across)));
	float seas = smoothstep(0.3, 0.6, textureLod(shapes, face * 0.13, 0.0).r);
	return vec4(vec3(1.0, 0.97, 0.9) * (0.6 + 0.4 * seas) * (smoothstep(-0.05, 0.2, dot(normal, sun)) + 0.006), 1.0) * disc;
}
