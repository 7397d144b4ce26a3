// Noise for surfaces that face any way.

uniform sampler2D noise : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D bumps : filter_linear_mipmap_anisotropic, repeat_enable;

vec3 shares_of(vec3 normal) {
	vec3 shares = normal * normal * normal * normal;
	return shares / max(dot(shares, vec3(1.0)), 1e-9);
}

// From about -1 to 1. `at` counts repeats of the texture.
float mottle(vec3 at, vec3 shares) {
	return (dot(vec3(texture(noise, at.zy).r, texture(noise, at.xz).r, texture(noise, at.xy).r), shares) - 0.5) * 3.0;
}

// What to add to a normal.
vec3 roughness_at(vec3 at, vec3 shares) {
	vec2 flip = vec2(1.0, -1.0);
	vec2 x = (texture(bumps, at.zy).xy * 2.0 - 1.0) * flip;
	vec2 y = (texture(bumps, at.xz).xy * 2.0 - 1.0) * flip;
	vec2 z = (texture(bumps, at.xy).xy * 2.0 - 1.0) * flip;
	return vec3(0.0, x.y, x.x) * shares.x + vec3(y.x, 0.0, y.y) * shares.y + vec3(z, 0.0) * shares.z;
}
