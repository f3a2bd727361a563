/* Merges the territories' picks by falling level; equal levels go by territory. */
#ifndef MG_MERGE_H
#define MG_MERGE_H

#include "desk.h"

/* Appends the picks below the level of depth `from`, down to that of depth `to` or to `floor`. */
int mg_merge(Team *team, Desk *desks, const Territory *territories, Index count, int from, int to,
             float floor, Picks *merged);

#endif
