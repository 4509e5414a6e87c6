/*
 * Stand-ins for the vendor's patterns, borders and frames. Each is empty for a number not in use.
 */
#pragma once

#include "lib/formats/picture.h"

struct edip_picture sim_stock_pattern(bool color, int number);

/*
 * A colour model's border or a mono model's frame. Outside it is background, its line is
 * foreground, and within lie the inner line and the filling.
 */
struct edip_picture sim_stock_border(bool color, int number, bool pressed);
