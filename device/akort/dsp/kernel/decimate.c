/* The twin of resample._filtered. */
#include "kernel.h"

enum { LANES = 8 }; /* sums that do not wait for each other, which the compiler turns into vectors */

PyObject *decimate(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles stream, taps, output;
    int factor;
    if (!PyArg_ParseTuple(arguments, "O&O&iO&", readable, &stream, readable, &taps, &factor, writable, &output))
        return NULL;
    if (factor < 1 || taps.count % LANES) return misfit();
    if (output.count && (output.count - 1) * factor + taps.count > stream.count) return misfit();

    for (Index i = 0; i < output.count; i++) {
        const double *samples = stream.at + i * factor;
        double sums[LANES] = {0};
        for (Index tap = 0; tap < taps.count; tap += LANES)
            for (int lane = 0; lane < LANES; lane++) sums[lane] += taps.at[tap + lane] * samples[tap + lane];
        output.at[i] = ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
    }
    Py_RETURN_NONE;
}
