// The layout of an impostor's pictures: a column for each direction, and a row for each elevation.
// `impostor_baker.gd` has the same numbers: see `test_pictures_are_laid_out_as_the_baker_takes_them`.

const vec2 PICTURES = vec2(8.0, 2.0);
// Radians.
const float HIGH_ELEVATION = 0.87;
// The share by which a picture is larger than its plant, so that mipmaps do not mix two.
const float PICTURE_MARGIN = 1.04;

// Half the width, height and depth of a plant of a radius and a height, seen from an elevation.
vec3 half_extents(vec2 size, float sine, float cosine) {
	return vec3(size.x, 0.5 * size.y * cosine + size.x * abs(sine), 0.5 * size.y * abs(sine) + size.x * cosine) * PICTURE_MARGIN;
}
