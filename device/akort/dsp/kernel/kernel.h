/* What the kernel's files share. Its functions keep no state, and write only into arrays that they are given. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <math.h>

typedef Py_ssize_t Index;

/* A contiguous array of float64, borrowed for the length of one call. */
typedef struct {
    double *at;
    Index count;
} Doubles;

/* Converters for PyArg_ParseTuple's "O&". */
int readable(PyObject *array, void *doubles);
int writable(PyObject *array, void *doubles);

/* Raises ValueError, and returns NULL. */
PyObject *misfit(void);

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }
static inline double squared(double a) { return a * a; }

PyObject *decimate(PyObject *module, PyObject *arguments);
PyObject *power_spectrum(PyObject *module, PyObject *arguments);
PyObject *find_peaks(PyObject *module, PyObject *arguments);
PyObject *fit_string(PyObject *module, PyObject *arguments);
