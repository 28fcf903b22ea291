/* The twin of Background._fall_towards. */
#include "kernel.h"

PyObject *fall_towards(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles old, present;
    double fall;
    if (!PyArg_ParseTuple(arguments, "O&O&d", writable, &old, readable, &present, &fall)) return NULL;
    if (old.count != present.count) return misfit();
    for (Index i = 0; i < old.count; i++) old.at[i] -= fall * (old.at[i] - smaller(present.at[i], old.at[i]));
    Py_RETURN_NONE;
}
