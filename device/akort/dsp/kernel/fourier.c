/* Stockham's transform: each pass splits `stride` interleaved signals into shorter ones, so nothing is reordered. */
#include "fourier.h"

/* Lets a loop become vectors, where the compiler cannot see that its steps write to different places. */
#ifdef __clang__
#define INDEPENDENT_STEPS _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT_STEPS _Pragma("GCC ivdep")
#endif

int fourier_open(Fourier *fourier, Doubles turns, Index count) {
    Index size = turns.count / 2;
    if (size < 4 || size % 4 || count > size) return misfit() != NULL;
    Index apart = size / 2 + 136; /* parts that lie a power of two apart would evict each other from the cache */
    double *memory = PyMem_New(double, 4 * apart);
    if (!memory) return PyErr_NoMemory() != NULL;
    *fourier = (Fourier){size / 2, apart, turns.at, turns.at + size, memory, memory + 2 * apart, memory};
    return 1;
}

void fourier_close(Fourier *fourier) { PyMem_Free(fourier->memory); }

static Complex turn(const Fourier *fourier, Index k) { return (Complex){fourier->cos[2 * k], fourier->sin[2 * k]}; }

static double windowed(Doubles samples, double offset, const double *window, Index i) {
    return i < samples.count ? (samples.at[i] - offset) * window[i] : 0;
}

/* The first pass reads the samples themselves, and spends nothing on the zeros after them. */
static void split_in_two(const Fourier *fourier, Doubles samples, double offset, const double *window) {
    Index half = fourier->half, i = 0;
    double *re = fourier->values, *im = re + fourier->apart;
    for (; i < half && i < samples.count; i += 2) {
        Complex a = {windowed(samples, offset, window, i), windowed(samples, offset, window, i + 1)};
        Complex b = {windowed(samples, offset, window, half + i), windowed(samples, offset, window, half + i + 1)};
        Complex difference = times(turn(fourier, i / 2), (Complex){a.re - b.re, a.im - b.im});
        re[i] = a.re + b.re, re[i + 1] = difference.re;
        im[i] = a.im + b.im, im[i + 1] = difference.im;
    }
    for (; i < half; i++) re[i] = im[i] = 0;
}

static void split_in_four(const Fourier *fourier, const double *restrict from, double *restrict to, Index stride) {
    Index apart = fourier->apart, quarter = fourier->half / 4;
    for (Index start = 0; start < quarter; start += stride) {
        Complex once = turn(fourier, start), twice = turn(fourier, 2 * start), thrice = turn(fourier, 3 * start);
        INDEPENDENT_STEPS
        for (Index signal = 0; signal < stride; signal++) {
            const double *re = from + start + signal, *im = re + apart;
            Complex a = {re[0] + re[2 * quarter], im[0] + im[2 * quarter]};
            Complex b = {re[0] - re[2 * quarter], im[0] - im[2 * quarter]};
            Complex c = {re[quarter] + re[3 * quarter], im[quarter] + im[3 * quarter]};
            Complex d = {im[quarter] - im[3 * quarter], re[3 * quarter] - re[quarter]};
            Complex parts[4] = {
                {a.re + c.re, a.im + c.im},
                times(once, (Complex){b.re + d.re, b.im + d.im}),
                times(twice, (Complex){a.re - c.re, a.im - c.im}),
                times(thrice, (Complex){b.re - d.re, b.im - d.im}),
            };
            for (int part = 0; part < 4; part++) {
                to[4 * start + part * stride + signal] = parts[part].re;
                to[4 * start + part * stride + signal + apart] = parts[part].im;
            }
        }
    }
}

/* What cannot be split in four is short, and is transformed by the definition. */
static void finish(const Fourier *fourier, const double *restrict from, double *restrict to, Index stride) {
    Index half = fourier->half, apart = fourier->apart;
    for (Index bin = 0; bin < half; bin += stride) {
        memcpy(to + bin, from, stride * sizeof(double));
        memcpy(to + bin + apart, from + apart, stride * sizeof(double));
        for (Index start = stride, k = bin; start < half; start += stride, k = (k + bin) % half) {
            Complex turned = turn(fourier, k);
            INDEPENDENT_STEPS
            for (Index signal = 0; signal < stride; signal++) {
                Complex term = times(turned, (Complex){from[start + signal], from[start + signal + apart]});
                to[bin + signal] += term.re;
                to[bin + signal + apart] += term.im;
            }
        }
    }
}

static void swap(Fourier *fourier) {
    double *values = fourier->values;
    fourier->values = fourier->spare;
    fourier->spare = values;
}

void fourier_transform(Fourier *fourier, Doubles samples, double offset, const double *window) {
    Index half = fourier->half, stride = 2;
    split_in_two(fourier, samples, offset, window);
    for (; half / stride % 4 == 0; stride *= 4) {
        split_in_four(fourier, fourier->values, fourier->spare, stride);
        swap(fourier);
    }
    if (stride < half) {
        finish(fourier, fourier->values, fourier->spare, stride);
        swap(fourier);
    }
}

void fourier_powers(const Fourier *fourier, double *restrict powers, Index count) {
    Index half = fourier->half, inner_count = count < half ? count : half;
    powers[0] = squared(fourier->values[0] + fourier->values[fourier->apart]);
    for (Index k = 1; k < inner_count; k++) {
        Complex bin = fourier_bin(fourier, k);
        powers[k] = squared(bin.re) + squared(bin.im);
    }
    if (count > half) powers[half] = squared(fourier->values[0] - fourier->values[fourier->apart]);
}
