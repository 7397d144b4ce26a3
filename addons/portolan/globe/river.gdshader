shader_type spatial;
render_mode depth_draw_never, cull_disabled;

uniform bool shows = true;
uniform vec3 color : source_color = vec3(0.24, 0.56, 0.76);

void vertex() {
	// Clear of the ground, whose creases a ribbon cuts across.
	VERTEX *= shows ? 1.0007 : 0.0;
}

void fragment() {
	ALBEDO = color;
	ROUGHNESS = 0.6;
	SPECULAR = 0.2;
	ALPHA = 1.0 - smoothstep(0.6, 1.0, abs(UV.y));
}
