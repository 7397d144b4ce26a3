// What the sea, lakes and rivers share.

#include "../planet/planet.gdshaderinc"

uniform sampler2D noise : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D bumps : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D depth_texture : hint_depth_texture, filter_nearest;

// Roughly the metres of water under a fragment. Pass SCREEN_UV, VERTEX and the two matrices.
float water_depth(vec2 screen_uv, vec3 vertex, mat4 inverse_projection, mat4 inverse_view) {
	vec3 device = vec3(screen_uv * 2.0 - 1.0, texture(depth_texture, screen_uv).r);
	if (device.z == 0.0) {
		return 1e4;
	}
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	device.z = device.z * 2.0 - 1.0;
#endif
	vec4 bed = inverse_projection * vec4(device, 1.0);
	float path = max(length(bed.xyz / bed.w) - length(vertex), 0.0);
	return path * (0.04 + abs((mat3(inverse_view) * normalize(vertex)).y));
}

// The tilt of drifting ripples. Give whole turns, because TIME starts again every hour.
vec2 ripples(vec2 scene_xz, float metres, vec2 turns_per_hour) {
	return texture(bumps, portolan_pattern_uv(scene_xz, metres) + turns_per_hour * TIME / 3600.0).xy * 2.0 - 1.0;
}
