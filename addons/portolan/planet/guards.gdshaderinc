// Stand-ins for built-in functions that are undefined for some input, where GPUs give NaN.

#ifndef PORTOLAN_GUARDS
#define PORTOLAN_GUARDS

// As `normalize`, but it gives `otherwise` for a vector with no length.
vec3 portolan_unit(vec3 vector, vec3 otherwise) {
	const float LEAST_SQUARE = 1e-20;
	float square = dot(vector, vector);
	return square > LEAST_SQUARE ? vector * inversesqrt(max(square, LEAST_SQUARE)) : otherwise;
}

// As `atan`, but it gives 0 for (0, 0).
float portolan_angle(float y, float x) {
	const float LEAST = 1e-9;
	// Safe: x is kept off 0.
	return atan(y, abs(x) < LEAST ? LEAST : x);
}

// As `smoothstep`, but it is a sharp step at `from` if `to` is no higher.
float portolan_ramp(float from, float to, float value) {
	return smoothstep(0.0, 1.0, (value - from) / max(to - from, 1e-9));
}

#endif
