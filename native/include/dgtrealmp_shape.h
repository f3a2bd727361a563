/* The shapes of the named windows between their samples, for LTFAT's shifted windows. */
#ifndef DGTREALMP_SHAPE_H
#define DGTREALMP_SHAPE_H

#include "dgtrealmp.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes a named shape, with peak 1, at `count` points; `g` may be `x`. "gauss" is exp(−π·x²) and
 * "sech" is sech(π·x). The others are 0 from |x| = 1/2 on. */
DGTREALMP_API int dgtrealmp_window_at(const char *win, int64_t count, const double x[], double g[]);

#ifdef __cplusplus
}
#endif

#endif
