#include "pursuit.h"

#include "refine.h"

#include <float.h>

/* A sound pursuit raises scores for a few steps in a row. A long streak is errors feeding on
 * themselves, if picks are within this factor of the errors of truncation; further above those it
 * is the slow zigzag of a badly conditioned dictionary. */
enum { LONG_STREAK = 256 };
#define NEAR_THE_ERRORS 100

/* No stretch needs this many steps a sample from one analysis. It bounds any loop. */
enum { MOST_STEPS_PER_SAMPLE = 16, MOST_STEPS_BESIDES = 4096 };

/* With more cells than this, each step of global order lands outside the cache. */
enum { CACHED_CELLS = 16384 };

/* Below this a score is within reach of underflow. */
#define LEAST_SCORE 1e-34f

/* A product that yields less than this share of its score is an error that no atom can remove. */
#define LEAST_YIELD 1e-6

int mg_pursuit_begin(Pursuit *pursuit, const Round *round, Stretch *stretch, Picks *picks) {
    *pursuit = (Pursuit){
        .team = &round->plan->team,
        .stretch = stretch,
        .algorithm = round->algorithm,
        .range = round->range,
        .support = pursuit->support,
        .picks = picks,
        .mends = pursuit->mends,
        .mend_capacity = pursuit->mend_capacity,
        .own_end = stretch->length,
        .level = INFINITY,
        .sound = picks->count,
    };
    if (round->algorithm == DGTREALMP_ALG_MP) return DGTREALMP_OK;
    return mg_support_begin(&pursuit->support, stretch);
}

void mg_pursuit_done(Pursuit *pursuit) {
    mg_support_done(&pursuit->support);
    mg_release(pursuit->mends);
}

/* Selection, projection, update. */
static int step(Pursuit *pursuit) {
    Stretch *stretch = pursuit->stretch;
    const Place place = mg_stretch_best(stretch);
    const Complex32 coefficient = projection_at(stretch, place);
    const double energy = energy_at(stretch, place, coefficient);
    pursuit->step_start = pursuit->picks->count;
    pursuit->refining = false;
    pursuit->ended = !(energy > LEAST_YIELD * pursuit->level);
    if (pursuit->ended) return DGTREALMP_OK;
    if (pursuit->algorithm != DGTREALMP_ALG_MP) return mg_refined_step(pursuit, place);
    if (stretch->periodic && stretch->search.leaves > CACHED_CELLS) {
        mg_stretch_look_ahead(stretch, place);
    }
    mg_stretch_subtract(stretch, place, coefficient);
    return mg_pursuit_record(pursuit, place, coefficient, energy, ADDS_ATOM);
}

static double worth_of_mends(const Pursuit *pursuit) {
    double energy = 0;
    for (Index i = 0; i < pursuit->mend_count; i++) {
        const Mend *mend = &pursuit->mends[i];
        energy += energy_at(pursuit->stretch, mend->place, mend->coefficient);
    }
    return energy;
}

/* The neighbour could only guess at our picks. Where it guessed wrong, its pick removes more or
 * less than it says, and our next pick makes up the difference. */
static void replay(Pursuit *pursuit) {
    const Pick *pick = pursuit->replays->pick;
    const Place place = pursuit->replays->place;
    pursuit->replays++;
    pursuit->replays_left--;
    Stretch *stretch = pursuit->stretch;
    if (place.frame >= 0 && place.frame < stretch->planes[place.dictionary].frames) {
        const double energy = energy_at(stretch, place, pick->coefficient);
        pursuit->owed += energy - pick->energy;
        pursuit->removed += energy;
        mg_stretch_subtract(stretch, place, pick->coefficient);
    } else {
        /* We have no product there, but the mends took from the pick what it takes from them. */
        const double before = worth_of_mends(pursuit);
        mg_stretch_subtract(stretch, place, pick->coefficient);
        pursuit->owed += worth_of_mends(pursuit) - before;
    }
}

/* Whether the neighbours' next pick comes before our own. Near our level, that is so wherever the
 * best atom lies with them: it is one of their next few picks, which we must not make again. */
static bool replay_is_due(const Pursuit *pursuit) {
    if (pursuit->replays_left == 0) return false;
    const Pick *pick = pursuit->replays->pick;
    const float best = search_best(&pursuit->stretch->search);
    if (pursuit->replays->follows || pick->level * REPLAY_LEAD > best) return true;
    if (pick->level < REPLAY_LEAD * (best < pursuit->level ? best : pursuit->level)) return false;
    return !owns(pursuit, mg_stretch_best(pursuit->stretch));
}

static float next_score(const Pursuit *pursuit, bool replays) {
    const float best = search_best(&pursuit->stretch->search);
    return replays && pursuit->replays->pick->level > best ? pursuit->replays->pick->level : best;
}

/* Sets the level for the next step, or ends the pursuit there. */
static void descend(Pursuit *pursuit, float score) {
    const Index most_steps = MOST_STEPS_PER_SAMPLE * pursuit->stretch->length + MOST_STEPS_BESIDES;
    if (pursuit->steps == 0) pursuit->first_level = score;
    if (score < pursuit->level) pursuit->level = score;
    pursuit->streak = 0;
    pursuit->ended = score < LEAST_SCORE || score < pursuit->range * pursuit->first_level ||
                     pursuit->steps > most_steps;
}

/* A streak that lies mostly in the margins is not ours to judge. */
static bool runs_away(const Pursuit *pursuit) {
    const double errors = NEAR_THE_ERRORS * fmax(pursuit->stretch->gram->threshold, FLT_EPSILON);
    return pursuit->picks->count - pursuit->sound > LONG_STREAK / 2 &&
           pursuit->level < errors * errors * pursuit->first_level;
}

static int pursue(Pursuit *pursuit, float floor, Index steps) {
    for (; !pursuit->ended; pursuit->steps++, steps--) {
        const bool replays = replay_is_due(pursuit);
        const float score = next_score(pursuit, replays);
        if (score > pursuit->level && pursuit->streak < LONG_STREAK) {
            pursuit->streak += !replays;
        } else if (score > pursuit->level && runs_away(pursuit)) {
            pursuit->picks->count = pursuit->sound;
            pursuit->ended = true;
        } else if (score < floor || steps <= 0) {
            break;
        } else {
            descend(pursuit, score);
        }
        if (pursuit->ended) break;

        if (replays) {
            replay(pursuit);
        } else {
            TRY(step(pursuit));
        }
        if (pursuit->streak == 0) pursuit->sound = pursuit->picks->count;
    }
    return DGTREALMP_OK;
}

int mg_pursue(Pursuit *pursuit, float floor, Index steps) {
    const Index picks = pursuit->picks->count;
    const Index iterations = pursuit->iterations;
    TRY(pursue(pursuit, floor, steps));
    return mg_team_hold(pursuit->team, pursuit->picks->count - picks,
                        pursuit->iterations - iterations);
}

bool mg_pursuit_is_below(const Pursuit *pursuit, float floor) {
    const float score = next_score(pursuit, replay_is_due(pursuit));
    return pursuit->ended || (score <= pursuit->level && score < floor);
}
