/* The kernel as a Python module. _compiled.pyi has the signatures. */
#include "kernel.h"

static int borrow(PyObject *array, Doubles *doubles, int flags) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, flags | PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0) return 0;
    int is_float64 = strcmp(view.format, "d") == 0;
    *doubles = (Doubles){view.buf, view.len / (Index)sizeof(double)};
    PyBuffer_Release(&view); /* the call's arguments keep the array alive */
    if (!is_float64) PyErr_SetString(PyExc_TypeError, "the kernel takes arrays of float64");
    return is_float64;
}

int readable(PyObject *array, void *doubles) { return borrow(array, doubles, 0); }
int writable(PyObject *array, void *doubles) { return borrow(array, doubles, PyBUF_WRITABLE); }

int peak_rows(PyObject *array, void *peaks) {
    Doubles rows;
    if (!writable(array, &rows)) return 0;
    Index count = rows.count / 4;
    *(Peaks *)peaks = (Peaks){rows.at, rows.at + count, rows.at + 2 * count, rows.at + 3 * count, count};
    return count <= MOST_PEAKS || misfit();
}

PyObject *misfit(void) {
    PyErr_SetString(PyExc_ValueError, "the sizes given to the kernel do not fit together");
    return NULL;
}

static PyMethodDef functions[] = {
    {"decimate", decimate, METH_VARARGS, NULL},
    {"compare_bands", compare_bands, METH_VARARGS, NULL},
    {"find_peaks", find_peaks, METH_VARARGS, NULL},
    {"discount", discount, METH_VARARGS, NULL},
    {"best_fundamental", best_fundamental, METH_VARARGS, NULL},
    {"fit_line", fit_line, METH_VARARGS, NULL},
    {"swing", swing, METH_VARARGS, NULL},
    {"longest_agreeing", longest_agreeing, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_compiled", .m_methods = functions};

PyMODINIT_FUNC PyInit__compiled(void) { return PyModuleDef_Init(&module); }
