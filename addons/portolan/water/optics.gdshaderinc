// What is seen in water and on it. It reads the screen only if PORTOLAN_REFRACTS is defined, and
// marches reflections over it if PORTOLAN_REFLECTS is.

// In view space.
const vec3 PORTOLAN_AHEAD = vec3(0.0, 0.0, -1.0);

struct Water {
	// The light that it scatters back where it is deep.
	vec3 body;
	// For each metre.
	vec3 absorption;
	// For when the screen is not read.
	float guessed_depth;
	// For where the ground is drawn too coarsely to hold it.
	float least_depth;
};

struct Look {
	vec3 albedo;
	// What comes through it, already lit.
	vec3 seen;
	float alpha;
	float depth;
};

// Pass PROJECTION_MATRIX or its inverse.
bool portolan_is_orthographic(mat4 projection) {
	return abs(projection[2].w) < 1e-9;
}

// The way that a point in view space is looked at. Unlike VIEW, it suits an orthographic camera too.
vec3 portolan_ray(vec3 vertex, mat4 projection) {
	return portolan_is_orthographic(projection) ? PORTOLAN_AHEAD : portolan_unit(vertex, PORTOLAN_AHEAD);
}

// A factor on SPECULAR. Godot's highlights take any camera for a point, which would put a glare on
// the side of a wide orthographic view from close by.
float portolan_gloss(vec3 vertex, mat4 inverse_projection) {
	float spread = length(vec2(inverse_projection[0].x, inverse_projection[1].y)) / max(-vertex.z, 1e-3);
	return portolan_is_orthographic(inverse_projection) ? 1.0 - smoothstep(0.7, 1.2, spread) : 1.0;
}

float fresnel(vec3 vertex, vec3 normal) {
	return 0.02 + 0.98 * pow(clamp(1.0 + dot(normal, portolan_unit(vertex, PORTOLAN_AHEAD)), 0.0, 1.0), 5.0);
}

// For where the bed cannot be read from the screen.
vec3 guessed_color(Water water) {
	const vec3 BED = vec3(0.36, 0.32, 0.22);
	return mix(water.body, BED, exp(-(water.absorption + 0.02) * water.guessed_depth * 2.6));
}

#ifndef PORTOLAN_REFRACTS

const float PIXELS_PER_SAMPLE = 2.0;

Look look_into(Water water, vec3 vertex, vec3 normal, vec2 uv, mat4 projection, mat4 inverse_projection, mat4 view_matrix) {
	float depth = water.guessed_depth;
	float alpha = 1.0 - exp(-depth * (0.6 + 6.0 * fresnel(portolan_ray(vertex, projection), normal)));
	return Look(guessed_color(water), vec3(0.0), alpha, depth);
}

#else

const float PIXELS_PER_SAMPLE = 1.0;

uniform sampler2D screen_texture : hint_screen_texture, filter_linear, repeat_disable;
uniform sampler2D depth_texture : hint_depth_texture, filter_nearest, repeat_disable;

// The view-space position of what is drawn at `uv`. The sky is very far.
vec3 drawn_at(vec2 uv, mat4 inverse_projection) {
	vec3 device = vec3(uv * 2.0 - 1.0, textureLod(depth_texture, uv, 0.0).r);
	float is_sky = step(device.z, 0.0);
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	device.z = device.z * 2.0 - 1.0;
#endif
	vec4 position = inverse_projection * vec4(device, 1.0);
	return is_sky > 0.0 ? vec3(0.0, 0.0, -1e7) : position.xyz / max(position.w, 1e-9);
}

vec2 screen_uv_of(vec3 position, mat4 projection) {
	vec4 clip = projection * vec4(position, 1.0);
	return clip.xy / max(clip.w, 1e-6) * 0.5 + 0.5;
}

// Metres through the water to what is drawn behind it.
float path_behind(vec3 vertex, vec2 uv, mat4 inverse_projection) {
	return (vertex.z - drawn_at(uv, inverse_projection).z) / max(-portolan_ray(vertex, inverse_projection).z, 1e-6);
}

