// Vertices lie on a river's middle line, and UV is the way from there to a bank, in metres.
shader_type canvas_item;
render_mode unshaded;

// `metres_per_pixel` is above 0.
uniform float metres_per_pixel = 1.0;

varying float side;
varying float half_pixels;

void vertex() {
	float half_width = length(UV);
	// From afar, a wider river is still drawn wider.
	half_pixels = max(half_width / metres_per_pixel, 0.16 * pow(half_width, 0.4) * clamp(pow(400.0 / metres_per_pixel, 0.3), 0.6, 1.8));
	side = (VERTEX_ID % 2 == 0 ? 1.0 : -1.0) * (half_pixels + 0.5);
	VERTEX += UV / max(half_width, 1e-6) * (half_pixels + 0.5) * metres_per_pixel;
}

void fragment() {
	COLOR = vec4(0.24, 0.54, 0.8, clamp(half_pixels + 0.5 - abs(side), 0.0, 1.0));
}
