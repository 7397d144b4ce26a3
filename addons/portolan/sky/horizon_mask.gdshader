shader_type spatial;
render_mode unshaded, fog_disabled, depth_test_disabled, cull_disabled;

#include "../planet/planet.gdshaderinc"

uniform vec4 color : source_color;
// Metres. `softness` is above 0.
uniform float softness = 150.0;
// Metres from the eye to the sea's horizon.
uniform float horizon = 1e9;
uniform sampler2D depth_texture : hint_depth_texture, filter_nearest;

void vertex() {
	POSITION = vec4(VERTEX.xy * 2.0, 0.5, 1.0);
}

vec3 unproject(mat4 to_scene, vec2 uv, float depth) {
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	depth = depth * 2.0 - 1.0;
#endif
	vec4 position = to_scene * vec4(uv * 2.0 - 1.0, depth, 1.0);
	return position.xyz / max(position.w, 1e-9);
}

void fragment() {
	vec3 camera = portolan_eye_of(VIEW_MATRIX);
	mat4 to_scene = mat4(INV_VIEW_MATRIX[0], INV_VIEW_MATRIX[1], INV_VIEW_MATRIX[2], vec4(camera, 1.0)) * INV_PROJECTION_MATRIX;
	float depth = texture(depth_texture, SCREEN_UV).r;
	vec3 start = unproject(to_scene, SCREEN_UV, 1.0);
	vec3 seen = unproject(to_scene, SCREEN_UV, max(depth, 1e-6));
	float height = seen.y + portolan_drop(seen, camera);
	// The sea is not in the depth buffer, so the ray is followed back up to it.
	for (int i = 0; i < 3 && height < 0.0 && start.y > seen.y; i++) {
		seen = mix(start, seen, (start.y + portolan_drop(seen, camera) * float(i > 0)) / max(start.y - seen.y, 1e-6));
	}
	// As in `horizon.rs`: see `test_mask_veils_what_is_below_the_horizon`.
	float seen_within = horizon + sqrt(max(height, 0.0) / max(portolan_sink, 1e-12));
	ALBEDO = color.rgb;
	ALPHA = color.a * smoothstep(-0.5, 0.5, (distance(seen.xz, MODEL_MATRIX[3].xz) - seen_within) / softness);
}
