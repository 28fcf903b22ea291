/* The twin of peaks._find_plainly. */
#include "fourier.h"

enum { MOST_BANDS = 16, MOST_SAMPLED = 64, LANES = 12 };

typedef double Pair __attribute__((vector_size(2 * sizeof(double)))); /* one register of SSE2 or NEON */

typedef struct {
    double rate_hz;
    int lowest_bin, band, stride;
} Grid;

typedef struct {
    double above_floor, dynamic_range, quietest, error_hz;
} Thresholds;

typedef struct {
    double bins[MOST_PEAKS], amplitude[MOST_PEAKS], noise_share[MOST_PEAKS];
    Index count, capacity;
} Tops;

/* By quickselect. It always swaps, since a branch on noise is guessed wrongly half the time. */
static double lower_quartile(const double *band, Grid grid) {
    double values[MOST_SAMPLED];
    int low = 0, high = (grid.band - 1) / grid.stride, rank = (high + 1) / 4;
    for (int i = 0; i <= high; i++) values[i] = band[grid.stride * i];
    while (low < high) {
        double pivot = values[rank];
        int under = low;
        values[rank] = values[high];
        for (int i = low; i < high; i++) {
            double value = values[i];
            values[i] = values[under];
            values[under] = value;
            under += value < pivot;
        }
        values[high] = values[under];
        values[under] = pivot;
        if (under <= rank) low = under + 1;
        if (under >= rank) high = under - 1;
    }
    return values[rank];
}

/* From both ends at once, so that each step waits for half as many others. */
static double highest(const double *values, Index count) {
    double front = 0, back = 0;
    for (Index i = 0; i < (count + 1) / 2; i++) {
        front = larger(front, values[i]);
        back = larger(back, values[count - 1 - i]);
    }
    return larger(front, back);
}

static double floor_at(const double *floors, Index bands, double place) {
    if (place <= 0) return floors[0];
    Index below = (Index)place;
    if (below >= bands - 1) return floors[bands - 1];
    return floors[below] + (floors[below + 1] - floors[below]) * (place - below);
}

/* When there is no room left, the weakest peak gives way to a stronger one. */
static void keep(Tops *tops, Index bin, double amplitude, double noise) {
    if (tops->count == tops->capacity) {
        Index weakest = 0;
        for (Index i = 1; i < tops->count; i++)
            if (tops->amplitude[i] < tops->amplitude[weakest]) weakest = i;
        if (amplitude <= tops->amplitude[weakest]) return;
        tops->count--;
        for (Index i = weakest; i < tops->count; i++) {
            tops->bins[i] = tops->bins[i + 1];
            tops->amplitude[i] = tops->amplitude[i + 1];
            tops->noise_share[i] = tops->noise_share[i + 1];
        }
    }
    tops->bins[tops->count] = bin;
    tops->amplitude[tops->count] = amplitude;
    tops->noise_share[tops->count++] = noise / amplitude;
}

static void pick(Tops *tops, Doubles spectrum, Grid grid, Thresholds thresholds) {
    const double *level = spectrum.at;
    double floors[MOST_BANDS];
    Index bands = spectrum.count / grid.band;
    for (Index band = 0; band < bands; band++)
        floors[band] = lower_quartile(level + band * grid.band, grid) + 1e-12;
    double strongest = highest(level + grid.lowest_bin, spectrum.count - 1 - grid.lowest_bin);
    double least = larger(thresholds.quietest, thresholds.dynamic_range * strongest);
    for (Index bin = grid.lowest_bin; bin < spectrum.count - 1; bin++) {
        if (!(level[bin] > least && level[bin] > level[bin - 1] && level[bin] >= level[bin + 1])) continue;
        double noise = floor_at(floors, bands, (double)bin / grid.band - 0.5);
        if (level[bin] > thresholds.above_floor * noise) keep(tops, bin, level[bin], noise);
    }
}

