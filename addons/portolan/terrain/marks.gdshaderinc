// What edits have painted and cleared. Include `terrain_shape.gdshaderinc` first, and in `vertex()`
// set `portolan_marks_slot = COLOR.z`.

// As in `marks.rs`: see `test_each_surface_is_drawn_where_it_is_painted`.
const float PORTOLAN_MARK_PLANES = 3.0;

uniform sampler2DArray portolan_marks : filter_linear, repeat_disable;

// Negative for a chunk that has none, which is most.
varying flat float portolan_marks_slot;

// Each share is from 0 to 1.
struct PortolanMarks {
	// Dirt, rock, sand and paving.
	vec4 surfaces;
	// The renderer's own surfaces, from the first to the fourth, and the rest.
	vec4 custom;
	vec2 more_custom;
	// Near sea level, how surely an edit has made its height.
	float made;
	// How bare of plants it is.
	float cleared;
};

// Pass `portolan_texel` and `portolan_marks_slot`.
PortolanMarks portolan_marks_at(vec4 texel, float slot) {
	if (slot < -0.5) {
		return PortolanMarks(vec4(0.0), vec4(0.0), vec2(0.0), 0.0, 0.0);
	}
	vec3 uv = vec3((texel.xy + 0.5) / (PORTOLAN_CHUNK_STEPS + 1.0) / vec2(1.0, PORTOLAN_MARK_PLANES), round(slot));
	vec3 plane = vec3(0.0, 1.0 / PORTOLAN_MARK_PLANES, 0.0);
	vec4 last = textureLod(portolan_marks, uv + 2.0 * plane, 0.0);
	return PortolanMarks(textureLod(portolan_marks, uv, 0.0), textureLod(portolan_marks, uv + plane, 0.0), last.rg, last.b, last.a);
}
