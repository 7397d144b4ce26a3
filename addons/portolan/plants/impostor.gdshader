shader_type spatial;

#include "impostor.gdshaderinc"
