/* A segment is as much of the signal as has its products in memory at once. It is cut into blocks.
 *
 * Where more signal follows, the segment has a margin. If that neighbour has been pursued, its
 * picks are subtracted first. If not, the margin is pursued too, as a guess at them, and then
 * dropped. */
#ifndef MG_SEGMENT_H
#define MG_SEGMENT_H

#include "block.h"

enum {
    MOST_OWN_BLOCKS = 30,
    MOST_BLOCKS = MOST_OWN_BLOCKS + 4,
    MOST_VISITORS = MOST_BLOCKS / 2 /* neighbours are never visited at once */
};

typedef enum { NO_MARGIN, GUESSED, KNOWN } Margin;

typedef struct {
    const Round *round;
    Stretch stretch;
    Support support;
    Refitting refitting;
    Interval own; /* the stretch without its margins */

    Picks known[2]; /* of the neighbours, in the margins; borrowed */

    Block *blocks;
    int count;
    Visitor *visitors;

    float lowest; /* no sweep has a lower floor */
    int depth;    /* of the last sweep's floor */
    int sound;    /* the least of its blocks' */
} Segment;

/* How a plan's span is cut up. These need only its outline. */
Index mg_segment_count(const Plan *plan);
bool mg_has_neighbour(const Plan *plan, Index index, int side);
Index mg_longest_stretch(const Plan *plan);

/* A segment's own samples. Those of the last may run on past a periodic signal's end. */
Interval mg_segment_samples(const Round *round, Index index);

/* Analyses these samples, in a zeroed or used segment. */
int mg_segment_begin(Segment *segment, const Round *round, Interval samples,
                     const Margin margins[2], Meter *meter);
void mg_segment_done(Segment *segment);

/* Subtracts `sign` times those of the picks that lie in one margin. Returns the energy removed. */
double mg_subtract_in_margin(Segment *segment, int side, const Picks *picks, float sign);

/* The best score among these samples of the stretch, as far as lazy scores tell. */
float mg_best_score(const Segment *segment, Interval samples);

/* The residual's energy in the segment's own samples, as the products tell. */
int mg_segment_energy(const Segment *segment, double *energy);

/* Makes every score exact. */
int mg_segment_score(Segment *segment);

#endif
