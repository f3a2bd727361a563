/* Each inner loop of each instruction set that this CPU has, against the portable one. */
#include "base/allocate.h"
#include "harness.h"
#include "pursuit/search.h"

#include <string.h>

static const Simd *const portable = &mg_simd_portable;

/* Arrays end where their allocation does, so a sanitizer sees a loop that runs over. */
static void *held[16];
static int held_count;

/* Random numbers that begin `skew` of them past an aligned address. */
static void *numbers(Index count, int skew, size_t size) {
    void *memory = held[held_count++] = mg_allocate(skew + count, size);
    CHECK(memory && held_count < COUNT(held));
    for (Index i = 0; i < skew + count; i++) {
        if (size == sizeof(float)) ((float *)memory)[i] = (float)random_value();
        if (size == sizeof(double)) ((double *)memory)[i] = random_value();
    }
    return (char *)memory + (size_t)skew * size;
}

static void *floats(Index count, int skew) { return numbers(count, skew, sizeof(float)); }
static void *doubles(Index count, int skew) { return numbers(count, skew, sizeof(double)); }
static int any_skew(void) { return random_below(16); }

/* Two outputs that start out equal: one for the loop on trial, one for the portable loop. */
typedef struct {
    void *tried, *expected;
    Index count;
    size_t size;
} Outputs;

static Outputs outputs(Index count, int skew, size_t size) {
    const Outputs pair = {numbers(count, skew, size), numbers(count, skew, size), count, size};
    memcpy(pair.tried, pair.expected, (size_t)count * size);
    return pair;
}

/* They differ by rounding alone: the vector loops fuse their multiplications and additions. */
static bool agree(Outputs pair) {
    for (Index i = 0; i < pair.count; i++) {
        const bool close =
            pair.size == sizeof(float)
                ? fabsf(((float *)pair.tried)[i] - ((float *)pair.expected)[i]) < 2e-6
                : fabs(((double *)pair.tried)[i] - ((double *)pair.expected)[i]) < 1e-14;
        if (!close) return false;
    }
    return true;
}

static void check_peak(const Simd *simd, int count) {
    double *samples = doubles(count, any_skew());
    CHECK(simd->peak(samples, count) == portable->peak(samples, count));
    for (int i = 0; i < count; i++) {
        const double kept = samples[i];
        samples[i] = -1.5e308;
        CHECK(simd->peak(samples, count) == 1.5e308);
        samples[i] = count % 2 ? NAN : -INFINITY;
        CHECK(!isfinite(simd->peak(samples, count)));
        samples[i] = kept;
    }
}

static void check_residuals(const Simd *simd, int count) {
    const double *signal = doubles(count, any_skew());
    const double *approximations[] = {doubles(count, any_skew()), NULL};
    for (int i = 0; i < COUNT(approximations); i++) {
        const double energy = portable->energy(signal, approximations[i], 0.75, count);
        CHECK(fabs(simd->energy(signal, approximations[i], 0.75, count) - energy) <=
              1e-14 * energy);
        const Outputs out = outputs(count, any_skew(), sizeof(float));
        simd->residual(out.tried, signal, approximations[i], 0.75, count);
        portable->residual(out.expected, signal, approximations[i], 0.75, count);
        CHECK(agree(out));
    }
}

static void check_windowing(const Simd *simd, int count) {
    const float *a = floats(count, any_skew());
    const float *b = floats(count, any_skew());
    const Outputs out = outputs(count, any_skew(), sizeof(float));
    simd->multiply_add(out.tried, a, b, count);
    portable->multiply_add(out.expected, a, b, count);
    CHECK(agree(out));
    simd->multiply(out.tried, a, b, count);
    portable->multiply(out.expected, a, b, count);
    CHECK(agree(out));
}

