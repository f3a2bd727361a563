/* Sizes are doubles here: those of a job that is to be refused may overflow any integer. */
#include "budget.h"

#include "../order/local_order.h"

/* The sum of FFT size / hop over the dictionaries. */
#define MAX_REDUNDANCY 8192.0

/* The samples that are windowed or transformed to make all kernels. */
#define MAX_KERNEL_WORK 4e9

#define REFUSE(message, ...) FAIL(message, DGTREALMP_ERROR_LIMIT, __VA_ARGS__)

/* A size in a message: its format, and the two arguments for that. */
#define SIZE "%.4g %s"
#define SIZE_OF(bytes) in_unit((double)(bytes)), unit_name((double)(bytes))

static int unit_of(double bytes) { return (int)fmin(log10(fmax(bytes, 1)) / 3, 4); }
static double in_unit(double bytes) { return bytes / pow(1000, unit_of(bytes)); }

static const char *unit_name(double bytes) {
    static const char *const names[] = {"B", "kB", "MB", "GB", "TB"};
    return names[unit_of(bytes)];
}

/* In cycles a sample, where the window's spectrum has fallen below `threshold` for good. */
static double bandwidth(const Recipe *recipe, double threshold) {
    double least = 0.5;
    for (int n = 0; n < DIFFERENCES; n++) {
        least = fmin(least, pow(recipe->roughness[n] / threshold, 1.0 / (n + 1)) / (2 * PI));
    }
    return least;
}

typedef struct {
    double work, bytes;
    double passing_bytes; /* for a thread, while it makes the largest kernel */
} Tables;

static void add_kernel(Tables *tables, const Recipe *source, const Recipe *target, Index period,
                       double band) {
    const double source_length = (double)smaller(source->extent, period);
    const double target_length = (double)smaller(target->extent, period);
    const double hop = (double)smaller(source->hop, target->hop);
    const double size = (double)larger(source->fft_size, target->fft_size);
    const double delays = ceil((source_length + target_length) / hop);
    const double offsets = size / (double)target->fft_size;
    const double values = delays * (size * fmin(2 * band, 1) + offsets * (KERNEL_GAP + 1));
    tables->work += delays * (size + fmin(source_length, target_length));
    tables->bytes += (values + (double)source->fft_size / hop) * sizeof(Complex32) +
                     offsets * (double)target->hop / hop * sizeof(Patch) + sizeof(Kernel);
    tables->passing_bytes =
        fmax(tables->passing_bytes, values * sizeof(Complex32) + 4 * size * sizeof(Complex));
}

static double window_bytes(Index length) {
    /* In the parbuf, in the state's copy, and in a dictionary at both precisions. */
    return (double)length * (3 * sizeof(double) + sizeof(float));
}

static Tables tables_of(const dgtrealmp_parbuf *parbuf, Index period) {
    Tables tables = {.bytes = sizeof *parbuf + MAX_THREADS * sizeof(Workspace)};
    double bands[MAX_DICTIONARIES];
    for (int w = 0; w < parbuf->count; w++) {
        const Recipe *recipe = &parbuf->recipes[w];
        bands[w] = bandwidth(recipe, threshold_for(&parbuf->settings, parbuf->settings.order));
        /* Roots, twiddles, projections and two FFT plans come to about four numbers a bin. */
        tables.bytes +=
            window_bytes(recipe->window_length) + 4 * (double)recipe->fft_size * sizeof(Complex);
    }
    for (int w = 0; w < parbuf->count; w++) {
        for (int v = 0; v < parbuf->count; v++) {
            add_kernel(&tables, &parbuf->recipes[w], &parbuf->recipes[v], period,
                       bands[w] + bands[v]);
        }
    }
    return tables;
}

/* The products of a stretch, and the search among them. */
static double stretch_bytes(const dgtrealmp_parbuf *parbuf, Index length) {
    double products = 0;
    for (const Recipe *each = parbuf->recipes; each < parbuf->recipes + parbuf->count; each++) {
        products += (double)round_up(length / each->hop, CELL_FRAMES) *
                    (double)round_up(each->fft_size / 2 + 1, CELL_BINS);
    }
    return products * ((double)parbuf->settings.channels * sizeof(Complex32) +
                       2.0 * sizeof(float) / (CELL_FRAMES * CELL_BINS));
}

typedef struct {
    bool local;
    double tables, scratch, total;
} Need;

