// The layout of the memory that we share with the parser, from the runtime's own header.
#pragma once

#define YF_PROTOCOL_ONLY
#include "../../runtime/yacc-fill.h"
