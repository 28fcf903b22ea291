/* The twin of fundamental._best_fundamental. */
#include "kernel.h"

/* By harmonic number. The last entry stands for all that are higher. */
typedef struct {
    Doubles weight, reach;
    int seeds, divisors;
    double favour;
} Comb;

static double fit(double ratio, Comb comb, Index *number) {
    *number = (Index)larger(smaller(ratio + 0.5, comb.weight.count - 1), 0);
    return larger(1 - squared((ratio - *number) / comb.reach.at[*number]), 0);
}

static double best_candidate(Peaks peaks, Doubles expected_hz, Comb comb) {
    double roots[MOST_PEAKS], best_hz = 0, best_score = -1;
    char seeded[MOST_PEAKS] = {0};
    for (Index i = 0; i < peaks.count; i++) roots[i] = sqrt(peaks.new[i]);
    for (Index round = 0; round < comb.seeds && round < peaks.count; round++) {
        Index seed = -1, number;
        for (Index i = 0; i < peaks.count; i++)
            if (!seeded[i] && (seed < 0 || peaks.new[i] >= peaks.new[seed])) seed = i;
        seeded[seed] = 1;
        for (int divisor = 1; divisor <= comb.divisors; divisor++) {
            double candidate_hz = peaks.hz[seed] / divisor, score = 0, favour = 1;
            for (Index i = 0; i < peaks.count; i++) {
                double closeness = fit(peaks.hz[i] / candidate_hz, comb, &number);
                score += closeness * comb.weight.at[number] * roots[i];
            }
            for (Index i = 0; i < expected_hz.count; i++)
                if (fabs(candidate_hz / expected_hz.at[i] - 1) < comb.reach.at[0]) favour = comb.favour;
            if (score * favour > best_score) best_score = score * favour, best_hz = candidate_hz;
        }
    }
    return best_hz;
}

PyObject *best_fundamental(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Peaks peaks;
    Doubles expected_hz;
    Comb comb;
    if (!PyArg_ParseTuple(arguments, "O&O&(iiO&O&d)", peak_rows, &peaks, readable, &expected_hz, &comb.seeds,
                          &comb.divisors, readable, &comb.weight, readable, &comb.reach, &comb.favour))
        return NULL;
    if (!comb.weight.count || comb.weight.count != comb.reach.count) return misfit();

    double best_hz = best_candidate(peaks, expected_hz, comb), power = 0, total = 0, sum_hz = 0;
    for (Index i = 0, number; i < peaks.count; i++) {
        if (fit(peaks.hz[i] / best_hz, comb, &number) <= 0) continue;
        power += squared(peaks.new[i]);
        if (!number) continue;
        total += peaks.new[i] / number;
        sum_hz += peaks.new[i] / number * (peaks.hz[i] / number);
    }
    return Py_BuildValue("dd", total > 0 ? sum_hz / total : 0, power);
}
