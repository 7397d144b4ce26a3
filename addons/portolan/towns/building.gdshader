// Far buildings, which follow the ground's levels of detail and the planet's curvature.
shader_type spatial;
render_mode world_vertex_coords;

#include "../planet/detail.gdshaderinc"
#include "../planet/albedo.gdshaderinc"

uniform float roughness = 1.0;
uniform float specular = 0.5;

varying vec3 color;

void vertex() {
	vec3 shift = PORTOLAN_SHIFT;
	vec3 foot = portolan_drawn_foot(MODEL_MATRIX[3].xyz + shift, INSTANCE_CUSTOM) - shift;
	// Coarse ground may have dipped under the sea.
	VERTEX.y += max(foot.y, 0.5) - MODEL_MATRIX[3].y - portolan_drop(foot, PORTOLAN_EYE);
	VERTEX = portolan_viewer_distance(foot.xz + shift.xz) < portolan_viewer_reach.y ? VERTEX : foot;
	color = vertex_albedo(COLOR.rgb);
}

void fragment() {
	vec4 texel = texture_albedo(UV);
	ALBEDO = color * texel.rgb;
	ALPHA = texel.a;
	ALPHA_SCISSOR_THRESHOLD = 0.5;
	ROUGHNESS = roughness;
	SPECULAR = specular;
}
