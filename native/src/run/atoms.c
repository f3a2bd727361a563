#include "atoms.h"

/* The arrays of a list, while it is written. */
typedef struct {
    Atoms *atoms;
    double *re, *im;
    uint32_t *frame, *bin;
    uint8_t *dictionary;
} Writer;

static int begin_list(Writer *writer, Atoms *atoms, Index most) {
    const Index atom_size = 2 * sizeof(double) + 2 * sizeof(uint32_t) + sizeof(uint8_t);
    TRY(RESERVE(atoms->memory, atoms->capacity, 0, most * atom_size + 1));
    writer->atoms = atoms;
    writer->re = (double *)(void *)atoms->memory;
    writer->im = writer->re + most;
    writer->frame = (uint32_t *)(writer->im + most);
    writer->bin = writer->frame + most;
    writer->dictionary = (uint8_t *)(writer->bin + most);
    atoms->list = (dgtrealmp_atoms){0,           writer->dictionary, writer->frame,
                                    writer->bin, writer->re,         writer->im};
    return DGTREALMP_OK;
}

static void append(const Writer *writer, int dictionary, Index frame, Index bin, Complex value) {
    const Index i = writer->atoms->list.count++;
    writer->re[i] = value.re;
    writer->im[i] = value.im;
    writer->frame[i] = (uint32_t)frame;
    writer->bin[i] = (uint32_t)bin;
    writer->dictionary[i] = (uint8_t)dictionary;
}

static bool is_zero(Complex value) { return value.re == 0 && value.im == 0; }

void mg_atoms_done(Atoms *atoms) {
    mg_release(atoms->memory);
    *atoms = (Atoms){0};
}

int mg_atoms_from_picks(Atoms *atoms, Sorter *sorter, const Plan *plan, const Pick *picks,
                        Index count, double gain, dgtrealmp_phaseconv phase) {
    Writer writer;
    TRY(begin_list(&writer, atoms, count));
    TRY(mg_sorter_reserve(sorter, count));
    for (Index i = 0; i < count; i++) sorter->memory[i] = (Entry){key_of(&picks[i]), i};
    const Entry *sorted = mg_sort(sorter, count);

    for (Index i = 0; i < count;) {
        const Pick *pick = &picks[sorted[i].item];
        Complex sum = widen(pick->coefficient);
        for (i++; i < count && sorted[i].key == sorted[i - 1].key; i++) {
            sum = plus(sum, widen(picks[sorted[i].item].coefficient));
        }
        const Dictionary *dictionary = &plan->dictionaries[pick->dictionary];
        if (phase == DGTREALMP_FREQINV) {
            sum = times(sum, conjugate(phase_at_centre(dictionary, pick->frame, pick->bin)));
        }
        if (is_real_bin(dictionary, pick->bin)) sum = (Complex){2 * sum.re, 0};
        if (is_zero(sum)) continue;
        append(&writer, pick->dictionary, pick->frame, pick->bin, scaled(sum, 1 / gain));
    }
    return DGTREALMP_OK;
}

int mg_atoms_from_list(Atoms *atoms, Sorter *sorter, const dgtrealmp_atoms *list) {
    Writer writer;
    TRY(begin_list(&writer, atoms, list->count));
    TRY(mg_sorter_reserve(sorter, list->count));
    for (Index i = 0; i < list->count; i++) {
        sorter->memory[i] = (Entry){atom_key(list->dictionary[i], list->frame[i], list->bin[i]), i};
    }
    const Entry *sorted = mg_sort(sorter, list->count);
    for (Index k = 0; k < list->count; k++) {
        const Index i = sorted[k].item;
        append(&writer, list->dictionary[i], list->frame[i], list->bin[i],
               (Complex){list->re[i], list->im[i]});
    }
    return DGTREALMP_OK;
}

static Index dense_size(const Plan *plan, int w) {
    return frames_of(plan, w) * plan->dictionaries[w].bins;
}

int mg_atoms_from_dense(Atoms *atoms, const Plan *plan, Complex *const dense[], const int *mask) {
    Index count = 0;
    for (int w = 0; w < plan->count; w++) {
        const Index size = !mask || mask[w] ? dense_size(plan, w) : 0;
        for (Index i = 0; i < size; i++) count += !is_zero(dense[w][i]);
    }
    Writer writer;
    TRY(begin_list(&writer, atoms, count));
    for (int w = 0; w < plan->count; w++) {
        const Index size = !mask || mask[w] ? dense_size(plan, w) : 0;
        const Index bins = plan->dictionaries[w].bins;
        for (Index i = 0; i < size; i++) {
            if (!is_zero(dense[w][i])) append(&writer, w, i / bins, i % bins, dense[w][i]);
        }
    }
    return DGTREALMP_OK;
}

void mg_atoms_to_dense(const dgtrealmp_atoms *list, const Plan *plan, Complex *const dense[]) {
    for (int w = 0; w < plan->count; w++) {
        memset(dense[w], 0, (size_t)dense_size(plan, w) * sizeof(Complex));
    }
    for (Index i = 0; i < list->count; i++) {
        const int w = list->dictionary[i];
        dense[w][list->frame[i] * plan->dictionaries[w].bins + list->bin[i]] =
            (Complex){list->re[i], list->im[i]};
    }
}
