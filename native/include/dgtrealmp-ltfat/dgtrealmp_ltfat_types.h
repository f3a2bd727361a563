/* libltfat's types and constants, for ltfat.h. */
#ifndef DGTREALMP_LTFAT_TYPES_H
#define DGTREALMP_LTFAT_TYPES_H

#include "../dgtrealmp.h"

#include <stddef.h>

#ifdef __cplusplus
/* For a program that includes ltfat.h inside extern "C". */
extern "C++" {
#include <complex>
}
typedef std::complex<double> ltfat_complex_d;
#else
#include <complex.h>
#ifdef _MSC_VER
typedef _Dcomplex ltfat_complex_d;
#else
typedef double _Complex ltfat_complex_d;
#endif
#endif

#ifdef LTFAT_LARGEARRAYS
typedef ptrdiff_t ltfat_int;
#else
typedef int ltfat_int;
#endif

#define LTFAT_REAL double
#define LTFAT_COMPLEX ltfat_complex_d
#define LTFAT_NAME(name) ltfat_##name##_d

typedef dgtrealmp_parbuf ltfat_dgtrealmp_parbuf_d;
typedef dgtrealmp_state ltfat_dgtrealmp_state_d;

typedef enum {
    LTFAT_HANN,
    LTFAT_SQRTHANN,
    LTFAT_HAMMING,
    LTFAT_NUTTALL01,
    LTFAT_SQUARE,
    LTFAT_TRIA,
    LTFAT_SQRTTRIA,
    LTFAT_BLACKMAN,
    LTFAT_BLACKMAN2,
    LTFAT_NUTTALL,
    LTFAT_OGG,
    LTFAT_NUTTALL20,
    LTFAT_NUTTALL11,
    LTFAT_NUTTALL02,
    LTFAT_NUTTALL30,
    LTFAT_NUTTALL21,
    LTFAT_NUTTALL03,
    LTFAT_TRUNCGAUSS01,
    LTFAT_TRUNCGAUSS005,

    LTFAT_HANNING = LTFAT_HANN,
    LTFAT_NUTTALL10 = LTFAT_HANN,
    LTFAT_COSINE = LTFAT_SQRTHANN,
    LTFAT_SINE = LTFAT_SQRTHANN,
    LTFAT_RECT = LTFAT_SQUARE,
    LTFAT_TRIANGULAR = LTFAT_TRIA,
    LTFAT_BARTLETT = LTFAT_TRIA,
    LTFAT_NUTTALL12 = LTFAT_NUTTALL,
    LTFAT_ITERSINE = LTFAT_OGG
} LTFAT_FIRWIN;

typedef enum {
    LTFAT_TIMEINV = DGTREALMP_TIMEINV,
    LTFAT_FREQINV = DGTREALMP_FREQINV
} ltfat_phaseconvention;

typedef enum {
    ltfat_dgtmp_alg_mp,
    ltfat_dgtmp_alg_locomp,
    ltfat_dgtmp_alg_loccyclicmp,
    ltfat_dgtmp_alg_locselfprojmp
} ltfat_dgtmp_alg;

typedef enum {
    LTFAT_DGTREALMP_STATUS_TOLREACHED = DGTREALMP_STATUS_TARGET_REACHED,
    LTFAT_DGTREALMP_STATUS_MAXATOMS = DGTREALMP_STATUS_MAX_ATOMS,
    LTFAT_DGTREALMP_STATUS_MAXITER = DGTREALMP_STATUS_MAX_ITERATIONS,
    LTFAT_DGTREALMP_STATUS_STALLED = DGTREALMP_STATUS_STALLED,
    LTFAT_DGTREALMP_STATUS_ATPRODTOL = DGTREALMP_STATUS_BELOW_TOLERANCE,
    LTFAT_DGTREALMP_STATUS_EMPTY = DGTREALMP_STATUS_SILENT,
    /* These two never occur. */
    LTFAT_DGTREALMP_STATUS_LOCOMP_NOTHERM,
    LTFAT_DGTREALMP_STATUS_LOCOMP_ORTHFAILED,
    LTFAT_DGTREALMP_STATUS_CANCONTINUE = DGTREALMP_STATUS_CAN_CONTINUE
} ltfat_dgtmp_status;

enum { LTFATERR_SUCCESS = DGTREALMP_OK };

#endif
