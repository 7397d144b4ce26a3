// A far plant, as a picture that faces the eye. Each shader that includes it picks a clock.

render_mode world_vertex_coords, cull_disabled, specular_disabled, diffuse_lambert;

#include "plant.gdshaderinc"
#include "pictures.gdshaderinc"

// Its shadow is cast from this share of its depth toward the light, so that it shades itself as a crown does.
const float SHADOW_LEAD = 0.15;

// A layer for each species.
uniform sampler2DArray colors : filter_linear_mipmap, repeat_enable;
uniform sampler2DArray normals : filter_linear_mipmap, repeat_enable;
// Each species' radius and height; zero if it is not drawn. See
// `test_arrays_have_room_for_every_biome_and_species`.
uniform vec2 sizes[128];

// The layer, the column with a fraction toward the next, the row, and the change from the mesh.
varying flat vec4 picture;
varying flat vec4 tint_and_depth;
// In view space.
varying flat vec3 right;
varying flat vec3 toward_eye;

void vertex() {
	float species = round(COLOR.r);
	vec2 size = sizes[int(species)];
	vec3 main_eye = MAIN_CAM_INV_VIEW_MATRIX[3].xyz;
	vec3 shift = PORTOLAN_SHIFT;
	Plant plant = plant_at(portolan_shifted(MODEL_MATRIX, shift), INSTANCE_CUSTOM, main_eye, size.y);
	plant.time = PORTOLAN_SWAY_TIME;
	// Each shrinks away at a distance of its own, and those that remain spread to fill the gaps.
	float end = min(COLOR.g * (1.0 - 0.45 * fract(plant.lot * 29.0)), portolan_viewer_reach.y);
	float thinned = min(log2(max(plant.away / max(0.6 * COLOR.b, 1e-3), 1.0)), 2.5);
	size *= MODEL_MATRIX[1].y * (1.0 - portolan_ramp(0.88 * end, end, plant.away)) * (1.0 + vec2(0.45, 0.08) * thinned);
	size *= float(plant.change > 0.0);

	vec3 middle = plant.foot + vec3(0.0, 0.5 * size.y, 0.0);
	// A picture does not move as its quad turns, so in both runs that faces where the eye is now.
	vec3 eye = IN_SHADOW_PASS ? portolan_eye_of(VIEW_MATRIX) : main_eye;
	// The sun's shadow is drawn without perspective.
	vec3 back = PROJECTION_MATRIX[3].w > 0.5 ? INV_VIEW_MATRIX[2].xyz : portolan_unit(eye - middle, INV_VIEW_MATRIX[2].xyz);
	vec3 across = portolan_unit(vec3(back.z + 1e-5, 0.0, -back.x), vec3(1.0, 0.0, 0.0));
	vec3 extents = half_extents(size, back.y, length(back.xz));
	vec2 corner = vec2(UV.x * 2.0 - 1.0, 1.0 - UV.y * 2.0);
	VERTEX = middle + across * corner.x * extents.x + cross(back, across) * corner.y * extents.y;
	VERTEX += back * extents.z * (IN_SHADOW_PASS ? SHADOW_LEAD : 0.0);
	VERTEX += sway(plant, 1.0 - UV.y, size.y) * 0.7 + portolan_plant_offset(plant, shift, PORTOLAN_EYE, main_eye);

	float turn = portolan_angle(dot(back, MODEL_MATRIX[0].xyz), dot(back, MODEL_MATRIX[2].xyz) + 1e-6) / TAU;
	picture = vec4(species, (turn + 1.0) * PICTURES.x, step(0.36 + 0.12 * plant.lot, back.y), plant.change);
	tint_and_depth = vec4(plant.tint, extents.z);
	right = mat3(VIEW_MATRIX) * across;
	toward_eye = mat3(VIEW_MATRIX) * back;
}

void fragment() {
	vec3 first = vec3((vec2(floor(picture.y), picture.z) + UV) / PICTURES, picture.x);
	vec3 second = first + vec3(1.0 / PICTURES.x, 0.0, 0.0);
	float blend = smoothstep(0.42, 0.58, fract(picture.y));
	vec4 color = mix(texture(colors, first), texture(colors, second), blend);
	vec3 shape = mix(texture(normals, first), texture(normals, second), blend).rgb / max(color.a, 0.01) * 2.0 - 1.0;

	// A plant of a few pixels is blurred thin, and needs a lower cut to keep its bulk.
	ALPHA = step(mix(0.45, 0.22, smoothstep(0.02, 0.25, fwidth(UV.x))), color.a) * float(picture.w > dither(FRAGCOORD.xy));
	ALPHA_SCISSOR_THRESHOLD = 0.5;
	ALBEDO = from_srgb(color.rgb / max(color.a, 0.01)) * tint_and_depth.rgb;
	// Safe: the three are at right angles, and the last has a length.
	NORMAL = normalize(right * shape.x + cross(toward_eye, right) * shape.y + toward_eye * sqrt(max(0.8 - dot(shape.xy, shape.xy), 0.02)));
	// Shadows fall on it where the mesh's leaves would be.
	LIGHT_VERTEX = VERTEX + toward_eye * shape.z * tint_and_depth.w;
	ROUGHNESS = 1.0;
	// Leaves that face away from the light are mostly in the shade of others.
	BACKLIGHT = vec3(TRANSLUCENCY * 0.45);
}
