/* What the functions that take a dgtrealmp_gabor share. */
#ifndef MG_GABOR_H
#define MG_GABOR_H

#include "job.h"

/* Also refuses a NULL `parbuf`. */
int mg_gabor_check(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor);

#endif
