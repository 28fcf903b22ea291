/* The twins of harmonics._best_fundamental and match_partials. */
#include "kernel.h"

enum { MOST_PEAKS = 64 };

/* By harmonic number. The last entry stands for all that are higher. */
typedef struct {
    Doubles weight, reach;
} Comb;

static double fit(double ratio, Comb comb, Index *number) {
    *number = (Index)larger(smaller(ratio + 0.5, comb.weight.count - 1), 0);
    return larger(1 - squared((ratio - *number) / comb.reach.at[*number]), 0);
}

static double best_candidate(Doubles hz, const double *amplitude, int seeds, int divisors, Comb comb) {
    double roots[MOST_PEAKS], best_hz = 0, best_score = -1;
    char seeded[MOST_PEAKS] = {0};
    for (Index i = 0; i < hz.count; i++) roots[i] = sqrt(amplitude[i]);
    for (Index round = 0; round < seeds && round < hz.count; round++) {
        Index seed = -1, number;
        for (Index i = 0; i < hz.count; i++)
            if (!seeded[i] && (seed < 0 || amplitude[i] >= amplitude[seed])) seed = i;
        seeded[seed] = 1;
        for (int divisor = 1; divisor <= divisors; divisor++) {
            double candidate_hz = hz.at[seed] / divisor, score = 0;
            for (Index i = 0; i < hz.count; i++) {
                double closeness = fit(hz.at[i] / candidate_hz, comb, &number);
                score += closeness * comb.weight.at[number] * roots[i];
            }
            if (score > best_score) best_score = score, best_hz = candidate_hz;
        }
    }
    return best_hz;
}

PyObject *best_fundamental(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles hz, amplitude;
    int seeds, divisors;
    Comb comb;
    if (!PyArg_ParseTuple(arguments, "O&O&(iiO&O&)", readable, &hz, readable, &amplitude, &seeds, &divisors, readable,
                          &comb.weight, readable, &comb.reach))
        return NULL;
    if (hz.count != amplitude.count || hz.count > MOST_PEAKS) return misfit();
    if (!comb.weight.count || comb.weight.count != comb.reach.count) return misfit();

    double best_hz = best_candidate(hz, amplitude.at, seeds, divisors, comb), power = 0, total = 0, sum_hz = 0;
    for (Index i = 0, number; i < hz.count; i++) {
        if (fit(hz.at[i] / best_hz, comb, &number) <= 0) continue;
        power += squared(amplitude.at[i]);
        if (!number) continue;
        double weight = squared(amplitude.at[i]) / squared(number);
        total += weight;
        sum_hz += weight * (hz.at[i] / number);
    }
    return Py_BuildValue("ddd", best_hz, total > 0 ? sum_hz / total : 0, power);
}

PyObject *match_partials(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles hz, amplitude, error_hz, older;
    double near_hz, window_s, match_ratio, stiffest, pull_bins;
    int most_partials;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&dd(iddd)", readable, &hz, readable, &amplitude, readable, &error_hz,
                          readable, &older, &near_hz, &window_s, &most_partials, &match_ratio, &stiffest, &pull_bins))
        return NULL;
    if (amplitude.count != hz.count || error_hz.count != hz.count || older.count != hz.count) return misfit();
    if (hz.count > MOST_PEAKS) return misfit();

    Index strongest[MOST_PEAKS], count = 0;
    int numbers[MOST_PEAKS];
    for (Index i = 0; i < hz.count; i++) {
        double number = rint(hz.at[i] / near_hz), miss = hz.at[i] / near_hz / number - 1;
        if (!(1 <= number && number <= most_partials)) continue;
        if (!(-match_ratio < miss && miss < match_ratio + stiffest / 2 * number * number)) continue;
        Index place = 0;
        while (place < count && numbers[place] != number) place++;
        if (place == count) numbers[count++] = (int)number;
        else if (amplitude.at[i] <= amplitude.at[strongest[place]]) continue;
        strongest[place] = i;
    }
    PyObject *partials = PyList_New(count);
    for (Index place = 0; partials && place < count; place++) {
        Index i = strongest[place];
        double pull_hz = older.at[i] / amplitude.at[i] * pull_bins / window_s;
        PyObject *partial = Py_BuildValue("idddd", numbers[place], hz.at[i], amplitude.at[i], error_hz.at[i], pull_hz);
        if (partial) PyList_SET_ITEM(partials, place, partial);
        else Py_CLEAR(partials);
    }
    return partials;
}
