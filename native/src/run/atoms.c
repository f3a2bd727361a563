#include "atoms.h"

/* The arrays of a list, while it is written. */
typedef struct {
    double *re, *im;
    uint32_t *frame, *bin;
    uint8_t *dictionary;
    Index count;
} Writer;

static int begin_list(Writer *writer, Atoms *atoms, Index count, Index channels) {
    const Index atom_size =
        channels * (Index)sizeof(Complex) + (Index)(2 * sizeof(uint32_t) + sizeof(uint8_t));
    TRY(RESERVE(atoms->memory, atoms->capacity, 0, count * atom_size + 1));
    writer->count = count;
    writer->re = (double *)(void *)atoms->memory;
    writer->im = writer->re + count;
    writer->frame = (uint32_t *)(writer->re + 2 * count * channels);
    writer->bin = writer->frame + count;
    writer->dictionary = (uint8_t *)(writer->bin + count);
    atoms->list = (dgtrealmp_atoms){count,       writer->dictionary, writer->frame,
                                    writer->bin, writer->re,         writer->im};
    return DGTREALMP_OK;
}

static void write_atom(const Writer *writer, Index i, Index channel, uint64_t key, Complex value) {
    writer->re[2 * writer->count * channel + i] = value.re;
    writer->im[2 * writer->count * channel + i] = value.im;
    writer->frame[i] = frame_in(key);
    writer->bin[i] = bin_in(key);
    writer->dictionary[i] = dictionary_in(key);
}

void mg_atoms_done(Atoms *atoms) {
    mg_release(atoms->memory);
    *atoms = (Atoms){0};
}

/* Picks are first parted into groups, by dictionary and time, that are sorted within the cache. */
typedef struct {
    Index start;        /* among the entries */
    Index atoms, first; /* how many it has, and the place of the first in the list */
} Group;

typedef struct {
    const Plan *plan;
    double gain;
    dgtrealmp_phaseconv phase;
    Entry *entries;
    Group *groups; /* and one more, where the last ends */
    Writer writer;
} Job;

/* Sums the picks of the atom at `*next`, and moves on past them. False if they cancel. */
static bool sum_picks(const Entry **next, const Entry *end, int channels, Complex sums[]) {
    const Entry *first = *next;
    while (*next < end && (*next)->key == first->key) *next += channels;
    bool remains = false;
    for (int c = 0; c < channels; c++) {
        Complex sum = {0, 0};
        for (const Entry *each = first; each < *next; each += channels)
            sum = plus(sum, widen(each[c].item.value));
        sums[c] = sum;
        remains |= !is_zero(sum);
    }
    return remains;
}

static int sort_group(void *data, Index index, int worker) {
    const Job *job = data;
    Group *group = &job->groups[index];
    Workspace *workspace = NULL;
    TRY(mg_plan_workspace(job->plan, worker, &workspace));
    TRY(mg_sort(job->entries + group->start, group[1].start - group->start, &workspace->spare));
    const Entry *end = job->entries + group[1].start;
    Complex sums[MAX_CHANNELS];
    for (const Entry *next = job->entries + group->start; next < end;)
        group->atoms += sum_picks(&next, end, job->plan->channels, sums);
    return DGTREALMP_OK;
}

static Complex for_the_caller(const Job *job, uint64_t key, Complex sum) {
    const Dictionary *dictionary = &job->plan->dictionaries[dictionary_in(key)];
    if (job->phase == DGTREALMP_FREQINV)
        sum = times(sum, conjugate(phase_at_centre(dictionary, frame_in(key), bin_in(key))));
    if (is_real_bin(dictionary, bin_in(key))) sum = (Complex){2 * sum.re, 0};
    return scaled(sum, 1 / job->gain);
}

