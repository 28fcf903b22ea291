/* The twin of PeakFinder._find_plainly. */
#include "fourier.h"

enum { MOST_BANDS = 32, WIDEST_BAND = 1024 };

typedef struct {
    double rate_hz;
    int lowest_bin, band;
} Grid;

typedef struct {
    double floor_per_quartile, above_floor, dynamic_range, quietest;
} Thresholds;

/* One row of `capacity` for each property of the peaks. */
typedef struct {
    double *bins, *amplitude, *noise_share, *hz;
    Index count, capacity;
} Peaks;

/* Of every fourth bin. Only the lowest quarter is kept in order, by steps that need no branch. */
static double lower_quartile(const double *band, int width) {
    double lowest[WIDEST_BAND / 16 + 1];
    int rank = width / 16;
    for (int place = 0; place <= rank; place++) lowest[place] = INFINITY;
    for (int bin = 0; bin < width; bin += 4) {
        for (int place = rank; place > 0; place--)
            lowest[place] = smaller(lowest[place], larger(lowest[place - 1], band[bin]));
        lowest[0] = smaller(lowest[0], band[bin]);
    }
    return lowest[rank];
}

static double floor_at(const double *floors, Index bands, double place) {
    if (place <= 0) return floors[0];
    Index below = (Index)place;
    return below >= bands - 1 ? floors[bands - 1] : floors[below] + (floors[below + 1] - floors[below]) * (place - below);
}

/* When there is no room left, the weakest peak gives way to a stronger one. */
static void keep(Peaks *peaks, Index bin, double amplitude, double noise) {
    if (peaks->count == peaks->capacity) {
        Index weakest = 0;
        for (Index i = 1; i < peaks->count; i++)
            if (peaks->amplitude[i] < peaks->amplitude[weakest]) weakest = i;
        if (amplitude <= peaks->amplitude[weakest]) return;
        peaks->count--;
        for (Index i = weakest; i < peaks->count; i++) {
            peaks->bins[i] = peaks->bins[i + 1];
            peaks->amplitude[i] = peaks->amplitude[i + 1];
            peaks->noise_share[i] = peaks->noise_share[i + 1];
        }
    }
    peaks->bins[peaks->count] = bin;
    peaks->amplitude[peaks->count] = amplitude;
    peaks->noise_share[peaks->count++] = noise / amplitude;
}

static void pick(Peaks *peaks, Doubles spectrum, Grid grid, Thresholds thresholds) {
    const double *level = spectrum.at;
    double floors[MOST_BANDS], least = thresholds.quietest;
    Index bands = spectrum.count / grid.band;
    for (Index band = 0; band < bands; band++)
        floors[band] = lower_quartile(level + band * grid.band, grid.band) * thresholds.floor_per_quartile + 1e-12;
    for (Index bin = grid.lowest_bin; bin < spectrum.count - 1; bin++)
        least = larger(least, thresholds.dynamic_range * level[bin]);
    for (Index bin = grid.lowest_bin; bin < spectrum.count - 1; bin++) {
        if (!(level[bin] > least && level[bin] > level[bin - 1] && level[bin] >= level[bin + 1])) continue;
        double noise = floor_at(floors, bands, (double)bin / grid.band - 0.5);
        if (level[bin] > thresholds.above_floor * noise) keep(peaks, bin, level[bin], noise);
    }
}

static void reassign(Peaks *peaks, const Fourier *plain, const Fourier *sloped, double rate_hz) {
    for (Index i = 0; i < peaks->count; i++) {
        Index bin = (Index)peaks->bins[i];
        Complex under = fourier_bin(plain, bin), over = fourier_bin(sloped, bin);
        double advance = (over.im * under.re - over.re * under.im) / (squared(under.re) + squared(under.im));
        peaks->hz[i] = larger(bin * rate_hz / (2 * plain->half) - advance * rate_hz / (2 * Py_MATH_PI), 1);
    }
}

PyObject *find_peaks(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles samples, windows, turns, spectrum, rows;
    Grid grid;
    Thresholds thresholds;
    if (!PyArg_ParseTuple(arguments, "O&O&O&(dii)(dddd)O&O&", readable, &samples, readable, &windows, readable, &turns,
                          &grid.rate_hz, &grid.lowest_bin, &grid.band, &thresholds.floor_per_quartile,
                          &thresholds.above_floor, &thresholds.dynamic_range, &thresholds.quietest, writable,
                          &spectrum, writable, &rows))
        return NULL;
    int grid_fits = 0 < grid.lowest_bin && grid.lowest_bin < grid.band && grid.band <= WIDEST_BAND &&
                    grid.band <= spectrum.count && spectrum.count <= MOST_BANDS * grid.band &&
                    spectrum.count <= turns.count / 4 + 1;
    Index capacity = rows.count / 4;
    if (!grid_fits || !capacity || windows.count != 2 * samples.count) return misfit();
    Peaks peaks = {rows.at, rows.at + capacity, rows.at + 2 * capacity, rows.at + 3 * capacity, 0, capacity};

    Fourier plain, sloped;
    if (!fourier_open(&plain, turns, samples.count)) return NULL;
    if (!fourier_open(&sloped, turns, samples.count)) {
        fourier_close(&plain);
        return NULL;
    }
    double offset = dot(samples.at, windows.at, samples.count) / 2;
    fourier_transform(&plain, samples, offset, windows.at);
    fourier_powers(&plain, spectrum.at, spectrum.count);
    for (Index bin = 0; bin < spectrum.count; bin++) spectrum.at[bin] = sqrt(spectrum.at[bin]);
    pick(&peaks, spectrum, grid, thresholds);
    if (peaks.count) {
        fourier_transform(&sloped, samples, offset, windows.at + samples.count);
        reassign(&peaks, &plain, &sloped, grid.rate_hz);
    }
    fourier_close(&plain);
    fourier_close(&sloped);
    const double *inner = spectrum.at + grid.lowest_bin;
    return Py_BuildValue("nd", peaks.count, dot(inner, inner, spectrum.count - 1 - grid.lowest_bin));
}
