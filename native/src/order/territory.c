#include "territory.h"

/* Sizes count in reaches of the longest window. Short windows get these sizes in samples instead: a
 * note goes on for as long whatever the window. */
enum { LEAST_REACH = 2048, USUAL_TERRITORY = 262144 };

/* A wrong guess at a border costs a few picks, so territories are long and guesses have wide
 * margins. An odd territory does not guess: its margins only let it mend what a wrong one left. */
enum { TERRITORY_REACHES = 64, GUESSING_REACHES = 12, MENDING_REACHES = 2 };

#define SOFTEST_SHARE 1e-4

static Index reaches(const Plan *plan, Index count) {
    return round_up(count * larger(plan->reach, LEAST_REACH), grain_of(plan));
}

Index mg_territory_count(const Plan *plan) {
    const Index length =
        larger(larger(TERRITORY_REACHES * plan->reach, USUAL_TERRITORY), 16 * grain_of(plan));
    const Index count = plan->period / length / 2 * 2;
    /* Each half then divides evenly among two threads. */
    return count == 2 ? 4 : count / 4 * 4;
}

/* The length of the sections that are not far softer than the mean. */
static Index sounding_length(const Plan *plan, const Residual *residual) {
    const double least = SOFTEST_SHARE * residual->energy / (double)plan->sections;
    Index length = 0;
    for (Index i = 0; i < plan->sections; i++) {
        length += residual->energies[i] > least ? section_length(plan, i) : 0;
    }
    return length;
}

Index mg_territory_count_for(const Plan *plan, const Residual *residual) {
    const Index count = mg_territory_count(plan);
    /* Neighbours cannot run at once, so sound in only a few would keep only one thread busy. */
    return sounding_length(plan, residual) <= 3 * plan->period / count ? 2 * count : count;
}

/* Borders fall between rows of cells, so that ties are broken as in global order. */
Index mg_territory_start(const Plan *plan, Index index, Index count) {
    if (index == count) return plan->period;
    return plan->period / grain_of(plan) * index / count * grain_of(plan);
}

Index mg_guessing_margin(const Plan *plan) { return reaches(plan, GUESSING_REACHES); }
Index mg_mending_margin(const Plan *plan) { return reaches(plan, MENDING_REACHES); }

Index mg_longest_stretch(const Plan *plan) {
    return plan->period / mg_territory_count(plan) + 2 * grain_of(plan) +
           2 * mg_guessing_margin(plan);
}
