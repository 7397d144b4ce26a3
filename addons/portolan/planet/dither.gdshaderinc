// From 0 to 1 by pixel (Jorge Jimenez's interleaved gradient noise).
float dither(vec2 pixel) {
	return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}
