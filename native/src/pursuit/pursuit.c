#include "pursuit.h"

#include "refine.h"
#include "sparse.h"

/* A product that yields less than this share of its score is an error that no atom can remove. */
#define LEAST_YIELD 1e-6

int mg_step(Pursuit *pursuit, Place place) {
    if (pursuit->algorithm == DGTREALMP_ALG_SPARSE) return mg_sparse_step(pursuit, place);
    Complex32 coefficients[MAX_CHANNELS];
    project_at(pursuit->stretch, place, coefficients);
    const double energy = energy_at(pursuit->stretch, place, coefficients);
    if (!(energy > LEAST_YIELD * pursuit->level)) return 0;
    pursuit->step_start = pursuit->picks->count;
    TRY(refines_steps(pursuit->algorithm) ? mg_refined_step(pursuit, place)
                                          : change_atom(pursuit, place, coefficients, energy));
    return 1;
}

void mg_pursuit_done(Pursuit *pursuit) {
    mg_arena_done(&pursuit->arena);
    mg_release(pursuit->nearby.items);
    *pursuit = (Pursuit){0};
}
