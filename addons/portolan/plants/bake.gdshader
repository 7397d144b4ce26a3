// Draws a copy of a plant into each picture of its impostor, across the whole viewport.
shader_type spatial;
render_mode unshaded, cull_disabled, fog_disabled;

#include "../planet/albedo.gdshaderinc"
#include "../planet/guards.gdshaderinc"
#include "pictures.gdshaderinc"

// The plant's radius and height.
uniform vec2 size;
uniform bool draws_normals = false;

varying vec3 color;
varying vec3 normal;
varying vec3 in_picture;

void vertex() {
	vec2 picture = vec2(float(INSTANCE_ID % int(PICTURES.x)), float(INSTANCE_ID / int(PICTURES.x)));
	float turn = TAU * picture.x / PICTURES.x;
	float elevation = HIGH_ELEVATION * picture.y;
	vec3 back = vec3(sin(turn) * cos(elevation), sin(elevation), cos(turn) * cos(elevation));
	vec3 across = vec3(cos(turn), 0.0, -sin(turn));
	mat3 view = transpose(mat3(across, cross(back, across), back));

	in_picture = view * (VERTEX - vec3(0.0, 0.5 * size.y, 0.0)) / max(half_extents(size, sin(elevation), cos(elevation)), 1e-6);
	normal = view * NORMAL;
	color = vertex_albedo(COLOR.rgb);
	// The camera sees from -4 to 4 across and from -1 to 1 up.
	VERTEX = vec3(in_picture.xy * 0.5 + (picture + 0.5 - 0.5 * PICTURES) * vec2(1.0, -1.0), in_picture.z);
}

void fragment() {
	vec4 texel = texture_albedo(UV);
	if (texel.a < 0.5 || abs(in_picture.y) > 0.995) {
		discard;
	}
	ALBEDO = draws_normals ? from_srgb(clamp(vec3(portolan_unit(normal, vec3(0.0)).xy, in_picture.z) * 0.5 + 0.5, 0.0, 1.0)) : color * texel.rgb;
}
