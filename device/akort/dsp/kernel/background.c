/* The twin of Background._discount_plainly. */
#include "kernel.h"

PyObject *discount(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Peaks old, peaks;
    Doubles spectrum;
    double bin_hz, lobe_hz, fall, margin, always_new, discounted = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&O&dd(ddd)", peak_rows, &old, peak_rows, &peaks, readable, &spectrum, &bin_hz,
                          &lobe_hz, &fall, &margin, &always_new))
        return NULL;
    if (!spectrum.count) return misfit();
    for (Index k = 0; k < old.count; k++) {
        double present = spectrum.at[(Index)larger(smaller(rint(old.hz[k] / bin_hz), spectrum.count - 1), 0)];
        old.amplitude[k] -= fall * larger(old.amplitude[k] - present, 0);
    }
    double stale[MOST_PEAKS], all_stale = 0, all = 1e-30;
    for (Index i = 0; i < peaks.count; i++) {
        double under = 0;
        for (Index k = 0; k < old.count; k++)
            if (fabs(peaks.hz[i] - old.hz[k]) < lobe_hz)
                under = larger(under, squared(old.amplitude[k]) * (1 - squared((peaks.hz[i] - old.hz[k]) / lobe_hz)));
        all_stale += stale[i] = smaller(margin * under, squared(peaks.amplitude[i]));
        all += squared(peaks.amplitude[i]);
    }
    always_new *= pow(all_stale / all, 20);
    for (Index i = 0; i < peaks.count; i++) {
        double power = squared(peaks.amplitude[i]), new = larger(power - stale[i], always_new * power + 1e-30);
        peaks.new[i] = sqrt(new);
        discounted += power - new;
    }
    return PyFloat_FromDouble(discounted);
}
