shader_type sky;
render_mode use_debanding;

#include "../planet/srgb.gdshaderinc"
#include "atmosphere.gdshaderinc"
#include "clouds.gdshaderinc"
#include "night.gdshaderinc"

const float SUN_RADIUS = 0.011;
// The lowest air would be brown without the light that is scattered many times.
const float LOWEST_RAY = 0.012;

uniform vec3 sun_direction = vec3(0.0, 1.0, 0.0);
// The sun's strength, to an eye that adapts as it sets.
uniform float sun_strength = 16.0;
uniform vec3 glow;
uniform vec3 night_color;
// 1 under a sky that is all grey.
uniform float overcast = 0.0;
// The sine of how far the sea's horizon is below level.
uniform float dip = 0.0;

void sky() {
	float up = (EYEDIR.y + dip) / (1.0 + max(dip, 0.0));
	vec3 ray = normalize(vec3(EYEDIR.x, max(up, 0.0) + LOWEST_RAY, EYEDIR.z));
	vec3 color = scattered(ray, sun_direction, glow) * sun_strength;
	color /= 1.0 + 0.45 * max(dot(color, vec3(0.33)), 0.0);
	color += night_color * (0.55 + 1.3 * exp(-5.0 * ray.y));
	color = mix(color, cloud_shade * 1.1, overcast);

	vec3 beyond = vec3(0.0);
	if (!AT_CUBEMAP_PASS) {
		vec4 lunar = moon(EYEDIR, sun_direction, cloud_shapes);
		float darkness = 1.0 - smoothstep(-0.16, -0.03, sun_direction.y);
		beyond = stars(EYEDIR, length(fwidth(EYEDIR)) * 0.6, cloud_shapes) * darkness * (1.0 - lunar.a) * smoothstep(0.0, 0.15, up);
		beyond += lunar.rgb * (0.55 + 0.9 * darkness) + night_color * 5.0 * exp(-14.0 * distance(EYEDIR, light_direction));
		float from_sun = distance(EYEDIR, sun_direction) / SUN_RADIUS;
		vec3 sun = sunlight(0.5, ray.y + 0.01);
		beyond += sun / (sun.r + 1e-4) * (14.0 * (1.0 - smoothstep(0.85, 1.0, from_sun)) + 1.5 * exp(-0.4 * from_sun)) * (1.0 - darkness);
		beyond *= (1.0 - overcast) * step(0.0, up);
	}
	float jitter = AT_CUBEMAP_PASS ? 0.5 : fract(dot(FRAGCOORD.xy, vec2(0.7549, 0.5698)));
	vec4 cloud = clouds(ray, AT_CUBEMAP_PASS ? min(cloud_slices, 4) : cloud_slices, jitter);
	color += beyond * (1.0 - cloud.a) * (1.0 - cloud.a);
	// Far clouds fade into the air before them.
	cloud *= smoothstep(0.0, 0.16, ray.y) * 0.97;
	color = color * (1.0 - cloud.a) + cloud.rgb;
	// Below the horizon it is what lights things from underneath.
	COLOR = from_linear(color * mix(1.0, 0.4, 1.0 - smoothstep(-0.5, -0.1, up)));
}