Look look_into(Water water, vec3 vertex, vec3 normal, vec2 uv, mat4 projection, mat4 inverse_projection, mat4 view_matrix) {
	vec3 up = view_matrix[1].xyz;
	vec3 ray = portolan_ray(vertex, projection);
	float steepness = abs(dot(up, ray)) + 0.02;
	float straight = path_behind(vertex, uv, inverse_projection);
	// With multisampling, the depth at an edge may be that of the thing in front.
	if (straight < -1.0 + 0.004 * vertex.z) {
		return Look(guessed_color(water), vec3(0.0), 1.0, water.guessed_depth);
	}
	straight = max(straight, 0.0);
	vec2 bent_uv = screen_uv_of(vertex + (up - normal) * min(straight * 0.4, 2.0), projection);
	float path = path_behind(vertex, bent_uv, inverse_projection);
	// What stands in front of the water must not show in it.
	if (path < 0.0) {
		bent_uv = uv;
		path = straight;
	}
	float depth = max(path * steepness, water.least_depth);
	// Light comes down to the bed, and refraction bends its way up to be steeper than the view.
	float travelled = depth + min(max(path, depth), 1.4 * depth + 0.06 * path);
	vec3 through = exp(-water.absorption * travelled - travelled * travelled / (70.0 * 70.0));
	vec3 seen = to_linear(textureLod(screen_texture, bent_uv, 0.0).rgb) * through * (1.0 - fresnel(ray, normal));
	depth = max(straight * steepness, water.least_depth);
	return Look(water.body * (1.0 - through.g), seen, smoothstep(0.0, 0.08, depth), depth);
}

#endif

#ifdef PORTOLAN_REFLECTS

const int MARCH_STEPS = 28;
const int REFINING_STEPS = 5;
// Ripples draw a reflection out by steps of this share of the screen's height.
const float REFLECTION_SMEAR = 0.005;

// A ray that leaves the screen turns back into it, where things usually look much the same.
vec2 turned_back(vec2 uv) {
	return 1.0 - abs(1.0 - abs(uv));
}

// How far a point is behind what is drawn over it.
float hidden_by(vec3 at, mat4 projection, mat4 inverse_projection) {
	return drawn_at(turned_back(screen_uv_of(at, projection)), inverse_projection).z - at.z;
}

vec3 smeared_screen(vec2 uv) {
	vec3 sum = vec3(0.0);
	for (int i = 0; i < 4; i++) {
		sum += textureLod(screen_texture, turned_back(uv + vec2(0.0, float(i) - 1.5) * REFLECTION_SMEAR), 0.0).rgb;
	}
	return to_linear(sum / 4.0);
}

// Where something nearer than the water hides what it would reflect, the land beside that will do.
vec4 land_beside(vec2 uv, float water_z, mat4 inverse_projection) {
	for (int i = 0; i < 7; i++) {
		vec2 beside = turned_back(uv + vec2(0.05 * float((i + 1) / 2) * float(i % 2 * 2 - 1), 0.0));
		float z = drawn_at(beside, inverse_projection).z;
		if (z < water_z) {
			return vec4(smeared_screen(beside), i > 0 && z > -1e6 ? 1.0 : 0.0);
		}
	}
	return vec4(0.0);
}

// For RADIANCE: the colour of what the reflected ray meets, and in alpha how far it replaces the sky.
vec4 reflection(vec3 vertex, vec3 normal, mat4 projection, mat4 inverse_projection, mat4 view_matrix) {
	vec3 up = view_matrix[1].xyz;
	vec3 ray = reflect(portolan_ray(vertex, projection), portolan_unit(mix(normal, up, 0.7), up));
	ray += up * max(0.01 - dot(ray, up), 0.0);
	float near = 0.0;
	float far = 0.5 - 0.006 * vertex.z;
	for (int i = 0; i < MARCH_STEPS && ray.z < -0.1; i++) {
		float hidden = hidden_by(vertex + ray * far, projection, inverse_projection);
		// Further behind a thing than that, the ray has only passed it.
		if (hidden > 0.0 && hidden < 1.0 + 2.0 * (far - near)) {
			for (int j = 0; j < REFINING_STEPS; j++) {
				float middle = (near + far) / 2.0;
				bool is_hidden = hidden_by(vertex + ray * middle, projection, inverse_projection) > 0.0;
				far = is_hidden ? middle : far;
				near = is_hidden ? near : middle;
			}
			vec2 uv = screen_uv_of(vertex + ray * far, projection);
			return vec4(smeared_screen(uv), (1.0 - smoothstep(0.5, 0.9, abs(uv.y - 0.5))) * smoothstep(0.1, 0.3, -ray.z));
		}
		near = far;
		far *= i < 16 ? 1.28 : 1.6;
	}
	return ray.z < -0.3 ? land_beside(screen_uv_of(vertex + ray * far, projection), vertex.z, inverse_projection) : vec4(0.0);
}

#endif
