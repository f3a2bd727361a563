#include "shelf.h"

/* A new board has room for this many lists like its first, so that little is left over. */
enum { LISTS_PER_BOARD = 4 };

struct Board {
    Board *next;
    Index used, capacity;
    Pick items[];
};

static Board *add_board(Shelf *shelf, Index count) {
    const Index least = (HUGE_PAGE - sizeof(Board)) / sizeof(Pick);
    const Index capacity = larger(LISTS_PER_BOARD * count, least);
    Board *board = mg_allocate((Index)sizeof(Board) + capacity * (Index)sizeof(Pick), 1);
    if (!board) return NULL;
    board->next = shelf->boards;
    board->used = 0;
    board->capacity = capacity;
    return shelf->boards = board;
}

Pick *mg_shelf_take(Shelf *shelf, Index count) {
    Board *board = shelf->boards;
    while (board && board->used + count > board->capacity) board = board->next;
    if (!board && !(board = add_board(shelf, count))) return NULL;
    board->used += count;
    return board->items + board->used - count;
}

void mg_shelf_clear(Shelf *shelf) {
    for (Board *board = shelf->boards; board; board = board->next) board->used = 0;
}

void mg_shelf_done(Shelf *shelf) {
    for (Board *next = NULL; shelf->boards; shelf->boards = next) {
        next = shelf->boards->next;
        mg_release(shelf->boards);
    }
}
