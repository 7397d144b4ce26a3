//! The biomes of BIOME1 (Prentice et al. 1992).

/// Each biome's name, and the numbers of the plant types that make it up. The terrain shader's
/// palette has the same order.
pub const BIOMES: [(&str, &[u8]); 18] = [
    ("Ocean", &[0]),
    ("Tropical rain forest", &[1]),
    ("Tropical seasonal forest", &[1, 2]),
    ("Tropical dry forest/savanna", &[2]),
    ("Broad-leaved evergreen/warm mixed forest", &[3]),
    ("Temperate deciduous forest", &[4, 5, 7]),
    ("Cool mixed forest", &[4, 5, 6, 7]),
    ("Cool conifer forest", &[5, 6, 7]),
    ("Taiga", &[6, 7]),
    ("Cold mixed forest", &[5, 7]),
    ("Cold deciduous forest", &[7]),
    ("Xerophytic woods/scrub", &[8]),
    ("Warm grass/shrub", &[9]),
    ("Cool grass/shrub", &[10, 11]),
    ("Tundra", &[11]),
    ("Hot desert", &[12]),
    ("Semidesert", &[13]),
    ("Ice/polar desert", &[]),
];
