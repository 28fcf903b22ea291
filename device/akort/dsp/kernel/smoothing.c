/* The twins of smoothing._swing and _longest_agreeing. */
#include "kernel.h"

enum { MOST_VALUES = 64 };

/* A converter from a list of floats, into Doubles that have room for MOST_VALUES. */
static int listed(PyObject *list, void *doubles) {
    Doubles *values = doubles;
    if (!PyList_Check(list) || PyList_GET_SIZE(list) > MOST_VALUES) return misfit() != NULL;
    for (values->count = 0; values->count < PyList_GET_SIZE(list) && values->count < MOST_VALUES; values->count++)
        values->at[values->count] = PyFloat_AsDouble(PyList_GET_ITEM(list, values->count));
    return !PyErr_Occurred();
}

PyObject *swing(PyObject *Py_UNUSED(module), PyObject *arguments) {
    double at[MOST_VALUES], bends[MOST_VALUES];
    Doubles values = {at, 0};
    int lag;
    if (!PyArg_ParseTuple(arguments, "O&i", listed, &values, &lag)) return NULL;
    if (lag < 1 || lag > values.count / 3) return misfit();

    Index last = values.count - 1, count = values.count - 2 * lag;
    for (Index i = 0; i < count; i++) {
        double bend = fabs(at[i] - 2 * at[i + lag] + at[i + 2 * lag]);
        Index place = i;
        for (; place > 0 && bends[place - 1] > bend; place--) bends[place] = bends[place - 1];
        bends[place] = bend;
    }
    Index cycle = count > 3 ? count - 3 : 0;
    double travelled = 0, low = at[last], high = at[last];
    for (Index i = cycle; i < last; i++) travelled += fabs(at[i + 1] - at[i]);
    for (Index i = last - lag - 1; i < last; i++) low = smaller(low, at[i]), high = larger(high, at[i]);
    double turned_back = (travelled - fabs(at[last] - at[cycle])) / 2;
    return PyFloat_FromDouble(smaller(smaller(bends[count / 2] / 3, 0.6 * (high - low)), turned_back));
}

PyObject *longest_agreeing(PyObject *Py_UNUSED(module), PyObject *arguments) {
    double at[MOST_VALUES], tolerance;
    Doubles values = {at, 0}, rows, scatters;
    if (!PyArg_ParseTuple(arguments, "O&O&O&d", listed, &values, readable, &rows, readable, &scatters, &tolerance))
        return NULL;
    if (!values.count || rows.count != scatters.count * values.count) return misfit();

    double reading = at[values.count - 1], low = -INFINITY, high = INFINITY;
    for (Index row = 0; row < scatters.count; row++) {
        double mean = dot(rows.at + row * values.count, at, values.count), margin = tolerance * scatters.at[row];
        if (!(low - margin <= mean && mean <= high + margin)) break;
        reading = smaller(larger(mean, low), high);
        low = larger(low, mean - margin);
        high = smaller(high, mean + margin);
    }
    return PyFloat_FromDouble(reading);
}
