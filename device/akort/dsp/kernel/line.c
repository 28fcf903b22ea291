/* The twin of line._fit_plainly. */
#include "kernel.h"

enum { MOST_POINTS = 16 };

#define CENTS_PER_UNIT (600 / log(2))

typedef struct {
    double reach_cents, course_cents, stray_cents, slope_doubt;
    Doubles slopes;
} Thresholds;

typedef struct {
    double along, cents, variance, say, width;
} Point;

static double miss(Point point, double start, double slope) { return squared(point.cents - start - slope * point.along); }

static void best_supported(const Point *points, int count, Doubles slopes, double *start, double *slope) {
    double most = -1;
    for (Index i = 0; i < (points[count - 1].along ? slopes.count : 1); i++)
        for (int pivot = 0; pivot < count; pivot++) {
            double through = points[pivot].cents - slopes.at[i] * points[pivot].along, support = 0;
            for (int k = 0; k < count; k++)
                support += points[k].say / (points[k].width + miss(points[k], through, slopes.at[i]));
            support *= 1 - 1e-6 * slopes.at[i];
            if (support > most) most = support, *start = through, *slope = slopes.at[i];
        }
}

static double agreed_start(const Point *points, int count, Thresholds thresholds, double *error) {
    double start = 0, slope = 0, middle = 0, shares[MOST_POINTS], slope_shares[MOST_POINTS];
    best_supported(points, count, thresholds.slopes, &start, &slope);
    for (int round = 0; round < 3; round++) {
        double trusted = 0, scatter = 0, total = 0, spread = 0, mean = 0;
        for (int k = 0; k < count; k++) {
            double square = miss(points[k], start, slope);
            shares[k] = points[k].say / squared(1 + square / points[k].width);
            trusted += shares[k], scatter += shares[k] * square;
        }
        scatter /= trusted, middle = 0, slope = 0;
        for (int k = 0; k < count; k++) total += shares[k] /= points[k].variance + scatter;
        for (int k = 0; k < count; k++) middle += (shares[k] /= total) * points[k].along;
        for (int k = 0; k < count; k++)
            spread += shares[k] * squared(points[k].along - middle) +
                      squared(shares[k] / thresholds.slope_doubt) * (points[k].variance + scatter);
        for (int k = 0; k < count; k++) {
            slope_shares[k] = shares[k] * (points[k].along - middle) / spread;
            slope += slope_shares[k] * points[k].cents, mean += shares[k] * points[k].cents;
        }
        slope = smaller(larger(slope, 0), thresholds.slopes.at[thresholds.slopes.count - 1]);
        start = mean - slope * middle;
    }
    double said = 0, disagreement = 0, variance = 0;
    for (int k = 0; k < count; k++) {
        said += points[k].say;
        disagreement += points[k].say * smaller(miss(points[k], start, slope), 4 * points[k].width);
    }
    disagreement *= count / larger(count - 1.5, 0.5) / said;
    for (int k = 0; k < count; k++)
        variance += squared(shares[k] - middle * slope_shares[k]) * larger(points[k].variance, disagreement);
    *error = sqrt(variance);
    return start;
}

PyObject *fit_line(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Peaks peaks;
    Doubles offsets = {NULL, 0}, found;
    PyObject *given;
    Thresholds thresholds;
    double near_hz;
    if (!PyArg_ParseTuple(arguments, "O&dO(ddddO&)O&", peak_rows, &peaks, &near_hz, &given, &thresholds.reach_cents,
                          &thresholds.course_cents, &thresholds.stray_cents, &thresholds.slope_doubt, readable,
                          &thresholds.slopes, writable, &found))
        return NULL;
    if (given != Py_None && !readable(given, &offsets)) return NULL;
    if (found.count > MOST_POINTS || !thresholds.slopes.count || (offsets.at && offsets.count != found.count))
        return misfit();

    double numbers[MOST_PEAKS], cents[MOST_PEAKS], power = 0, error = 0;
    for (Index i = 0; i < peaks.count; i++) {
        numbers[i] = rint(peaks.hz[i] / near_hz);
        cents[i] = CENTS_PER_UNIT * (squared(peaks.hz[i] / (near_hz * larger(numbers[i], 1))) - 1);
    }
    Point points[MOST_POINTS];
    int count = 0;
    for (int number = 1; number <= found.count; number++) {
        double along = offsets.at ? 0 : number * number - 1, offset = offsets.at ? offsets.at[number - 1] : 0;
        double highest = thresholds.reach_cents + thresholds.slopes.at[thresholds.slopes.count - 1] * along;
        Index near[MOST_PEAKS], near_count = 0, top = -1;
        for (Index i = 0; i < peaks.count; i++)
            if (numbers[i] == number && cents[i] - offset > -thresholds.reach_cents && cents[i] - offset < highest) {
                near[near_count++] = i;
                if (top < 0 || peaks.new[i] > peaks.new[top]) top = i;
            }
        found.at[number - 1] = NAN;
        if (top < 0) continue;
        double total = 0, sum = 0;
        for (Index *i = near; i < near + near_count; i++)
            if (fabs(cents[*i] - cents[top]) < thresholds.course_cents) {
                total += squared(peaks.new[*i]), sum += squared(peaks.new[*i]) * cents[*i];
                power += squared(peaks.amplitude[*i]);
            }
        found.at[number - 1] = sum / total;
        double variance = squared(2 * CENTS_PER_UNIT * peaks.error_hz[top] / (number * near_hz));
        double say = sqrt(sqrt(peaks.new[top])) * squared(peaks.new[top] / peaks.amplitude[top]);
        points[count++] = (Point){along, sum / total - offset, variance, say, squared(thresholds.stray_cents) + variance};
    }
    double start = count ? agreed_start(points, count, thresholds, &error) : 0;
    for (Index i = 0; i < found.count; i++) found.at[i] = (found.at[i] - start) / (1 + start / CENTS_PER_UNIT);
    return Py_BuildValue("dddi", start, error, power, count);
}
