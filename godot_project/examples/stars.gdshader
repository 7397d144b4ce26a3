shader_type canvas_item;

void fragment() {
	vec2 at = FRAGCOORD.xy / 22.0;
	vec3 lot = fract(floor(at).xyx * vec3(0.1031, 0.103, 0.0973));
	lot += dot(lot, lot.yxz + 33.33);
	lot = fract((lot.xxy + lot.yzz) * lot.zyx);
	float star = (1.0 - smoothstep(0.0, 0.06, distance(fract(at), 0.1 + 0.8 * lot.xy))) * pow(max(lot.z, 0.0), 7.0);
	COLOR = vec4(mix(vec3(0.012, 0.016, 0.04), vec3(0.035, 0.04, 0.085), UV.y) + 1.4 * star, 1.0);
}
