/* Memory for many lists of picks, which all end together. One by one they would be too small for
 * huge pages, and page faults dominate a cold run. */
#ifndef MG_SHELF_H
#define MG_SHELF_H

#include "../pursuit/picks.h"

typedef struct Board Board;
typedef struct {
    Board *boards;
} Shelf;

/* Room for `count` picks until the shelf is cleared, or NULL if there is no memory. */
Pick *mg_shelf_take(Shelf *shelf, Index count);

/* Keeps the memory for the next lists. */
void mg_shelf_clear(Shelf *shelf);
void mg_shelf_done(Shelf *shelf);

#endif
