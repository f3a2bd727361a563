#include "refine.h"

static int change_atom(Pursuit *pursuit, Member *member, Complex32 change, int effect) {
    member->coefficient.re += change.re;
    member->coefficient.im += change.im;
    const double energy = energy_at(pursuit->stretch, member->place, change);
    mg_stretch_subtract(pursuit->stretch, member->place, change);
    return mg_pursuit_record(pursuit, member->place, change, energy, effect);
}

static int project_on(Pursuit *pursuit, Member *member) {
    return change_atom(pursuit, member, projection_at(pursuit->stretch, member->place),
                       is_chosen(member) ? KEEPS_ATOM : ADDS_ATOM);
}

static int give_back(Pursuit *pursuit, Member *member) {
    const Complex32 all = {-member->coefficient.re, -member->coefficient.im};
    return change_atom(pursuit, member, all, DROPS_ATOM);
}

static int pick(Pursuit *pursuit, Place place) {
    Member *member = NULL;
    TRY(mg_support_member(&pursuit->support, pursuit->stretch, place, &member));
    /* An atom that may be given back is always one pick, so that it then cancels exactly. */
    if (pursuit->algorithm == DGTREALMP_ALG_CYCLIC && is_chosen(member)) {
        TRY(give_back(pursuit, member));
    }
    return project_on(pursuit, member);
}

static Member *nearby(const Pursuit *pursuit, Index i) {
    return &pursuit->support.members[pursuit->support.nearby[i]];
}

static int self_project(Pursuit *pursuit) {
    const Index count = pursuit->support.nearby_count;
    for (Index step = 0; step < count; step++) {
        Index best = 0;
        double most = 0;
        for (Index i = 0; i < count; i++) {
            const Place place = nearby(pursuit, i)->place;
            const double energy =
                energy_at(pursuit->stretch, place, projection_at(pursuit->stretch, place));
            best = energy > most ? i : best;
            most = energy > most ? energy : most;
        }
        TRY(project_on(pursuit, nearby(pursuit, best)));
    }
    return DGTREALMP_OK;
}

/* A guess must not trade places with a pick that is kept. And where nothing is guessed, the best
 * atom of a neighbour's territory is probably one that is yet to be replayed. */
static bool may_swap(const Pursuit *pursuit, Place given, Place best) {
    return owns(pursuit, best) == (!pursuit->guessing || owns(pursuit, given));
}

static int cycle(Pursuit *pursuit) {
    for (Index i = 0; i < pursuit->support.nearby_count; i++) {
        if (!is_chosen(nearby(pursuit, i))) continue;
        TRY(give_back(pursuit, nearby(pursuit, i)));
        const Place given = nearby(pursuit, i)->place;
        const Place best = mg_stretch_best(pursuit->stretch);
        TRY(pick(pursuit, may_swap(pursuit, given, best) ? best : given));
    }
    return DGTREALMP_OK;
}

int mg_refined_step(Pursuit *pursuit, Place place) {
    TRY(pick(pursuit, place));
    TRY(mg_support_near(&pursuit->support, pursuit->stretch, place));
    return pursuit->algorithm == DGTREALMP_ALG_CYCLIC ? cycle(pursuit) : self_project(pursuit);
}