static Need need_of(dgtrealmp_parbuf *parbuf, Index length, dgtrealmp_order order, int threads) {
    const Plan plan = mg_plan_outline(parbuf, length);
    const Tables tables = tables_of(parbuf, plan.period);
    const double workspace = 3 * (double)plan.largest_fft_size * sizeof(Complex) +
                             (double)(plan.channels * piece_stride(&plan)) * sizeof(float);
    Need need = {order == DGTREALMP_ORDER_LOCAL, tables.bytes + threads * workspace,
                 stretch_bytes(parbuf, plan.span_length), 0};
    if (need.local) {
        need.scratch = stretch_bytes(parbuf, mg_longest_stretch(&plan)) +
                       (double)mg_segment_count(&plan) * sizeof(Histogram);
    }
    const double passing = (double)smaller(threads, (Index)parbuf->count * parbuf->count);
    /* Each channel has an approximation, and a copy where its trend is taken out. */
    const double arrays =
        plan.channels * (parbuf->settings.detrend == DGTREALMP_DETREND_NONE ? 1 : 2);
    need.total = need.tables + fmax(need.scratch + arrays * (double)plan.period * sizeof(double),
                                    passing * tables.passing_bytes);
    return need;
}

static int refuse_memory(dgtrealmp_parbuf *parbuf, Index length, double needed) {
    const Settings *settings = &parbuf->settings;
    const double limit = (double)settings->max_memory;
    Index fitting = 0;
    for (Index too_long = length; settings->span_length == 0 && too_long - fitting > 1;) {
        const Index middle = fitting + (too_long - fitting) / 2;
        *(need_of(parbuf, middle, settings->order, 1).total <= limit ? &fitting : &too_long) =
            middle;
    }
    const double local = need_of(parbuf, length, DGTREALMP_ORDER_LOCAL, 1).total;
    Message advice = {"Use smaller windows and FFT sizes, or larger hops"};
    if (local <= limit) {
        (void)FAIL(&advice, 0,
                   "Local order would fit, in " SIZE ", and so would %" PRId64 " samples",
                   SIZE_OF(local), fitting);
    } else if (fitting > 0) {
        (void)FAIL(&advice, 0, "A signal of %" PRId64 " samples would fit", fitting);
    }
    return REFUSE(&parbuf->message, "The job needs " SIZE ", but maxMemory is " SIZE ". %.100s",
                  SIZE_OF(needed), SIZE_OF(limit), advice.text);
}

static int check_dictionaries(dgtrealmp_parbuf *parbuf, Index period) {
    double redundancy = 0;
    for (int w = 0; w < parbuf->count; w++) {
        redundancy += (double)parbuf->recipes[w].fft_size / (double)parbuf->recipes[w].hop;
    }
    if (redundancy > MAX_REDUNDANCY) {
        return FAIL(
            &parbuf->message, DGTREALMP_ERROR_DICTIONARY,
            "Expected a redundancy (FFT size / hop, over all dictionaries) of at most %.0f, "
            "but it is %.0f. Hops %.0f times as large would fit",
            MAX_REDUNDANCY, redundancy, exp2(ceil(log2(redundancy / MAX_REDUNDANCY))));
    }
    const double work = tables_of(parbuf, period).work;
    if (work <= MAX_KERNEL_WORK) return DGTREALMP_OK;
    return FAIL(&parbuf->message, DGTREALMP_ERROR_DICTIONARY,
                "Expected kernels that take at most %.2g samples to compute, but these take %.2g. "
                "Hops %.0f times as large would fit, or shorter windows, or FFT sizes more alike",
                MAX_KERNEL_WORK, work, exp2(ceil(log2(work / MAX_KERNEL_WORK))));
}

static int check_span(dgtrealmp_parbuf *parbuf, Index length) {
    const Plan plan = mg_plan_outline(parbuf, length);
    const Settings *settings = &parbuf->settings;
    if (settings->span_start % plan.largest_hop == 0 &&
        settings->span_length % plan.largest_hop == 0 &&
        settings->span_start + settings->span_length <= plan.period) {
        return DGTREALMP_OK;
    }
    return FAIL(&parbuf->message, DGTREALMP_ERROR_ARGUMENT,
                "Expected a span in multiples of %" PRId64 " up to %" PRId64, plan.largest_hop,
                plan.period);
}

