shader_type spatial;

#define PORTOLAN_REFRACTS
#define PORTOLAN_REFLECTS
#include "sea.gdshaderinc"
