#include "points.h"
bool
zones_search(Points *points, Engine *engine)
{
	(void) points;
	(void) engine;
	return false;
}
