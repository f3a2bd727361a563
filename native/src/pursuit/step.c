#include "step.h"

int mg_pursuit_record(Pursuit *pursuit, Place place, Complex32 coefficient, double energy,
                      int effect) {
    const Stretch *stretch = pursuit->stretch;
    const Index hop = stretch->plan->dictionaries[place.dictionary].hop;
    const bool counts = !pursuit->refining;
    pursuit->refining = true;
    pursuit->removed += energy;
    if (!owns(pursuit, place)) {
        if (pursuit->guessing) return DGTREALMP_OK;
        const Index mends = pursuit->mend_count;
        TRY(RESERVE(pursuit->mends, pursuit->mend_capacity, mends, mends + 1));
        pursuit->mends[pursuit->mend_count++] = (Mend){place, coefficient};
    }
    Index frame = stretch->planes[place.dictionary].first_frame + place.frame;
    if (frame < 0 || frame * hop >= stretch->plan->period) {
        frame = modulo(frame, frames_of(stretch->plan, place.dictionary));
    }
    Picks *picks = pursuit->picks;
    const bool refines = picks->count > pursuit->step_start;
    TRY(picks_reserve(picks, 1));
    picks->items[picks->count++] = (Pick){
        .coefficient = coefficient,
        .level = pursuit->level,
        .energy = (float)(energy + pursuit->owed),
        .frame = (uint32_t)frame,
        .bin = (uint32_t)place.bin,
        .dictionary = (uint8_t)place.dictionary,
        .effect = (uint8_t)effect,
        .refines = refines,
        .counts = counts,
    };
    pursuit->iterations += counts;
    pursuit->kept += energy;
    pursuit->owed = 0;
    return DGTREALMP_OK;
}
