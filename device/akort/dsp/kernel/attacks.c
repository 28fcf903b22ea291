/* The twin of AttackDetector._compare_plainly. */
#include "fourier.h"

enum { VIEWS = 3, MOST_BINS = 1024 };

PyObject *compare_bands(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Doubles samples, window, turns, bands, views, recent, energy;
    int wide_count;
    double rise, faintest_click, silence;
    if (!PyArg_ParseTuple(arguments, "O&O&O&(O&O&i)(ddd)O&O&", readable, &samples, readable, &window, readable, &turns,
                          readable, &bands, readable, &views, &wide_count, &rise, &faintest_click, &silence, readable,
                          &recent, writable, &energy))
        return NULL;
    Index bins = turns.count / 4 + 1, count = energy.count;
    int bands_fit = count && bands.count == count * bins && views.count == VIEWS * count && recent.count % count == 0;
    if (!bands_fit || window.count != samples.count || bins > MOST_BINS) return misfit();

    Fourier fourier;
    double powers[MOST_BINS];
    if (!fourier_open(&fourier, turns, samples.count)) return NULL;
    fourier_transform(&fourier, samples, 0, window.at);
    fourier_powers(&fourier, powers, bins);
    fourier_close(&fourier);
    for (Index band = 0; band < count; band++) energy.at[band] = dot(bands.at + band * bins, powers, bins);

    double even_total = dot(views.at, energy.at, count) + silence;
    double totals[VIEWS] = {even_total, dot(views.at + count, energy.at, count) + silence, even_total};
    double news[VIEWS] = {0}, share = 0;
    for (Index band = 0; band < count; band++) {
        double highest = 0;
        for (Index i = band; i < recent.count; i += count) highest = larger(highest, recent.at[i]);
        double new = larger(energy.at[band] - rise * highest, 0);
        for (int view = 0; view < VIEWS; view++) news[view] += views.at[view * count + band] * new;
        if (band < wide_count) share += new / (energy.at[band] + faintest_click * even_total + silence) / wide_count;
    }
    for (int view = 0; view < VIEWS; view++) share = larger(share, news[view] / totals[view]);
    return PyFloat_FromDouble(share);
}
