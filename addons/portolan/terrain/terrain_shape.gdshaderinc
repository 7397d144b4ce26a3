// Shapes the terrain's patches. A terrain shader has `render_mode world_vertex_coords`, calls
// `portolan_shape` in `vertex()`, and gets its normal from `portolan_normal` in `fragment()`.

#include "../planet/detail.gdshaderinc"

// As in `terrain/chunk.rs` and `patches.rs`: see `test_chunks_have_the_shaders_steps_and_levels`.
// Quads along a chunk's side.
const float PORTOLAN_CHUNK_STEPS = 128.0;
// The level at which one chunk's patches give way to a coarser chunk's, less the chunk's lod.
const float PORTOLAN_LAST_LEVEL = 2.0;

uniform highp sampler2DArray portolan_heights : filter_nearest, repeat_disable;
uniform sampler2DArray portolan_normals : filter_linear, repeat_disable;

// The fragment's scene position before curvature lowered it.
varying vec3 portolan_position;
// Its texel (xy), its chunk's slot (z), and how far it has morphed toward the coarser chunk (w).
varying vec4 portolan_texel;

float portolan_height(vec2 texel, float slot) {
	return texelFetch(portolan_heights, ivec3(ivec2(texel), int(slot)), 0).r;
}

// Pass VERTEX, MODEL_MATRIX, COLOR and INSTANCE_CUSTOM. Gives the position and the texel above.
void portolan_shape(vec3 vertex, mat4 model, vec4 chunk, vec4 square, out vec3 position, out vec4 texel) {
	vec3 grid = round(vertex - model[3].xyz);
	float level = square.z;
	// `exp2` need not be exact, and the texels must be.
	float stride = max(round(exp2(level - chunk.y)), 1.0);
	float spacing = exp2(chunk.y) * portolan_cell_size / PORTOLAN_CHUNK_STEPS;
	// The last chunk before the wrap may end early.
	vec2 at = min(square.xy + grid.xz * stride, vec2(chunk.x, PORTOLAN_CHUNK_STEPS));
	position.xz = model[3].xz + at * spacing;

	// An odd vertex lies on an edge or on the diagonal of the next level's quad.
	vec2 odd = mod(at, 2.0 * stride) * vec2(1.0, -1.0);
	float coarse = 0.5 * (portolan_height(at + odd, square.w) + portolan_height(at - odd, square.w));
	float morph = portolan_morph(portolan_viewer_distance(position.xz), level);
	position.y = mix(portolan_height(at, square.w), coarse, morph) + grid.y * stride * spacing;
	// The detail of edited ground ends at level -1, however many levels its chunk could hold.
	texel = vec4(at, square.w, level - chunk.y == PORTOLAN_LAST_LEVEL || level == -1.0 ? morph : 0.0);
}

// The ground's normal in scene space. Pass `portolan_texel`. It unpacks what `terrain/chunk.rs`
// packed: see `test_normals_are_those_of_the_heights`.
vec3 portolan_normal(vec4 texel) {
	vec3 uv = vec3((texel.xy + 0.5) / (PORTOLAN_CHUNK_STEPS + 1.0), round(texel.z));
	vec4 both = (textureLod(portolan_normals, uv, 0.0) * 255.0 - 128.0) / 127.0;
	vec2 tilt = mix(both.xy, both.zw, texel.w);
	return normalize(vec3(tilt.x, sqrt(max(1.0 - dot(tilt, tilt), 0.001)), tilt.y));
}