static void check_untangle(const Simd *simd, int half) {
    const Index count = 2 * ((Index)half + 1);
    const Complex32 *packed = floats(count, 0);
    const Complex32 *twiddles = floats(count, 0);
    const Index stride = (Index)CELL_BINS * (1 + random_below(3));
    const Outputs bins = outputs(2 * (bin_offset(half, stride) + 1), 0, sizeof(float));
    simd->untangle(bins.tried, stride, packed, twiddles, half);
    portable->untangle(bins.expected, stride, packed, twiddles, half);
    CHECK(agree(bins));
}

/* One channel has loops of its own, so it comes up most. */
static int any_channels(void) { return random_below(2) ? 1 : 2 + random_below(3); }

static void check_subtract(const Simd *simd, int turn) {
    const int bins = 1 + turn % 41;
    const int first_bin = random_below(40);
    const int period = 1 + random_below(12);
    const int channels = any_channels();
    Subtraction job = {
        .product_stride = 12 * frame_stride(channels),
        .kernel_stride = bins + KERNEL_GAP,
        .frames = 1 + random_below(9),
        .first_bin = first_bin,
        .end_bin = first_bin + bins,
        .channels = channels,
        .coefficients = floats(2 * (Index)channels, 0),
        .modulations = floats(2 * (Index)period, 0),
        .phase = random_below(period),
        .phase_step = random_below(period),
        .period = period,
    };
    Complex32 *kernel = floats(2 * ((Index)job.frames * job.kernel_stride + KERNEL_GAP), 0);
    for (Index frame = 0; frame <= job.frames; frame++) {
        memset(kernel + frame * job.kernel_stride, 0, KERNEL_GAP * sizeof *kernel);
    }
    job.kernel = kernel + KERNEL_GAP;
    const Index strips = ceil_div(job.end_bin, CELL_BINS);
    const Outputs products = outputs(2 * strips * job.product_stride, 0, sizeof(float));
    job.products = products.tried;
    simd->subtract(&job);
    job.products = products.expected;
    portable->subtract(&job);
    CHECK(agree(products));
}

static void check_cells(const Simd *simd, int turn) {
    Cells cells = {.rows = 1 + turn % 3, .strips = 1 + turn % 5, .channels = any_channels()};
    cells.stride = (cells.rows * cells.channels + random_below(3)) * CELL_SIZE;
    Complex32 *products = floats(2 * cells.strips * cells.stride, 0);
    cells.products = products;
    cells.weights = turn % 2 ? floats(cells.strips * CELL_WEIGHTS, 0) : NULL;
    const Index row_stride = cells.strips + random_below(3);
    const Outputs best = outputs(cells.rows * row_stride, any_skew(), sizeof(float));
    simd->score(best.tried, row_stride, &cells);
    portable->score(best.expected, row_stride, &cells);
    CHECK(agree(best));
    CHECK(simd->locate(&cells, *(float *)best.tried) ==
          portable->locate(&cells, *(float *)best.expected));

    CHECK(simd->best(products, cells.weights, cells.channels) == *(float *)best.tried);
    const Index frames = cells.rows * CELL_FRAMES - turn % 2;
    const float energy = portable->strip_energy(products, frames, 1 + turn % 3, cells.channels);
    CHECK(fabsf(simd->strip_energy(products, frames, 1 + turn % 3, cells.channels) - energy) <
          1e-5 * energy);

    /* Of two equal scores the first wins. */
    cells.weights = NULL;
    cells.channels = 1;
    for (int i = 0; i < 2; i++) {
        products[random_below(CELL_SIZE)] = (Complex32){3, 4};
    }
    CHECK(simd->locate(&cells, 25) == portable->locate(&cells, 25));
    CHECK(simd->best(products, NULL, cells.channels) == 25);
}

static void check_find(const Simd *simd, int count) {
    const float *scores = floats(count + 1, any_skew());
    const float floor = scores[random_below(count + 1)];
    int32_t *tried = floats(count, 0);
    int32_t *expected = floats(count, 0);
    const int found = portable->find(expected, scores, count, floor);
    CHECK(simd->find(tried, scores, count, floor) == found);
    CHECK(same_bits(tried, expected, found, sizeof *tried));
}

