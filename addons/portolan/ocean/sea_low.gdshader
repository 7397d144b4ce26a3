shader_type spatial;

#include "sea.gdshaderinc"
