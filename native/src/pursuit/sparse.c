#include "sparse.h"

/* No noise would dislodge an atom that is worth so many times the floor, so it gets none. */
#define SAFE_WORTH 60

/* Half the energy of the atom with these coefficients, which is how pedantic search scores it. */
static float worth_of(const Pair *pair, const Complex32 coefficients[], int channels) {
    float worth = 0;
    for (const Complex32 *each = coefficients; each < coefficients + channels; each++) {
        const Complex32 square = times32(*each, *each);
        worth += pair->norm * squared32(*each) + square.re * pair->overlap.re +
                 square.im * pair->overlap.im;
    }
    return worth;
}

static void change_member(Pursuit *pursuit, Member *member, const Complex32 change[]) {
    for (int c = 0; c < pursuit->stretch->plan->channels; c++) {
        member->coefficients[c].re += change[c].re;
        member->coefficients[c].im += change[c].im;
    }
    pursuit->removed += energy_at(pursuit->stretch, member->place, change);
    mg_stretch_subtract(pursuit->stretch, member->place, change);
}

/* The coefficients that an atom would get if it were given back and picked again. Returns its
 * worth. */
static float best_fit(const Pursuit *pursuit, Place place, const Complex32 now[],
                      Complex32 best[]) {
    const int channels = pursuit->stretch->plan->channels;
    project_at(pursuit->stretch, place, best);
    for (int c = 0; c < channels; c++)
        best[c] = (Complex32){now[c].re + best[c].re, now[c].im + best[c].im};
    return worth_of(pair_for(pursuit->stretch, place), best, channels) / pursuit->floor;
}

/* Of its best coefficient, by an atom of this worth. */
static float kept_share(const Refitting *how, float worth) {
    const float share = how->shrinkage / worth;
    return 1 - (how->softness > 0 ? powf(share, 1 - how->softness) : share);
}

/* Turns `best` into the change to `kept` times that. Returns whether it is worth making. */
static bool find_change(const Pursuit *pursuit, Place place, const Complex32 now[], Complex32 kept,
                        float relaxation, Complex32 best[]) {
    const int channels = pursuit->stretch->plan->channels;
    for (int c = 0; c < channels; c++) {
        const Complex32 aim = times32(kept, best[c]);
        best[c] = (Complex32){relaxation * (aim.re - now[c].re), relaxation * (aim.im - now[c].im)};
    }
    return worth_of(pair_for(pursuit->stretch, place), best, channels) >
           pursuit->refitting->least_change * relaxation * relaxation * pursuit->floor;
}

int mg_sparse_step(Pursuit *pursuit, Place place) {
    static const Complex32 nothing[MAX_CHANNELS];
    Member **link = mg_support_find(pursuit->support, pursuit->stretch, place);
    const Complex32 *now = *link ? (*link)->coefficients : nothing;
    Complex32 change[MAX_CHANNELS];
    const float kept = kept_share(pursuit->refitting, best_fit(pursuit, place, now, change));
    if (!(kept > 0) || !find_change(pursuit, place, now, (Complex32){kept, 0}, 1, change)) return 0;
    if (!*link) {
        TRY(mg_support_add(&pursuit->arena, pursuit->stretch, place, link));
        pursuit->iterations++;
    }
    change_member(pursuit, *link, change);
    return 1;
}

/* A random number that depends only on the atom and the seed, so not on the threads. Times `best`,
 * it is a change of about the noise's worth, and leaves a silent channel silent. */
static Complex32 jitter(const Pursuit *pursuit, Place place, const Complex32 best[]) {
    const Refitting *how = pursuit->refitting;
    if (how->noise == 0) return (Complex32){0, 0};
    const uint64_t bits =
        scrambled(scrambled(atom_key(place.dictionary, place.frame, place.bin)) + how->seed);
    const float size = sqrtf(how->noise * pursuit->floor /
                             sum_of_squares(best, pursuit->stretch->plan->channels)) /
                       how->relaxation / INT16_MAX;
    return (Complex32){size * (float)(int16_t)(bits >> 48), size * (float)(int16_t)(bits >> 32)};
}

static void negate(Complex32 out[], const Complex32 in[], int channels) {
    for (int c = 0; c < channels; c++) out[c] = (Complex32){-in[c].re, -in[c].im};
}

void mg_refit(Pursuit *pursuit, Member *member) {
    const Refitting *how = pursuit->refitting;
    Complex32 change[MAX_CHANNELS];
    const float worth = best_fit(pursuit, member->place, member->coefficients, change);
    if (worth > how->least_worth) {
        Complex32 kept =
            worth < SAFE_WORTH ? jitter(pursuit, member->place, change) : (Complex32){0, 0};
        kept.re += kept_share(how, worth);
        if (find_change(pursuit, member->place, member->coefficients, kept, how->relaxation,
                        change))
            change_member(pursuit, member, change);
        return;
    }
    negate(change, member->coefficients, pursuit->stretch->plan->channels);
    change_member(pursuit, member, change);
    leave_support(&pursuit->arena,
                  mg_support_find(pursuit->support, pursuit->stretch, member->place));
    pursuit->iterations--;
}

int mg_write_chosen(const Pursuit *pursuit, const Member *member) {
    const Stretch *stretch = pursuit->stretch;
    Complex32 back[MAX_CHANNELS];
    negate(back, member->coefficients, stretch->plan->channels);
    const float energy = (float)-energy_at(stretch, member->place, back);
    Pick *pick = write_picks(pursuit->picks, stretch, member->place, member->coefficients,
                             fmaxf(energy, pursuit->floor) / 2);
    if (!pick) return DGTREALMP_ERROR_MEMORY;
    pick->energy = energy;
    return DGTREALMP_OK;
}
