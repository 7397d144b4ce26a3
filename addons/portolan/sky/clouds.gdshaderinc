// A layer of heaped cloud, drawn as a stack of slices. Lengths are in heights of its base.

const float CLOUD_THICKNESS = 0.38;
// Of the ball that the layer curves around.
const float CLOUD_RADIUS = 90.0;
// Repeats of the texture for each unit of length.
const float CLOUD_SCALE = 0.055;

uniform sampler2D cloud_shapes : filter_linear_mipmap, repeat_enable;
uniform sampler3D cloud_billows : filter_linear, repeat_enable;
uniform float cloud_cover = 0.4;
uniform int cloud_slices = 32;
uniform vec2 cloud_drift;
// The light on them from the sun or the moon, and from the sky.
uniform vec3 cloud_light = vec3(1.0);
uniform vec3 cloud_shade = vec3(0.3);
uniform vec3 light_direction = vec3(0.0, 1.0, 0.0);

// How high the cloud stands over `uv`, as a share of the layer. There is none below 0.
float cloud_top(vec2 uv) {
	return (textureLod(cloud_shapes, uv, 0.0).r - mix(0.8, 0.15, cloud_cover)) * 4.0;
}

// From about -0.5 to 0.5.
float billows(vec2 uv, float level) {
	vec3 at = vec3(uv, level * CLOUD_THICKNESS * CLOUD_SCALE) * 19.0;
	return textureLod(cloud_billows, at, 0.0).r * 0.85 + textureLod(cloud_billows, at * 3.0, 0.0).r * 0.35 - 0.64;
}

// Its colour, multiplied by the alpha with which it hides the sky.
vec4 clouds(vec3 ray, int slices, float jitter) {
	vec4 sum = vec4(0.0);
	float lining = 1.0 + 1.6 * pow(max(dot(ray, light_direction), 0.0), 10.0);
	float count = float(max(slices, 1));
	for (int i = 0; i < slices && sum.a < 0.98; i++) {
		float level = (float(i) + jitter) / count;
		float height = 1.0 + CLOUD_THICKNESS * level;
		float way = sqrt(CLOUD_RADIUS * CLOUD_RADIUS * (ray.y * ray.y) + 2.0 * CLOUD_RADIUS * max(height, 0.0)) - CLOUD_RADIUS * ray.y;
		vec2 uv = ray.xz * way * CLOUD_SCALE + cloud_drift;
		float inside = cloud_top(uv) - level * level - 0.2 * (1.0 - smoothstep(0.0, 0.15, level));
		if (inside > -0.25) {
			float puff = billows(uv, level);
			inside = max(inside + 0.7 * puff, 0.0);
			vec3 lightward = vec3(light_direction.xz * CLOUD_SCALE, light_direction.y / CLOUD_THICKNESS);
			float shadow = cloud_top(uv + lightward.xy * 0.2) - pow(max(level + lightward.z * 0.2, 0.0), 2.0);
			float relief = puff - billows(uv + lightward.xy * 0.04, level + lightward.z * 0.04);
			float lit = exp(-2.2 * max(shadow + 0.15, 0.0)) * clamp(0.75 + 1.1 * relief, 0.25, 1.2);
			vec3 color = cloud_shade * (0.5 + 0.5 * exp(-0.8 * inside) + 0.3 * level - 0.3 * puff) + cloud_light * lit * lining;
			float alpha = 1.0 - exp(-inside * (50.0 + 8.0 * way) / count);
			sum += vec4(color, 1.0) * alpha * (1.0 - sum.a);
		}
	}
	return sum;
}
