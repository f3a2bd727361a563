/* The walks up and down the search tree. The including file defines what they do at one node:
 * `largest_child`, and `find_child`, which gives 0 if no child has the score. */

VECTOR inline void refresh_nodes(const Tree *tree, int tier, Index first, Index last) {
    for (Index node = first; node <= last; node++) {
        tree->tiers[tier][node] = largest_child(tree->tiers[tier - 1] + node * FANOUT, FANOUT);
    }
}

VECTOR void refresh(const Tree *tree, Index first, Index row_stride, const Cells *cells) {
    Index last = -1;
    for (Index row = 0, start = first; row < cells->rows; row++, start += row_stride) {
        const Index from = larger(last + 1, start >> FANOUT_BITS);
        last = (start + cells->strips - 1) >> FANOUT_BITS;
        refresh_nodes(tree, 1, from, last);
    }
    first >>= FANOUT_BITS;
    for (int tier = 2; tier < tree->root; tier++) {
        first >>= FANOUT_BITS;
        last >>= FANOUT_BITS;
        refresh_nodes(tree, tier, first, last);
    }
    tree->tiers[tree->root][0] = largest_child(tree->tiers[tree->root - 1], ROOT_FANOUT);
}

VECTOR Index winner(const Tree *tree) {
    const float top = tree->tiers[tree->root][0];
    Index node = find_child(tree->tiers[tree->root - 1], ROOT_FANOUT, top);
    for (int tier = tree->root - 2; tier >= 0; tier--) {
        node = node * FANOUT + find_child(tree->tiers[tier] + node * FANOUT, FANOUT, top);
    }
    return node;
}