/* Up to LANES bins of a transform, by Goertzel's recurrence: for so few, that is quicker than all of them. */
static void some_bins(const Fourier *fourier, Doubles samples, double offset, const double *window, Doubles bins,
                      Complex *values) {
    Pair gains[LANES / 2] = {0}, last[LANES / 2] = {0}, before[LANES / 2] = {0};
    for (Index i = 0; i < bins.count; i++) gains[i / 2][i % 2] = 2 * fourier->cos[(Index)bins.at[i]];
    for (Index i = samples.count - 1; i >= 0; i--) { /* backwards, so that phases count from the first sample */
        double sample = (samples.at[i] - offset) * window[i];
        for (int pair = 0; pair < LANES / 2; pair++) {
            Pair next = sample - before[pair] + gains[pair] * last[pair];
            before[pair] = last[pair];
            last[pair] = next;
        }
    }
    for (int i = 0; i < LANES; i++) {
        Index bin = i < bins.count ? (Index)bins.at[i] : 0;
        double earlier = before[i / 2][i % 2];
        values[i] = (Complex){last[i / 2][i % 2] - fourier->cos[bin] * earlier, fourier->sin[bin] * earlier};
    }
}

static void reassign(Tops *tops, const Fourier *plain, Doubles samples, double offset, const double *slope,
                     double rate_hz, double *hz) {
    Complex sloped[LANES];
    for (Index i = 0; i < tops->count; i++) {
        Doubles next_bins = {tops->bins + i, Py_MIN(LANES, tops->count - i)};
        if (i % LANES == 0) some_bins(plain, samples, offset, slope, next_bins, sloped);
        Complex under = fourier_bin(plain, (Index)tops->bins[i]), over = sloped[i % LANES];
        double advance = (over.im * under.re - over.re * under.im) / (squared(under.re) + squared(under.im));
        hz[i] = larger((tops->bins[i] / (2 * plain->half) - advance / (2 * Py_MATH_PI)) * rate_hz, 1);
    }
}

PyObject *find_peaks(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles samples, windows, turns, spectrum, rows;
    Grid grid;
    Thresholds thresholds;
    if (!PyArg_ParseTuple(arguments, "O&O&O&(diii)(dddd)O&O&", readable, &samples, readable, &windows, readable, &turns,
                          &grid.rate_hz, &grid.lowest_bin, &grid.band, &grid.stride, &thresholds.above_floor,
                          &thresholds.dynamic_range, &thresholds.quietest, &thresholds.error_hz, writable, &spectrum,
                          writable, &rows))
        return NULL;
    int grid_fits = 0 < grid.lowest_bin && grid.lowest_bin < grid.band && grid.band <= MOST_SAMPLED * grid.stride &&
                    grid.band <= spectrum.count && spectrum.count <= MOST_BANDS * grid.band &&
                    spectrum.count <= turns.count / 4 + 1;
    Tops tops = {.capacity = rows.count / 4};
    if (!grid_fits || !tops.capacity || tops.capacity > MOST_PEAKS || windows.count != 2 * samples.count)
        return misfit();

    Fourier plain;
    if (!fourier_open(&plain, turns, samples.count)) return NULL;
    double offset = dot(samples.at, windows.at, samples.count) / 2;
    fourier_transform(&plain, samples, offset, windows.at);
    fourier_powers(&plain, spectrum.at, spectrum.count);
    for (Index bin = 0; bin < spectrum.count; bin++) spectrum.at[bin] = sqrt(spectrum.at[bin]);
    pick(&tops, spectrum, grid, thresholds);
    reassign(&tops, &plain, samples, offset, windows.at + samples.count, grid.rate_hz, rows.at);
    fourier_close(&plain);
    for (Index i = 0; i < tops.count; i++) {
        rows.at[tops.count + i] = rows.at[3 * tops.count + i] = tops.amplitude[i];
        rows.at[2 * tops.count + i] = tops.noise_share[i] * thresholds.error_hz;
    }
    const double *inner = spectrum.at + grid.lowest_bin;
    return Py_BuildValue("nd", tops.count, dot(inner, inner, spectrum.count - 1 - grid.lowest_bin));
}
