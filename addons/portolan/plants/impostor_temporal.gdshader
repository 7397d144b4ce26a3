shader_type spatial;

#define PORTOLAN_SWAYS_BY_TIME
#include "impostor.gdshaderinc"
