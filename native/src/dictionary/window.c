#include "window.h"

#include <string.h>

static double cosine_sum(const Shape *shape, double x) {
    double sum = shape->terms[0];
    for (int k = 1; k < 4 && shape->terms[k] != 0; k++) {
        sum += shape->terms[k] * cos(2 * PI * k * x);
    }
    return sum;
}

/* These three are raised to the power terms[0]. */
static double cosine(const Shape *shape, double x) { return pow(cos(PI * x), shape->terms[0]); }
static double triangle(const Shape *shape, double x) { return pow(1 - 2 * x, shape->terms[0]); }
static double secant(const Shape *shape, double x) { return pow(cosh(PI * x), shape->terms[0]); }

static double sine_of_hann(const Shape *shape, double x) {
    return sin(PI / 2 * cosine_sum(shape, x));
}

/* terms[0] is the value at x = 1/2. */
static double gaussian(const Shape *shape, double x) { return pow(shape->terms[0], 4 * x * x); }

/* exp(−π/4), which makes the Gaussian exp(−π·x²). */
#define MATCHED 0.45593812776599624

static const Shape shapes[] = {
    {"blackman", cosine_sum, {0.42, 0.5, 0.08}, 0},
    {"blackman2", cosine_sum, {7938.0 / 18608, 9240.0 / 18608, 1430.0 / 18608}, 0},
    {"hann", cosine_sum, {0.5, 0.5}, 0},
    {"hanning", cosine_sum, {0.5, 0.5}, 0},
    {"hamming", cosine_sum, {0.54, 0.46}, 0},
    {"nuttall", cosine_sum, {0.355768, 0.487396, 0.144232, 0.012604}, 0},
    {"nuttall01", cosine_sum, {0.53836, 0.46164}, 0},
    {"nuttall02", cosine_sum, {0.4243801, 0.4973406, 0.0782793}, 0},
    {"nuttall03", cosine_sum, {0.3635819, 0.4891775, 0.1365995, 0.0106411}, 0},
    {"nuttall10", cosine_sum, {0.5, 0.5}, 0},
    {"nuttall11", cosine_sum, {0.40897, 0.5, 0.09103}, 0},
    {"nuttall12", cosine_sum, {0.355768, 0.487396, 0.144232, 0.012604}, 0},
    {"nuttall20", cosine_sum, {0.375, 0.5, 0.125}, 0},
    {"nuttall21", cosine_sum, {0.338946, 0.481973, 0.161054, 0.018027}, 0},
    {"nuttall30", cosine_sum, {10.0 / 32, 15.0 / 32, 6.0 / 32, 1.0 / 32}, 0},
    {"rect", cosine_sum, {1}, 0},
    {"square", cosine_sum, {1}, 0},
    {"sine", cosine, {1}, 0},
    {"cosine", cosine, {1}, 0},
    {"sqrthann", cosine, {1}, 0},
    {"itersine", sine_of_hann, {0.5, 0.5}, 0},
    {"ogg", sine_of_hann, {0.5, 0.5}, 0},
    {"triangular", triangle, {1}, 0},
    {"tria", triangle, {1}, 0},
    {"bartlett", triangle, {1}, 0},
    {"sqrttria", triangle, {0.5}, 0},
    {"truncgauss", gaussian, {0.01}, 0},
    /* At their reach these have fallen below 1e-12. */
    {"gauss", gaussian, {MATCHED}, 3},
    {"gaussian", gaussian, {MATCHED}, 3},
    {"sech", secant, {-1}, 9.25},
};
enum { SHAPES = sizeof shapes / sizeof *shapes };

const char *dgtrealmp_window_name(int index) {
    return index >= 0 && index < SHAPES ? shapes[index].name : NULL;
}

/* Whatever the case of `text`. */
static bool starts_with(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++) {
        const int lower = *text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text;
        if (lower != *prefix) return false;
    }
    return true;
}

/* The number that `text` spells, such as 20 or 0.5, or 0. strtod would depend on the locale. */
static double decimal(const char *text) {
    double value = 0;
    double divisor = 0;
    for (; *text; text++) {
        if (*text == '.' && divisor == 0) {
            divisor = 1;
        } else if (*text >= '0' && *text <= '9') {
            value = 10 * value + (*text - '0');
            divisor *= 10;
        } else {
            return 0;
        }
    }
    return value / fmax(divisor, 1);
}

/* The height at which a Gaussian is cut. LTFAT spells it in percent, as in truncgauss0.5. libltfat
 * gives its decimals, as in truncgauss005, which a leading zero tells apart. */
static double cut_height(const char *text) {
    const bool decimals = *text == '0' && !strchr(text, '.');
    return decimal(text) / (decimals ? pow(10, (double)strlen(text)) : 100);
}

bool mg_window_find(const char *name, Shape *shape) {
    for (int i = 0; i < SHAPES; i++) {
        if (!starts_with(name, shapes[i].name)) continue;
        const char *rest = name + strlen(shapes[i].name);
        *shape = shapes[i];
        if (!*rest) return true;
        if (strcmp(shape->name, "truncgauss") == 0) {
            shape->terms[0] = cut_height(rest);
            return shape->terms[0] > 0 && shape->terms[0] <= 1;
        }
    }
    return false;
}

int dgtrealmp_window_at(const char *win, int64_t count, const double x[], double g[]) {
    if (!win || (count > 0 && (!x || !g))) return DGTREALMP_ERROR_ARGUMENT;
    Shape shape;
    if (!mg_window_find(win, &shape)) return DGTREALMP_ERROR_DICTIONARY;
    for (Index i = 0; i < count; i++) {
        const double distance = fabs(x[i]);
        g[i] = shape.reach > 0 || distance < 0.5 ? shape.at(&shape, distance) : 0;
    }
    return DGTREALMP_OK;
}

static double lattice_unit(Index hop, Index fft_size) {
    return sqrt((double)hop * (double)fft_size);
}

Index mg_window_default_length(const Shape *shape, Index hop, Index fft_size) {
    if (shape->reach == 0) return fft_size;
    return 2 * (Index)ceil(shape->reach * lattice_unit(hop, fft_size));
}

void mg_window_sample(const Shape *shape, Index hop, Index fft_size, Index length,
                      double *samples) {
    const double unit = shape->reach == 0 ? (double)length : lattice_unit(hop, fft_size);
    for (Index u = 0; 2 * u <= length; u++) {
        const double value = 2 * u < length ? shape->at(shape, (double)u / unit) : 0;
        samples[u] = value;
        if (u > 0) samples[length - u] = value;
    }
}
