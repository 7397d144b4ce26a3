shader_type spatial;

#define PORTOLAN_REFRACTS
#include "inland_water.gdshaderinc"