static int check_algorithm(dgtrealmp_parbuf *parbuf) {
    const Settings *settings = &parbuf->settings;
    const bool sparse = settings->algorithm == DGTREALMP_ALG_SPARSE;
    const char *reason = NULL;
    if (sparse && settings->order == DGTREALMP_ORDER_GLOBAL) {
        reason = "The sparse algorithm works in sweeps, so it runs only in local order";
    } else if (sparse && settings->min_magnitude > 0) {
        reason =
            "The sparse algorithm aims at the error of a whole signal, so it cannot serve a stream";
    } else if (refines_steps(settings->algorithm) && settings->channels > 1) {
        reason = "Cyclic and self-projected pursuit take one channel: for several, use the sparse "
                 "algorithm";
    }
    return reason ? FAIL(&parbuf->message, DGTREALMP_ERROR_ARGUMENT, "%s", reason) : DGTREALMP_OK;
}

static Index saturated(double bytes) { return (Index)fmin(bytes, (double)(INDEX_MAX / 4)); }

int mg_budget(Budget *budget, dgtrealmp_parbuf *parbuf, Index length) {
    const Settings *settings = &parbuf->settings;
    const Index period = mg_padded_length(parbuf, length);
    if (period < 0) return (int)period;
    TRY(check_algorithm(parbuf));
    TRY(check_span(parbuf, length));
    TRY(check_dictionaries(parbuf, period));

    const double limit = (double)settings->max_memory;
    const Need least = need_of(parbuf, length, settings->order, 1);
    if (least.total > limit) return refuse_memory(parbuf, length, least.total);

    /* More threads get at most half of what one leaves. */
    int threads = settings->threads;
    Need need = need_of(parbuf, length, settings->order, threads);
    while (need.total > (least.total + limit) / 2) {
        threads = threads * 3 / 4;
        need = need_of(parbuf, length, settings->order, threads);
    }
    /* A run by hand has a signal and an approximation of its own. */
    const double stepping = stretch_bytes(parbuf, period) + 2 * (double)length * sizeof(double);
    *budget = (Budget){
        .threads = threads,
        .local = need.local,
        .table_bytes = saturated(need.tables),
        .scratch_bytes = saturated(need.scratch),
        .stepping_bytes = saturated(stepping),
        .spare_bytes = settings->max_memory - saturated(need.total),
        .limit = settings->max_memory,
    };
    budget->most_picks = budget->spare_bytes / BYTES_PER_PICK;
    return DGTREALMP_OK;
}

int mg_budget_window(dgtrealmp_parbuf *parbuf, Index window_length) {
    double room = (double)parbuf->settings.max_memory;
    for (int w = 0; w < parbuf->count; w++) room -= window_bytes(parbuf->recipes[w].window_length);
    /* Small windows cost nothing to try, and the whole job's refusal can then say more. */
    if (window_bytes(window_length) <= fmax(room, 1 << 22)) return DGTREALMP_OK;
    return REFUSE(&parbuf->message,
                  "The window needs " SIZE ", but maxMemory leaves room for one of %.0f samples",
                  SIZE_OF(window_bytes(window_length)), floor(fmax(room, 0) / window_bytes(1)));
}

int mg_budget_stepping(const Budget *budget, Message *message) {
    const Index needed = budget->table_bytes + budget->stepping_bytes;
    if (needed <= budget->limit) return DGTREALMP_OK;
    return REFUSE(message,
                  "A run by hand needs " SIZE ", but maxMemory is " SIZE ". A whole run would fit",
                  SIZE_OF(needed), SIZE_OF(budget->limit));
}

int mg_budget_exceeded(const Budget *budget, const Team *team, Message *message) {
    const double fit = (double)team->iterations * (double)budget->most_picks / (double)team->picks;
    /* Both orders pick ahead of the iterations that count, local order much more. */
    const Index fitting = (Index)fit - (Index)fit / (budget->local ? 2 : 20);
    return REFUSE(message,
                  "The atoms outgrew maxMemory, which is " SIZE ". Up to %" PRId64
                  " iterations would fit",
                  SIZE_OF(budget->limit), fitting);
}

int64_t dgtrealmp_getparbuf_memory(dgtrealmp_parbuf *parbuf, int64_t Ls) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    Budget budget;
    TRY(mg_budget(&budget, parbuf, Ls));
    return budget.limit - budget.spare_bytes;
}
