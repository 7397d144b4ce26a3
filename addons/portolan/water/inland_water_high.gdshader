shader_type spatial;

#define PORTOLAN_REFRACTS
#define PORTOLAN_REFLECTS
#include "inland_water.gdshaderinc"
