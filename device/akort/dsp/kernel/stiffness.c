/* The twin of StringFit, whose methods have the same names. */
#include "kernel.h"

enum { MOST_PARTIALS = 32 };

typedef struct {
    double usual_stiffness, stiffest, first_partial_stray, memory;
} Thresholds;

/* By partial number. Zero stands for one that has not been seen. */
typedef struct {
    double variances[MOST_PARTIALS + 1], last_hz[MOST_PARTIALS + 1], before_last_hz[MOST_PARTIALS + 1];
    double stray, stiffness;
} Learnt;

typedef struct {
    int number;
    double hz, amplitude, error_hz, pull_hz;
    double x, y, noise, strength, variance, weight;
} Point;

typedef struct {
    Point points[MOST_PARTIALS], *end;
    Thresholds thresholds;
    Learnt *learnt;
} Fit;

typedef struct {
    double start, slope, start_variance;
} Line;

static Line line(const Fit *fit) {
    double prior = 1 / squared(fit->thresholds.usual_stiffness);
    double total = 0, sum_x = 0, sum_y = 0, sum_xx = prior, sum_xy = prior * fit->learnt->stiffness;
    for (const Point *p = fit->points; p < fit->end; p++) {
        total += p->weight;
        sum_x += p->weight * p->x;
        sum_y += p->weight * p->y;
        sum_xx += p->weight * p->x * p->x;
        sum_xy += p->weight * p->x * p->y;
    }
    double determinant = larger(total * sum_xx - sum_x * sum_x, total * prior);
    double slope = (total * sum_xy - sum_x * sum_y) / determinant;
    return (Line){(sum_y - slope * sum_x) / total, slope, sum_xx / determinant};
}

static void learn_stray(Fit *fit) {
    for (Point *p = fit->points; p < fit->end; p++) p->weight = 1e8 * p->strength;
    Line rough = line(fit);
    double excess = 0, memory = fit->thresholds.memory, known = fit->learnt->stray;
    for (Point *p = fit->points; p < fit->end; p++)
        excess += p->strength * (squared(p->y - rough.start - rough.slope * p->x) - 3 * p->noise);
    double stray = larger(0, excess / (fit->end - fit->points - 2));
    fit->learnt->stray = known ? memory * known + (1 - memory) * stray : stray;
}

static void learn_variances(Fit *fit) {
    Learnt *learnt = fit->learnt;
    double worst = 0, memory = fit->thresholds.memory;
    for (int n = 1; n <= MOST_PARTIALS; n++) worst = larger(worst, learnt->variances[n]);
    for (Point *p = fit->points; p < fit->end; p++) {
        double now = p->noise, last_hz = learnt->last_hz[p->number], before_hz = learnt->before_last_hz[p->number];
        if (last_hz && before_hz) now = larger(now, squared(1 - (2 * last_hz - before_hz) / p->hz));
        double *variance = &learnt->variances[p->number];
        *variance = larger(memory * (*variance ? *variance : worst + now) + (1 - memory) * now, p->noise);
        p->variance = *variance + squared(2 * p->pull_hz / p->hz);
    }
    memcpy(learnt->before_last_hz, learnt->last_hz, sizeof learnt->last_hz);
    memset(learnt->last_hz, 0, sizeof learnt->last_hz);
    for (Point *p = fit->points; p < fit->end; p++) learnt->last_hz[p->number] = p->hz;
}

static PyObject *measure(Fit *fit) {
    double scale_hz = fit->points->hz / fit->points->number, loudest = 0, total = 0, noisy = 0;
    for (Point *p = fit->points; p < fit->end; p++) loudest = larger(loudest, p->amplitude);
    for (Point *p = fit->points; p < fit->end; p++) {
        p->x = p->number * p->number - 1;
        p->y = squared(p->hz / p->number / scale_hz) - 1;
        p->noise = squared(2 * p->error_hz / p->hz) + 1e-14;
        p->strength = squared(p->amplitude / loudest);
    }
    if (fit->end - fit->points > 2) learn_stray(fit);
    learn_variances(fit);
    for (Point *p = fit->points; p < fit->end; p++) {
        double stray = fit->learnt->stray / p->strength * (p->number == 1 ? fit->thresholds.first_partial_stray : 1);
        p->weight = 1 / (p->variance + stray);
        total += p->weight;
        noisy += p->weight * p->weight * p->noise;
    }
    Line best = line(fit);
    if (fit->end - fit->points > 3) fit->learnt->stiffness = smaller(larger(best.slope, 0), fit->thresholds.stiffest);
    double error_cents = 600 / log(2) * sqrt(best.start_variance * noisy / total);
    return Py_BuildValue("dd", scale_hz * sqrt(larger(1 + best.start, 0.5)), error_cents);
}

/* `learnt` is a bytearray that starts empty, and carries what is learnt from one call to the next. */
PyObject *fit_string(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *partials, *learnt;
    Fit fit;
    Thresholds *thresholds = &fit.thresholds;
    if (!PyArg_ParseTuple(arguments, "O!(dddd)Y", &PyList_Type, &partials, &thresholds->usual_stiffness,
                          &thresholds->stiffest, &thresholds->first_partial_stray, &thresholds->memory, &learnt))
        return NULL;
    if (PyList_GET_SIZE(partials) < 1 || PyList_GET_SIZE(partials) > MOST_PARTIALS) return misfit();
    fit.end = fit.points + PyList_GET_SIZE(partials);
    for (Point *p = fit.points; p < fit.end; p++) {
        PyObject *partial = PyList_GetItem(partials, p - fit.points);
        if (!partial) return NULL;
        if (!PyArg_ParseTuple(partial, "idddd", &p->number, &p->hz, &p->amplitude, &p->error_hz, &p->pull_hz))
            return NULL;
        if (p->number < 1 || p->number > MOST_PARTIALS) return misfit();
    }
    if (PyByteArray_GET_SIZE(learnt) != sizeof(Learnt)) {
        if (PyByteArray_Resize(learnt, sizeof(Learnt)) < 0) return NULL;
        memset(PyByteArray_AS_STRING(learnt), 0, sizeof(Learnt));
    }
    fit.learnt = (Learnt *)PyByteArray_AS_STRING(learnt);
    return measure(&fit);
}
