/* Lines and rectangles. */
#include "sim/draw/pen.h"

#include <stdlib.h>

#include "lib/base/memory.h"

/* What the tip covers while its centre moves over `box`. */
static struct sim_box swept(const struct sim_pen *pen, struct sim_box box)
{
	return (struct sim_box){ box.x1 - (pen->width - 1) / 2, box.y1 - (pen->height - 1) / 2,
				 box.x2 + pen->width / 2, box.y2 + pen->height / 2 };
}

/* `distance` * `step` / `steps`, rounded to the nearest. */
static int share(int distance, int step, int steps)
{
	int rounded = steps ? (abs(distance) * step + steps / 2) / steps : 0;

	return distance < 0 ? -rounded : rounded;
}

void sim_draw_line(struct sim_canvas *canvas, const struct sim_pen *pen, int x1, int y1, int x2,
		   int y2)
{
	struct sim_box bounds = swept(pen, sim_box_between((int[]){ x1, y1, x2, y2 }));
	int steps = EDIP_MAX(abs(x2 - x1), abs(y2 - y1)), height = sim_box_height(bounds);
	EDIP_AUTO_FREE struct sim_box *rows = edip_allocate(height, sizeof(*rows));

	/* The swept shape is convex, so it meets each row in one span. */
	for (int i = 0; i < height; i++)
		rows[i] = (struct sim_box){ bounds.x2, bounds.y1 + i, bounds.x1, bounds.y1 + i };
	for (int step = 0; step <= steps; step++) {
		struct sim_box tip = swept(pen, sim_box_at(x1 + share(x2 - x1, step, steps),
							   y1 + share(y2 - y1, step, steps), 1, 1));

		for (int i = tip.y1 - bounds.y1; i <= tip.y2 - bounds.y1; i++) {
			rows[i].x1 = EDIP_MIN(rows[i].x1, tip.x1);
			rows[i].x2 = EDIP_MAX(rows[i].x2, tip.x2);
		}
	}
	for (int i = 0; i < height; i++)
		sim_brush_fill(canvas, rows[i], &pen->brush);
}

void sim_draw_rectangle(struct sim_canvas *canvas, const struct sim_pen *pen, struct sim_box box)
{
	struct sim_box outer = swept(pen, box);
	struct sim_box hole = { outer.x1 + pen->width, outer.y1 + pen->height,
				outer.x2 - pen->width, outer.y2 - pen->height };
	const struct sim_box sides[] = {
		{ outer.x1, outer.y1, outer.x2, hole.y1 - 1 },
		{ outer.x1, hole.y1, hole.x1 - 1, hole.y2 },
		{ hole.x2 + 1, hole.y1, outer.x2, hole.y2 },
		{ outer.x1, hole.y2 + 1, outer.x2, outer.y2 },
	};

	if (hole.x1 > hole.x2 || hole.y1 > hole.y2) {
		sim_brush_fill(canvas, outer, &pen->brush);
		return;
	}
	for (size_t i = 0; i < EDIP_COUNT(sides); i++)
		sim_brush_fill(canvas, sides[i], &pen->brush);
}
