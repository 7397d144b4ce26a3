// Noise that lies still on the planet, for the ground and the water. Include `planet.gdshaderinc` first.

uniform sampler2D noise : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D bumps : filter_linear_mipmap_anisotropic, repeat_enable;

// From about -1 to 1.
float pattern(vec2 scene_xz, float metres) {
	return (texture(noise, portolan_pattern_uv(scene_xz, metres)).r - 0.5) * 3.0;
}

// A tilt in x and z. `shift` counts repeats of the texture.
vec2 bump(vec2 scene_xz, float metres, vec2 shift) {
	return (texture(bumps, portolan_pattern_uv(scene_xz, metres) + shift).xy * 2.0 - 1.0) * vec2(1.0, -1.0);
}

// The same two for use in a branch, where a pixel cannot ask its neighbours. `steps` is the `dFdx`
// and the `dFdy` of `scene_xz`. `metres` is above 0.
float portolan_pattern(vec2 scene_xz, vec4 steps, float metres) {
	return (textureGrad(noise, portolan_pattern_uv(scene_xz, metres), steps.xy / metres, steps.zw / metres).r - 0.5) * 3.0;
}

// `metres` is above 0.
vec2 portolan_bump(vec2 scene_xz, vec4 steps, float metres, vec2 shift) {
	vec2 uv = portolan_pattern_uv(scene_xz, metres) + shift;
	return (textureGrad(bumps, uv, steps.xy / metres, steps.zw / metres).xy * 2.0 - 1.0) * vec2(1.0, -1.0);
}