static int write_group(void *data, Index index, int worker) {
    (void)worker;
    const Job *job = data;
    const Group *group = &job->groups[index];
    const Entry *end = job->entries + group[1].start;
    Index at = group->first;
    Complex sums[MAX_CHANNELS];
    for (const Entry *next = job->entries + group->start; next < end;) {
        const uint64_t key = next->key;
        if (!sum_picks(&next, end, job->plan->channels, sums)) continue;
        for (int c = 0; c < job->plan->channels; c++)
            write_atom(&job->writer, at, c, key, for_the_caller(job, key, sums[c]));
        at++;
    }
    return DGTREALMP_OK;
}

/* A group covers 2^`bits` samples. */
static Index group_of(const Plan *plan, const Pick *pick, int bits) {
    const Index centre = pick->frame * plan->dictionaries[pick->dictionary].hop;
    return pick->dictionary * ((plan->period >> bits) + 1) + (centre >> bits);
}

static int list_groups(Job *job, Atoms *atoms, Team *team, int threads, Index groups) {
    TRY(mg_team_run_on(team, threads, groups, sort_group, job));
    for (Index i = 0; i < groups; i++)
        job->groups[i + 1].first = job->groups[i].first + job->groups[i].atoms;
    TRY(begin_list(&job->writer, atoms, job->groups[groups].first, job->plan->channels));
    return mg_team_run_on(team, threads, groups, write_group, job);
}

int mg_atoms_from_picks(Atoms *atoms, Entries *entries, Plan *plan, const Pick *picks, Index count,
                        double gain, dgtrealmp_phaseconv phase) {
    enum { GROUP_PICKS = 8192 };
    const int bits =
        ilogb((double)plan->period * plan->count * GROUP_PICKS / (double)(count + 1) + 1) + 1;
    const Index groups = plan->count * ((plan->period >> bits) + 1);
    TRY(mg_entries_reserve(entries, count));
    Job job = {.plan = plan, .gain = gain, .phase = phase, .entries = entries->memory};
    TRY(ALLOCATE_ZEROS(job.groups, groups + 1));
    for (Index i = 0; i < count; i++) job.groups[group_of(plan, &picks[i], bits)].start++;
    for (Index i = 0; i < groups; i++) job.groups[i + 1].start += job.groups[i].start;
    for (Index i = count - 1; i >= 0; i--) {
        job.entries[--job.groups[group_of(plan, &picks[i], bits)].start] =
            (Entry){key_of(&picks[i]), {.value = picks[i].coefficient}};
    }
    /* Few picks are not worth waking a thread for. */
    const int status = list_groups(&job, atoms, &plan->team,
                                   (int)smaller(count / GROUP_PICKS + 1, MAX_THREADS), groups);
    mg_release(job.groups);
    return status;
}

static int copy_in_order(Atoms *atoms, const dgtrealmp_atoms *list, Entries *entries,
                         Entries *spare) {
    TRY(mg_entries_reserve(entries, list->count));
    Entry *sorted = entries->memory;
    for (Index i = 0; i < list->count; i++) {
        sorted[i] = (Entry){atom_key(list->dictionary[i], list->frame[i], list->bin[i]), {i}};
    }
    TRY(mg_sort(sorted, list->count, spare));
    Writer writer;
    TRY(begin_list(&writer, atoms, list->count, 1));
    for (Index k = 0; k < list->count; k++) {
        const Index i = sorted[k].item.index;
        write_atom(&writer, k, 0, sorted[k].key, (Complex){list->re[i], list->im[i]});
    }
    return DGTREALMP_OK;
}

int mg_atoms_from_list(Atoms *atoms, const dgtrealmp_atoms *list) {
    Entries entries = {0};
    Entries spare = {0};
    const int status = copy_in_order(atoms, list, &entries, &spare);
    mg_entries_done(&entries);
    mg_entries_done(&spare);
    return status;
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
    TRY(begin_list(&writer, atoms, count, 1));
    count = 0;
    for (int w = 0; w < plan->count; w++) {
        const Index size = !mask || mask[w] ? dense_size(plan, w) : 0;
        const Index bins = plan->dictionaries[w].bins;
        for (Index i = 0; i < size; i++) {
            if (!is_zero(dense[w][i]))
                write_atom(&writer, count++, 0, atom_key(w, i / bins, i % bins), dense[w][i]);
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
