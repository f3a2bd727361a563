/* Eigenvalues and eigenvectors of small Hermitian matrices. */
#ifndef MG_HERMITIAN_H
#define MG_HERMITIAN_H

#include "base.h"

/* Both arrays are size × size, row by row. `matrix` ends as V·matrix·V*, which is diagonal and
 * holds the eigenvalues, and `basis` receives the unitary V. */
void mg_diagonalize(Complex *matrix, Complex *basis, Index size);

#endif
