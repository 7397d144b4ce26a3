// A layer of heaped cloud, drawn as a stack of slices. Lengths are in heights of its base.

const float CLOUD_THICKNESS = 0.42;
// Of the ball that the layer curves around.
const float CLOUD_RADIUS = 90.0;
// Repeats of the texture for each unit of length.
const float CLOUD_SCALE = 0.045;

uniform sampler2D cloud_shapes : filter_linear_mipmap, repeat_enable;
uniform float cloud_cover = 0.4;
uniform vec2 cloud_drift;
// The light on them from the sun or the moon, and from the sky.
uniform vec3 cloud_light = vec3(1.0);
uniform vec3 cloud_shade = vec3(0.3);
uniform vec3 light_direction = vec3(0.0, 1.0, 0.0);

// How high the cloud stands over `uv`, as a share of the layer. There is none below 0.
float cloud_top(vec2 uv, float blur) {
	float heaps = textureLod(cloud_shapes, uv, blur).r * 0.8 + textureLod(cloud_shapes, uv * 5.0 + cloud_drift, blur + 1.0).r * 0.2;
	return (heaps - mix(0.78, 0.2, cloud_cover)) * 4.5;
}

// Its colour, multiplied by the alpha with which it hides the sky.
vec4 clouds(vec3 ray, int slices, float jitter) {
	vec4 sum = vec4(0.0);
	float lining = 1.0 + 1.6 * pow(max(dot(ray, light_direction), 0.0), 10.0);
	for (int i = 0; i < slices && sum.a < 0.98; i++) {
		float level = (float(i) + jitter) / float(slices);
		float height = 1.0 + CLOUD_THICKNESS * level;
		float way = sqrt(CLOUD_RADIUS * CLOUD_RADIUS * ray.y * ray.y + 2.0 * CLOUD_RADIUS * height) - CLOUD_RADIUS * ray.y;
		vec2 uv = ray.xz * way * CLOUD_SCALE + cloud_drift;
		float top = cloud_top(uv, 0.0);
		float inside = top - level * level - 0.25 * smoothstep(0.2, 0.0, level);
		if (inside > 0.0) {
			float toward_light = cloud_top(uv + light_direction.xz * 0.22 * CLOUD_SCALE, 1.0) - pow(level + 0.4 * light_direction.y, 2.0);
			float lit = exp(-2.2 * max(toward_light + 0.1, 0.0));
			vec3 color = cloud_shade * (0.62 + 0.38 * exp(-0.9 * inside) + 0.3 * level) + cloud_light * lit * lining;
			float alpha = 1.0 - exp(-inside * (22.0 + 3.0 * way) / float(slices));
			sum += vec4(color, 1.0) * alpha * (1.0 - sum.a);
		}
	}
	return sum;
}
