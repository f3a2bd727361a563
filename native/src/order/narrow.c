#include "narrow.h"

#include "../pursuit/analysis.h"
#include "territory.h"

#include <string.h>

/* A tone covers up to two strips of the dictionary with the most bins. */
enum { MOST_STRIPS = 4 };

/* A negligible score is at most this share of the best, and of the least that the round picks. */
#define SHARE_OF_BEST 4e-8
#define SHARE_OF_LEAST 0.25

/* What is left out disturbs the round's last picks, so a finer sieve goes first. */
#define FINER 0.01f

static int analyze(Stretch *piece, const Round *round, Index start, Index length, int worker) {
    TRY(mg_stretch_place(piece, round->plan, round->gram, round->pedantic, start, length));
    return mg_analyze_piece(piece, &round->residual, 0, worker);
}

static bool matters(const Stretch *piece, const Plane *plane, Index strip, float negligible) {
    for (Index row = 0; row < rows_of(plane); row++) {
        if (search_leaves(&piece->search)[leaf_at(plane, row, strip)] > negligible) return true;
    }
    return false;
}

/* The middle of the section by which half of the energy has passed. */
static Index typical_sample(const Plan *plan, const Residual *residual) {
    Index section = 0;
    for (double passed = 0; section + 1 < plan->sections; section++) {
        passed += residual->energies[section];
        if (passed >= residual->energy / 2) break;
    }
    return section * plan->section + section_length(plan, section) / 2;
}

static Index strips_that_matter(const Stretch *sample, int w, float negligible, Strips *band) {
    const Plane *plane = &sample->planes[w];
    Index strips = 0;
    for (Index strip = 0; strip < plane->strips; strip++) {
        if (!matters(sample, plane, strip, negligible)) continue;
        if (strips++ == 0) band->first = strip;
        band->end = strip + 1;
    }
    return strips;
}

static bool is_narrow(const Stretch *sample, float negligible) {
    const Plan *plan = sample->plan;
    for (int w = 0; w < plan->count; w++) {
        if (plan->dictionaries[w].fft_size < plan->largest_fft_size) continue;
        if (strips_that_matter(sample, w, negligible, &(Strips){0}) > MOST_STRIPS) return false;
    }
    return true;
}

static Sieve sieve_for(const Stretch *sample, float negligible) {
    const Plan *plan = sample->plan;
    Sieve sieve = {.negligible = negligible};
    Index kept = 0;
    for (int w = 0; w < plan->count; w++) {
        kept += strips_that_matter(sample, w, negligible, &sieve.bands[w]) *
                rows_of(&sample->planes[w]);
    }
    const Index cells = sample->search.leaves;
    const Index repeats = plan->period / sample->length;
    /* A cell that is left out still has its leaf in the search, and its head in the support. */
    const Index room =
        cells * (mg_longest_stretch(plan) / sample->length) - cells * repeats / CELL_SIZE;
    if (kept > 0 && kept * repeats <= room) sieve.room = room;
    return sieve;
}

static void choose_sieves(Sieve sieves[SIEVES], const Stretch *sample, double range) {
    search_rebuild(&sample->search, sample->plan->simd);
    const float negligible =
        search_best(&sample->search) * (float)fmin(SHARE_OF_BEST, SHARE_OF_LEAST * range);
    if (!is_narrow(sample, negligible)) return;
    sieves[0] = sieve_for(sample, FINER * negligible);
    sieves[1] = sieve_for(sample, negligible);
}

int mg_narrow_probe(Sieve sieves[SIEVES], const Round *round) {
    const Index grain = grain_of(round->plan);
    const Index start = typical_sample(round->plan, &round->residual) / grain * grain;
    Stretch sample = {0};
    const int status = analyze(&sample, round, start, grain, 0);
    if (status == DGTREALMP_OK) choose_sieves(sieves, &sample, round->range);
    mg_stretch_done(&sample);
    return status;
}

