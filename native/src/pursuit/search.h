/* A tournament tree that keeps track of the best of many scores (the paper's section 5.1). */
#ifndef MG_SEARCH_H
#define MG_SEARCH_H

#include "../simd/simd.h"

typedef struct {
    Tree tree;
    Index leaves;
    float *memory;
    Index capacity;
} Search;

/* Makes room for leaves, which the caller then writes, all of them, before it rebuilds. */
int mg_search_resize(Search *search, Index leaves);
void mg_search_done(Search *search);

static inline float *search_leaves(const Search *search) { return search->tree.tiers[0]; }

static inline float search_best(const Search *search) {
    return search->tree.tiers[search->tree.root][0];
}

static inline void search_rebuild(const Search *search, const Simd *simd) {
    simd->refresh(&search->tree, 0, 0, &(Cells){.rows = 1, .strips = search->leaves});
}

#endif
