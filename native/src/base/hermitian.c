/* Jacobi's method: each rotation clears one entry off the diagonal. */
#include "hermitian.h"

#include <float.h>

/* Convergence is quadratic, and takes about ten. */
enum { MAX_SWEEPS = 60 };

static void rotate_rows(Complex *upper, Complex *lower, Index size, double cosine, Complex sine) {
    for (Index k = 0; k < size; k++) {
        const Complex x = upper[k];
        const Complex y = lower[k];
        upper[k] = minus(scaled(x, cosine), times(sine, y));
        lower[k] = plus(scaled(y, cosine), times(conjugate(sine), x));
    }
}

/* Returns whether the entry at row i and column j was worth clearing. */
static bool clear_entry(Complex *matrix, Complex *basis, Index size, Index i, Index j) {
    Complex *upper = matrix + i * size;
    Complex *lower = matrix + j * size;
    const double first = upper[i].re;
    const double second = lower[j].re;
    const double magnitude = sqrt(squared(upper[j]));
    if (magnitude <= DBL_EPSILON / 8 * (fabs(first) + fabs(second))) return false;

    const double cotangent = (second - first) / (2 * magnitude); /* of twice the angle */
    const double tangent = copysign(1, cotangent) / (fabs(cotangent) + hypot(1, cotangent));
    const double cosine = 1 / hypot(1, tangent);
    const Complex sine = scaled(upper[j], tangent * cosine / magnitude);
    rotate_rows(basis + i * size, basis + j * size, size, cosine, sine);
    rotate_rows(upper, lower, size, cosine, sine);
    upper[i] = (Complex){first - tangent * magnitude, 0};
    lower[j] = (Complex){second + tangent * magnitude, 0};
    upper[j] = lower[i] = (Complex){0, 0};
    for (Index k = 0; k < size; k++) {
        matrix[k * size + i] = conjugate(upper[k]);
        matrix[k * size + j] = conjugate(lower[k]);
    }
    return true;
}

void mg_diagonalize(Complex *matrix, Complex *basis, Index size) {
    for (Index i = 0; i < size * size; i++) basis[i] = (Complex){i % (size + 1) == 0, 0};
    bool rotated = true;
    for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
        rotated = false;
        for (Index i = 0; i < size; i++) {
            for (Index j = i + 1; j < size; j++) rotated |= clear_entry(matrix, basis, size, i, j);
        }
    }
}
