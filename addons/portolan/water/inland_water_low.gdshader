shader_type spatial;

#include "inland_water.gdshaderinc"
