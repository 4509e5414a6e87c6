/* The screen operations. */
#include "daemon/api/operations.h"

const struct operation screen_operations[] = { { 0 } };