typedef struct {
    const Round *round;
    const Stretch *whole;
    Sieve sieve;                 /* the team's lock guards its room */
    Stretch pieces[MAX_THREADS]; /* where each worker analyses */
} Job;

/* Copies the cells that matter of one plane into the whole, and returns the room that they take.
 * Memory comes in pages, so one cell counts for its whole strip of the piece. */
static Index keep(const Job *job, const Stretch *piece, int w) {
    const Plane *from = &piece->planes[w];
    const Plane *to = &job->whole->planes[w];
    const Index first_row = from->first_frame / CELL_FRAMES;
    Index strips = 0;
    for (Index strip = 0; strip < from->strips; strip++) {
        Complex32 *kept = to->products + strip * to->stride + first_row * CELL_SIZE;
        bool any = false;
        for (Index row = 0; row < rows_of(from); row++) {
            float score = search_leaves(&piece->search)[leaf_at(from, row, strip)];
            if (score > job->sieve.negligible) {
                memcpy(kept + row * CELL_SIZE, cells_at(from, row, 1, strip, 1).products,
                       CELL_SIZE * sizeof *kept);
                any = true;
            } else {
                score = 0;
            }
            search_leaves(&job->whole->search)[leaf_at(to, first_row + row, strip)] = score;
        }
        strips += any;
    }
    return strips * rows_of(from);
}

/* Returns whether all that has been kept still fits. */
static bool take_room(Job *job, Index cells) {
    Team *team = &job->round->plan->team;
    lock(&team->lock);
    job->sieve.room -= cells;
    const bool fits = job->sieve.room >= 0;
    unlock(&team->lock);
    return fits;
}

static int sift(void *data, Index index, int worker) {
    Job *job = data;
    if (!take_room(job, 0)) return DGTREALMP_OK;
    const Plan *plan = job->round->plan;
    const Index start = index * plan->piece;
    Stretch *piece = &job->pieces[worker];
    TRY(analyze(piece, job->round, start, smaller(plan->piece, plan->period - start), worker));
    for (int w = 0; w < plan->count; w++) take_room(job, keep(job, piece, w));
    return DGTREALMP_OK;
}

/* Faults on small pages can cost a tone a third of its time. Huge ones may be wasted, so they come
 * out of the stretch that the budget holds for a second thread. */
static void prefer_huge_pages(const Stretch *whole, const Sieve *sieve) {
    enum { PER_PAGE = HUGE_PAGE / sizeof(Complex32), LEAST_WORTH_IT = PER_PAGE / 8 };
    Index spare = whole->plan->team.threads > 1 ? sieve->room * CELL_SIZE : 0;
    for (int w = 0; w < whole->plan->count; w++) {
        const Plane *plane = &whole->planes[w];
        const Index origin = plane->products - whole->memory;
        const Index first = origin + sieve->bands[w].first * plane->stride;
        const Index end = origin + sieve->bands[w].end * plane->stride;
        const Index most_taken = end - first + 2 * (Index)PER_PAGE;
        if (end - first < LEAST_WORTH_IT || most_taken > spare) continue;
        spare -= most_taken;
        mg_map_densely(whole->memory, whole->capacity, sizeof *whole->memory, first, end);
    }
}

int mg_narrow_begin(GlobalOrder *order, const Round *round, Sieve sieve, Picks *picks) {
    Plan *plan = round->plan;
    Stretch *whole = &order->stretch;
    whole->thin = true;
    TRY(mg_stretch_place(whole, plan, round->gram, round->pedantic, 0, plan->period));
    prefer_huge_pages(whole, &sieve);
    Job job = {.round = round, .whole = whole, .sieve = sieve};
    const int status = mg_team_run(&plan->team, pieces_of(whole), sift, &job);
    for (int i = 0; i < plan->team.threads; i++) mg_stretch_done(&job.pieces[i]);
    if (status < 0 || job.sieve.room < 0) {
        mg_stretch_done(whole);
        return status;
    }
    search_rebuild(&whole->search, plan->simd);
    return mg_pursuit_begin(&order->pursuit, round, whole, picks);
}
