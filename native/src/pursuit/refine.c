/* These algorithms take one channel. */
#include "refine.h"

#include "reach.h"

/* An atom that is given back shows mostly within this grade of its kernels. */
enum { NEAR_GRADE = 4 };

static Complex32 projection_at(const Stretch *stretch, Place place) {
    return project(pair_for(stretch, place), *product_at(stretch, place));
}

static double energy_of(const Stretch *stretch, Place place, Complex32 change) {
    return energy_removed(pair_for(stretch, place), *product_at(stretch, place), widen(change));
}

static int change_member(Pursuit *pursuit, Member *member, Complex32 change) {
    member->coefficients->re += change.re;
    member->coefficients->im += change.im;
    return change_atom(pursuit, member->place, &change,
                       energy_of(pursuit->stretch, member->place, change));
}

static int project_on(Pursuit *pursuit, Member *member) {
    return change_member(pursuit, member, projection_at(pursuit->stretch, member->place));
}

static int give_back(Pursuit *pursuit, Member *member) {
    return change_member(pursuit, member,
                         (Complex32){-member->coefficients->re, -member->coefficients->im});
}

static int pick(Pursuit *pursuit, Place place, Member **member) {
    Member **link = mg_support_find(pursuit->support, pursuit->stretch, place);
    if (!*link) TRY(mg_support_add(&pursuit->arena, pursuit->stretch, place, link));
    *member = *link;
    /* An atom that may be given back is always one pick, so that it then cancels exactly. */
    if (pursuit->algorithm == DGTREALMP_ALG_CYCLIC && is_chosen(*member)) {
        TRY(give_back(pursuit, *member));
    }
    return project_on(pursuit, *member);
}

static int self_project(Pursuit *pursuit) {
    const Members *nearby = &pursuit->nearby;
    for (Index step = 0; step < nearby->count; step++) {
        Index best = 0;
        double most = 0;
        for (Index i = 0; i < nearby->count; i++) {
            const Place place = nearby->items[i]->place;
            const Complex32 projection = projection_at(pursuit->stretch, place);
            const double energy = energy_of(pursuit->stretch, place, projection);
            best = energy > most ? i : best;
            most = energy > most ? energy : most;
        }
        TRY(project_on(pursuit, nearby->items[best]));
    }
    return DGTREALMP_OK;
}

/* Moves `*place`, whose atom has been given back, to the best atom. Without a search tree, that is
 * the best one near it, and there is none if all those are below the floor. */
static bool find_successor(const Pursuit *pursuit, Place *place) {
    const Stretch *stretch = pursuit->stretch;
    if (!stretch->lazy) {
        *place = mg_stretch_best(stretch);
        return true;
    }
    float best = 0;
    Place corner = *place;
    for (Reach reach = reach_of(stretch, *place, NEAR_GRADE); next_cell(&reach);) {
        if (!lies_in(stretch, reach.corner, pursuit->bounds)) continue;
        const float score = search_leaves(&stretch->search)[reach.leaf] =
            score_cell(stretch, reach.corner);
        if (score > best) corner = reach.corner;
        if (score > best) best = score;
    }
    if (best >= pursuit->floor) *place = locate(stretch, corner, best);
    return best >= pursuit->floor;
}

static int cycle(Pursuit *pursuit) {
    for (Index i = 0; i < pursuit->nearby.count; i++) {
        Member *member = pursuit->nearby.items[i];
        if (!is_chosen(member)) continue;
        TRY(give_back(pursuit, member));
        Place place = member->place;
        if (find_successor(pursuit, &place)) {
            TRY(pick(pursuit, place, &member));
        } else {
            pursuit->dropped++;
        }
    }
    return DGTREALMP_OK;
}

int mg_refined_step(Pursuit *pursuit, Place place) {
    Member *member = NULL;
    TRY(pick(pursuit, place, &member));
    TRY(mg_support_near(pursuit->support, pursuit->stretch, member, pursuit->bounds,
                        &pursuit->nearby));
    if (pursuit->nearby.count == 0) return DGTREALMP_OK;
    TRY(members_add(&pursuit->nearby, member));
    return pursuit->algorithm == DGTREALMP_ALG_CYCLIC ? cycle(pursuit) : self_project(pursuit);
}
