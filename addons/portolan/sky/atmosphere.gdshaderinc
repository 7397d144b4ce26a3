// Single scattering in Earth's air (Nishita et al. 1993), with the coefficients of Hillaire (2020).
// Lengths are in kilometres. `atmosphere.gd` has the same for the light and the fog: see
// `test_air_is_the_same_for_the_sky_and_the_light`.

const float RADIUS = 6360.0;
const float TOP = 60.0;
const vec3 RAYLEIGH = vec3(5.8e-3, 13.56e-3, 33.1e-3);
const float RAYLEIGH_HEIGHT = 8.0;
// Spread like the air itself.
const vec3 OZONE = vec3(1.6e-3, 3.6e-3, 0.16e-3);
const float MIE = 4e-3;
const float MIE_HEIGHT = 1.2;
const int AIR_STEPS = 12;

uniform float haze = 1.0;

// Kilometres of sea-level density on the way out to space: Chapman's function, after Schüler (2012).
// `scale_height` is above 0.
float column(float scale_height, float altitude, float upness) {
	float ground = RADIUS / scale_height;
	float here = ground + altitude / scale_height;
	float level = sqrt(max(here * PI / 2.0, 1.0));
	float outward = level / ((level - 1.0) * abs(upness) + 1.0) * exp(ground - here);
	float lowest = here * sqrt(max(1.0 - upness * upness, 0.0));
	return scale_height * (upness >= 0.0 ? outward : 2.0 * level * exp(min(ground - lowest, 20.0)) - outward);
}

vec3 sunlight(float altitude, float upness) {
	return exp(-(RAYLEIGH + OZONE) * column(RAYLEIGH_HEIGHT, altitude, upness) - MIE * haze * column(MIE_HEIGHT, altitude, upness));
}

// For a sun of strength 1. `glow` stands in for the light that is scattered more than once.
vec3 scattered(vec3 ray, vec3 sun, vec3 glow) {
	float cosine = dot(ray, sun);
	float rayleigh_phase = 0.0597 * (1.0 + cosine * cosine);
	// Henyey and Greenstein's, for an asymmetry of 0.76.
	float mie_phase = 0.0336 / pow(1.578 - 1.52 * min(cosine, 1.0), 1.5);
	float way = sqrt(RADIUS * RADIUS * (ray.y * ray.y) + TOP * (2.0 * RADIUS + TOP)) - RADIUS * ray.y;
	vec3 light = vec3(0.0);
	vec3 clear = vec3(1.0);
	for (int i = 0; i < AIR_STEPS; i++) {
		float share = (float(i) + 0.5) / float(AIR_STEPS);
		vec3 at = ray * way * share * share + vec3(0.0, RADIUS, 0.0);
		float altitude = length(at) - RADIUS;
		float air = exp(-altitude / RAYLEIGH_HEIGHT);
		float dust = MIE * haze * exp(-altitude / MIE_HEIGHT);
		vec3 extinction = (RAYLEIGH + OZONE) * air + dust;
		vec3 kept = exp(-extinction * way * 2.0 * share / float(AIR_STEPS));
		// Safe: no ray goes down to the planet's middle.
		vec3 gained = sunlight(altitude, dot(normalize(at), sun)) * (RAYLEIGH * air * rayleigh_phase + dust * mie_phase);
		light += clear * (gained + glow * (RAYLEIGH * air + dust)) * (1.0 - kept) / max(extinction, 1e-20);
		clear *= kept;
	}
	return light;
}
