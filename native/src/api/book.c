/* Synthesis from a caller's atoms, which needs no kernels and so no state. */
#include "../run/atoms.h"
#include "../transform/synthesis.h"

#define REFUSE(parbuf, ...) FAIL(&(parbuf)->message, DGTREALMP_ERROR_ATOM, __VA_ARGS__)

static int check_index(dgtrealmp_parbuf *parbuf, Index atom, const char *name, Index value,
                       Index count) {
    if (value < count) return DGTREALMP_OK;
    return REFUSE(parbuf,
                  "Expected the %s of atom %" PRId64 " to be at most %" PRId64
                  ", but received %" PRId64,
                  name, atom, count - 1, value);
}

static int check_atoms(dgtrealmp_parbuf *parbuf, Index length, const dgtrealmp_atoms *atoms) {
    const Index period = mg_padded_length(parbuf, length);
    if (period < 0) return (int)period;
    if (!atoms) return is_null(&parbuf->message, "atoms");
    if (atoms->count < 0) return REFUSE(parbuf, "Expected a count of atoms that is not negative");
    if (atoms->count > 0 &&
        !(atoms->dictionary && atoms->frame && atoms->bin && atoms->re && atoms->im)) {
        return is_null(&parbuf->message, "an array of the atoms");
    }
    for (Index i = 0; i < atoms->count; i++) {
        TRY(check_index(parbuf, i, "dictionary", atoms->dictionary[i], parbuf->count));
        const Recipe *recipe = &parbuf->recipes[atoms->dictionary[i]];
        TRY(check_index(parbuf, i, "frame", atoms->frame[i], period / recipe->hop));
        TRY(check_index(parbuf, i, "bin", atoms->bin[i], recipe->fft_size / 2 + 1));
        if (!isfinite(atoms->re[i]) || !isfinite(atoms->im[i])) {
            return REFUSE(parbuf, "Expected atom %" PRId64 " to have a finite coefficient", i);
        }
    }
    return DGTREALMP_OK;
}

int dgtrealmp_synthesize(dgtrealmp_parbuf *parbuf, int64_t L, const dgtrealmp_atoms *atoms,
                         const int dict_mask[], double fout[]) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    TRY(check_atoms(parbuf, L, atoms));
    if (!fout) return DGTREALMP_OK;

    Plan plan;
    Atoms ordered = {0};
    int status = mg_plan_init(&plan, parbuf, L);
    if (status == DGTREALMP_OK) status = mg_atoms_from_list(&ordered, atoms);
    if (status == DGTREALMP_OK) {
        status = mg_synthesize(&plan, &ordered.list, parbuf->settings.phase, dict_mask, fout);
    }
    mg_atoms_done(&ordered);
    mg_plan_done(&plan);
    return explained(&parbuf->message, status);
}
