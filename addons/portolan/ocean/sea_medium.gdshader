shader_type spatial;

#define PORTOLAN_REFRACTS
#include "sea.gdshaderinc"