/* The walks are shared by all instruction sets, so they are held against a plain scan. */
static void check_tree(const Simd *simd, int turn) {
    const int strips = 1 + turn % 37;
    const int rows = 1 + turn;
    Search search = {0};
    CHECK(mg_search_resize(&search, (Index)rows * strips) == DGTREALMP_OK);
    float *leaves = search_leaves(&search);
    for (int i = 0; i < rows * strips; i++) leaves[i] = (float)random_below(1000);
    search_rebuild(&search, simd);
    for (int change = 0; change < 20; change++) {
        int best = 0;
        for (int i = 0; i < rows * strips; i++) best = leaves[i] > leaves[best] ? i : best;
        CHECK(search_best(&search) == leaves[best] && simd->winner(&search.tree) == best);

        const int first = change % 2 ? best : random_below(rows * strips);
        const Cells cells = {.rows = 1 + random_below((int)smaller(rows - first / strips, 9)),
                             .strips = 1 + random_below(strips - first % strips)};
        for (Index i = 0; i < cells.rows * cells.strips; i++) {
            leaves[first + i / cells.strips * strips + i % cells.strips] =
                (float)random_below(1010);
        }
        simd->refresh(&search.tree, first, strips, &cells);
    }
    mg_search_done(&search);
}

static void check_synthesis(const Simd *simd, int count) {
    const int size = 2 + random_below(2 * count + 1);
    Complex *roots = doubles(2 * (Index)size, 0);
    for (int k = 0; k < size; k++) roots[k] = root_of_unity(k, size);
    const Outputs wave = outputs(round_up(count, WAVE_BLOCK), 0, sizeof(double));
    const Outputs other = outputs(wave.count, 0, sizeof(double));
    const int bins[] = {0, size / 2, random_below(size / 2 + 1)};
    for (int i = 0; i < COUNT(bins); i++) {
        const Complex amplitude = {random_value(), random_value()};
        simd->add_sinusoid(wave.tried, i == 1 ? NULL : other.tried, count, amplitude, roots,
                           bins[i], size);
        portable->add_sinusoid(wave.expected, i == 1 ? NULL : other.expected, count, amplitude,
                               roots, bins[i], size);
    }
    CHECK(agree(wave) && agree(other));
    simd->butterfly(wave.tried, other.tried, wave.count);
    portable->butterfly(wave.expected, other.expected, wave.count);
    CHECK(agree(wave) && agree(other));

    const Outputs re = outputs(2 * wave.count, 0, sizeof(double));
    const Outputs im = outputs(2 * wave.count, 0, sizeof(double));
    simd->complex_butterfly(re.tried, im.tried, wave.count, roots[size / 3]);
    portable->complex_butterfly(re.expected, im.expected, wave.count, roots[size / 3]);
    CHECK(agree(re) && agree(im));

    const double *samples = doubles(count, any_skew());
    const double *window = doubles(count, any_skew());
    const Outputs out = outputs(count, any_skew(), sizeof(double));
    simd->overlap_add(out.tried, samples, window, count);
    portable->overlap_add(out.expected, samples, window, count);
    CHECK(agree(out));
}

int main(void) {
    static void (*const checks[])(const Simd *, int) = {
        check_peak,  check_residuals, check_windowing, check_untangle,  check_subtract,
        check_cells, check_find,      check_tree,      check_synthesis,
    };
    for (int set = 0; mg_simd_available(set); set++) {
        const Simd *simd = mg_simd_available(set);
        (void)puts(simd->name);
        for (int check = 0; check < COUNT(checks); check++) {
            for (int size = 0; size < 300; size++) {
                CASE("%s, size %d", simd->name, size);
                checks[check](simd, size);
                while (held_count > 0) mg_release(held[--held_count]);
            }
        }
    }
#ifdef MG_NEON
    CHECK(mg_simd_available(0) == &mg_simd_neon);
#endif
    return 0;
}
