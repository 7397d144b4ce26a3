shader_type spatial;

#include "plant_mesh.gdshaderinc"
