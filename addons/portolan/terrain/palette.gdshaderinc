// The ground's colours.

group_uniforms biomes;
uniform vec3 tropical_rain_forest : source_color = vec3(0.2, 0.36, 0.12);
uniform vec3 tropical_seasonal_forest : source_color = vec3(0.3, 0.4, 0.14);
uniform vec3 savanna : source_color = vec3(0.61, 0.54, 0.29);
uniform vec3 warm_mixed_forest : source_color = vec3(0.29, 0.41, 0.16);
uniform vec3 temperate_deciduous_forest : source_color = vec3(0.33, 0.44, 0.17);
uniform vec3 cool_mixed_forest : source_color = vec3(0.31, 0.41, 0.19);
uniform vec3 cool_conifer_forest : source_color = vec3(0.27, 0.37, 0.19);
uniform vec3 taiga : source_color = vec3(0.3, 0.36, 0.21);
uniform vec3 cold_mixed_forest : source_color = vec3(0.37, 0.4, 0.21);
uniform vec3 cold_deciduous_forest : source_color = vec3(0.43, 0.42, 0.22);
uniform vec3 scrub : source_color = vec3(0.53, 0.47, 0.29);
uniform vec3 warm_grass : source_color = vec3(0.63, 0.54, 0.31);
uniform vec3 cool_grass : source_color = vec3(0.48, 0.48, 0.26);
uniform vec3 tundra : source_color = vec3(0.42, 0.39, 0.28);
uniform vec3 hot_desert : source_color = vec3(0.8, 0.62, 0.39);
uniform vec3 semidesert : source_color = vec3(0.6, 0.51, 0.39);
uniform vec3 polar_desert : source_color = vec3(0.46, 0.45, 0.44);
group_uniforms surfaces;
uniform vec3 leaf_litter : source_color = vec3(0.24, 0.22, 0.12);
uniform vec3 trodden_earth : source_color = vec3(0.5, 0.44, 0.32);
uniform vec3 ripe_crops : source_color = vec3(0.66, 0.58, 0.28);
uniform vec3 sand : source_color = vec3(0.78, 0.7, 0.53);
uniform vec3 rock : source_color = vec3(0.37, 0.36, 0.34);
uniform vec3 desert_rock : source_color = vec3(0.52, 0.38, 0.28);
uniform vec3 dirt : source_color = vec3(0.46, 0.38, 0.28);
uniform vec3 paving : source_color = vec3(0.52, 0.5, 0.46);
uniform vec3 sea_floor : source_color = vec3(0.27, 0.31, 0.25);
uniform vec3 snow : source_color = vec3(0.9, 0.93, 0.97);
group_uniforms;

const int PORTOLAN_HOT_DESERT = 15;

// In the order of the legend of the field "biome", which is in `biome1.rs`: see
// `test_each_biome_has_the_colour_of_its_name`.
vec3 biome_color(int biome) {
	switch (biome) {
		case 1: return tropical_rain_forest;
		case 2: return tropical_seasonal_forest;
		case 3: return savanna;
		case 4: return warm_mixed_forest;
		case 5: return temperate_deciduous_forest;
		case 6: return cool_mixed_forest;
		case 7: return cool_conifer_forest;
		case 8: return taiga;
		case 9: return cold_mixed_forest;
		case 10: return cold_deciduous_forest;
		case 11: return scrub;
		case 12: return warm_grass;
		case 13: return cool_grass;
		case 14: return tundra;
		case 15: return hot_desert;
		case 16: return semidesert;
		case 17: return polar_desert;
	}
	return sand;
}
