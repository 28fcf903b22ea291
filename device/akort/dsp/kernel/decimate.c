/* The twin of resample._filtered. */
#include "kernel.h"

PyObject *decimate(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles stream, taps, output;
    int factor;
    if (!PyArg_ParseTuple(arguments, "O&O&iO&", readable, &stream, readable, &taps, &factor, writable, &output))
        return NULL;
    if (factor < 1 || (output.count && (output.count - 1) * factor + taps.count > stream.count)) return misfit();
    for (Index i = 0; i < output.count; i++) output.at[i] = dot(taps.at, stream.at + i * factor, taps.count);
    Py_RETURN_NONE;
}
