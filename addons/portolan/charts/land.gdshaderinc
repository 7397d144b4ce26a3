// Unpacks a texel of PortolanChartLayout.get_land_image, which `survey.rs` packed: see
// `test_chart_measures_from_its_coastlines`.

// Negative at sea.
float pixels_inland(vec4 survey) {
	return (survey.r * 255.0 - 128.0) / 2.0;
}
