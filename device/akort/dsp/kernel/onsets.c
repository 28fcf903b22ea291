/* The twin of NoteOnsets._compare_plainly. */
#include "fourier.h"

enum { MOST_BINS = 512, REMEMBERED = 5, COMPARED = 3 };

PyObject *compare_bands(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles samples, window, turns, bands, past;
    double faintest, silence, largest_rise_db;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&(ddd)O&", readable, &samples, readable, &window, readable, &turns,
                          readable, &bands, &faintest, &silence, &largest_rise_db, writable, &past))
        return NULL;
    Index bins = turns.count / 4 + 1, count = past.count / REMEMBERED;
    if (!count || bands.count != (count + 1) * bins || window.count != samples.count || bins > MOST_BINS)
        return misfit();

    Fourier fourier;
    double powers[MOST_BINS], rises_db = 0;
    if (!fourier_open(&fourier, turns, samples.count)) return NULL;
    fourier_transform(&fourier, samples, 0, window.at);
    fourier_powers(&fourier, powers, bins);
    fourier_close(&fourier);
    double whole = dot(bands.at + count * bins, powers, bins);
    for (Index band = 0; band < count; band++) {
        double power = dot(bands.at + band * bins, powers, bins) + (faintest * whole + silence), highest = 0;
        double *column = past.at + band;
        for (int step = 0; step < COMPARED; step++) highest = larger(highest, column[step * count]);
        if (power > highest) rises_db += smaller(10 * log10(power / highest), largest_rise_db);
        for (int step = 1; step < REMEMBERED; step++) column[(step - 1) * count] = column[step * count];
        column[(REMEMBERED - 1) * count] = power;
    }
    return Py_BuildValue("dd", rises_db / count, 10 * log10(whole + silence));
}
