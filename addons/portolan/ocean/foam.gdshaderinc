// Where the sea has foam. Each amount is from 0 to 1, and `foam_cover` turns it into a pattern.

// Along each wake: scene x and z, half its width, and its strength. A width of 0 parts two wakes.
uniform vec4 portolan_wakes[64];
uniform int portolan_wake_count = 0;
// The least and the greatest scene x and z of them all.
uniform vec4 portolan_wake_bounds;

// It builds as a high crest comes, and fades behind it.
float whitecaps(PortolanSwell swell, float wind_speed, float patches) {
	float past = -portolan_angle(swell.crest.y, swell.crest.x);
	past += past < -0.7 ? TAU : 0.0;
	float life = smoothstep(-0.7, -0.1, past) * exp(-0.6 * max(past, 0.0)) * (1.0 - smoothstep(3.0, 5.5, past));
	float breaks_from = mix(1.85, 0.5, sqrt(smoothstep(3.0, 32.0, wind_speed))) - 0.35 * patches;
	return life * smoothstep(0.0, 0.6, length(swell.crest) - breaks_from) * smoothstep(3.5, 8.5, wind_speed);
}

// Old foam that a gale draws out along the wind.
float streaks(vec2 scene_xz, vec2 wind) {
	vec2 along = wind / (length(wind) + 1e-4);
	float sum = 0.0;
	for (int i = 0; i < 4; i++) {
		sum += texture(noise, portolan_pattern_uv(scene_xz + along * float(i) * 5.0, 171.0)).r;
	}
	return smoothstep(0.42, 0.7, sum / 4.0) * 0.58 * smoothstep(11.0, 28.0, length(wind));
}

// Breakers that roll up the shallows, and the wash at their end.
float surf(float depth, float patches, float wander) {
	float breaks_at = 0.9 + 1.7 * pow(max(portolan_wave_height, 0.0), 0.75);
	float way = sqrt(max(depth, 0.0) / breaks_at);
	float behind = fract(way * 2.6 + portolan_weather.z / 9.0 + 0.55 * patches + 0.12 * wander);
	float breaker = smoothstep(0.0, 0.05, behind) * exp(-3.2 * behind) * 1.25 + 0.12;
	float rolling = breaker * (1.0 - smoothstep(0.65, 1.15, way + 0.2 * wander)) * smoothstep(0.0, 0.8, portolan_wave_height);
	return max(rolling, (1.0 - smoothstep(0.1, 0.45, way)) * (0.3 + 0.25 * min(portolan_wave_height, 1.0)));
}

// The amount of foam in z, and the tilt of the wake's own waves in x and y.
vec3 wake(vec2 scene_xz) {
	if (any(lessThan(scene_xz, portolan_wake_bounds.xy)) || any(greaterThan(scene_xz, portolan_wake_bounds.zw))) {
		return vec3(0.0);
	}
	float nearest = 1e9;
	vec2 outward = vec2(0.0);
	vec2 shape = vec2(1.0, 0.0);
	for (int i = 1; i < portolan_wake_count; i++) {
		vec4 from = portolan_wakes[i - 1];
		vec4 to = portolan_wakes[i];
		vec2 leg = to.xy - from.xy;
		vec4 point = mix(from, to, clamp(dot(scene_xz - from.xy, leg) / (dot(leg, leg) + 1e-6), 0.0, 1.0));
		float away = distance(scene_xz, point.xy);
		if (away < nearest && from.z * to.z > 0.0) {
			nearest = away;
			outward = (scene_xz - point.xy) / (away + 1e-3);
			shape = point.zw;
		}
	}
	float half_width = max(shape.x, 1e-3);
	float across = nearest / half_width;
	float arms = 1.0 - smoothstep(0.0, 0.35, abs(across - 0.8));
	float churn = (1.0 - smoothstep(0.5, 5.0, nearest)) * (1.0 - smoothstep(0.7, 1.1, across));
	float ridges = sin(min(across, 2.0) * 16.0) * (1.0 - smoothstep(0.9, 1.4, across)) * min(across, 1.0);
	return vec3(outward * ridges * 0.16, max(arms * min(7.0 / half_width, 1.0), 0.95 * churn)) * shape.y;
}
