// Stains, grain, folds and dark edges, over paper and ink alike.
shader_type canvas_item;
render_mode unshaded, blend_mul;

#include "blots.gdshaderinc"

void fragment() {
	float mottle = blots(pixel / 170.0);
	float foxing = smoothstep(0.72, 0.9, blots(pixel / 34.0 + 50.0));
	float grain = blot(pixel / vec2(1.4, 2.2)) + blot(pixel / vec2(9.0, 2.0) + 9.0);
	vec2 to_edge = min(pixel, size - pixel);
	float edge = exp(-to_edge.x / 45.0) + exp(-to_edge.y / 45.0);
	vec2 to_fold = abs(pixel - size / 2.0 + (mottle - 0.5) * 3.0);
	float folds = 0.14 * exp(-to_fold.x / 1.5) + 0.08 * exp(-to_fold.x / 22.0) + 0.08 * exp(-to_fold.y / 1.5);
	float age = 0.3 * smoothstep(0.35, 0.9, mottle) + 0.2 * foxing + edge * (0.1 + 0.45 * mottle) + folds + 0.05 * grain;
	COLOR = vec4(mix(vec3(1.0), vec3(0.76, 0.62, 0.44), age), 1.0);
}
