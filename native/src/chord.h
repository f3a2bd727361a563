/* The atoms of one frame, and the sum of their sinusoids. */
#ifndef MG_CHORD_H
#define MG_CHORD_H

#include "synthesis.h"

typedef struct {
    const Synthesis *synthesis;
    const Dictionary *dictionary;
    Index first, end;
} Chord;

/* One period of that sum, somewhere in the workspace. */
const double *mg_chord_wave(const Chord *chord, const Workspace *workspace);

#endif
