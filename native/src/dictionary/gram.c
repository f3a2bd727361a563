#include "gram.h"

#include "../base/allocate.h"

typedef struct {
    Gram *gram;
    const Dictionary *dictionaries;
    Team *team;
} Job;

static int compute_block(void *data, Index index, int worker) {
    (void)worker;
    const Job *job = data;
    const Gram *gram = job->gram;
    const Dictionary *source = &job->dictionaries[index / gram->count];
    const Dictionary *target = &job->dictionaries[index % gram->count];
    if (source == target) {
        TRY(mg_projection_init(&gram->projections[index / gram->count], source, gram->threshold));
    }
    return mg_kernel_init(&gram->kernels[index], source, target, gram->threshold, job->team);
}

int mg_gram_init(Gram *gram, const Dictionary *dictionaries, int count, double threshold,
                 Team *team) {
    const Index blocks = (Index)count * count;
    *gram = (Gram){.threshold = threshold};
    TRY(ALLOCATE_ZEROS(gram->kernels, blocks));
    TRY(ALLOCATE_ZEROS(gram->projections, count));
    gram->count = count;
    Job job = {gram, dictionaries, team};
    return mg_team_run(team, blocks, compute_block, &job);
}

void mg_gram_done(Gram *gram) {
    for (int i = 0; i < gram->count * gram->count; i++) mg_kernel_done(&gram->kernels[i]);
    for (int w = 0; w < gram->count; w++) mg_projection_done(&gram->projections[w]);
    mg_release(gram->kernels);
    mg_release(gram->projections);
    *gram = (Gram){0};
}
