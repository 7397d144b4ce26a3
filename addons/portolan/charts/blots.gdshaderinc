// Value noise from 0 to 1, for paper and paint.

// `size` is above 0 wherever there is a pixel to draw.
uniform vec2 size = vec2(1.0);
uniform float seed = 0.0;

varying vec2 pixel;

void vertex() {
	pixel = VERTEX;
}

float speck(vec2 cell) {
	uvec2 whole = uvec2(ivec2(cell) + 4096);
	uint bits = (whole.x * 374761393u + whole.y * 668265263u + uint(abs(seed)) * 97531u);
	bits = (bits ^ (bits >> 13u)) * 1274126177u;
	return float((bits ^ (bits >> 16u)) & 65535u) / 65535.0;
}

float blot(vec2 at) {
	vec2 cell = floor(at);
	vec2 within = smoothstep(0.0, 1.0, at - cell);
	return mix(
		mix(speck(cell), speck(cell + vec2(1.0, 0.0)), within.x),
		mix(speck(cell + vec2(0.0, 1.0)), speck(cell + 1.0), within.x),
		within.y);
}

float blots(vec2 at) {
	float sum = 0.0;
	for (float weight = 0.5; weight > 0.02; weight *= 0.5) {
		sum += weight * blot(at);
		at = mat2(vec2(1.6, 1.2), vec2(-1.2, 1.6)) * at + 7.3;
	}
	return sum / 0.97;
}
