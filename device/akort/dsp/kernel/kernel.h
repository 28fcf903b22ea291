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

enum { MOST_PEAKS = 128 };

/* The rows of peaks.Peaks. */
typedef struct {
    double *hz, *amplitude, *error_hz, *new;
    Index count;
} Peaks;

/* Converters for PyArg_ParseTuple's "O&". */
int readable(PyObject *array, void *doubles);
int writable(PyObject *array, void *doubles);
int peak_rows(PyObject *array, void *peaks);

/* Raises ValueError, and returns NULL. */
PyObject *misfit(void);

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }
static inline double squared(double a) { return a * a; }

/* Keeps eight sums that do not wait for each other, which the compiler turns into vectors. */
static inline double dot(const double *a, const double *b, Index count) {
    double sums[8] = {0}, rest = 0;
    Index i = 0;
    for (; i + 8 <= count; i += 8)
        for (int lane = 0; lane < 8; lane++) sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++) rest += a[i] * b[i];
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7])) + rest;
}

PyObject *decimate(PyObject *module, PyObject *arguments);
PyObject *compare_bands(PyObject *module, PyObject *arguments);
PyObject *find_peaks(PyObject *module, PyObject *arguments);
PyObject *discount(PyObject *module, PyObject *arguments);
PyObject *best_fundamental(PyObject *module, PyObject *arguments);
PyObject *fit_line(PyObject *module, PyObject *arguments);
PyObject *swing(PyObject *module, PyObject *arguments);
PyObject *longest_agreeing(PyObject *module, PyObject *arguments);
