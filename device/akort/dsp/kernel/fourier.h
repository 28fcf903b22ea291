/* The Fourier transform of real samples, of a size that divides by four. It is quickest with many more twos in it. */
#include "kernel.h"

typedef struct {
    double re, im;
} Complex;

static inline Complex times(Complex a, Complex b) {
    return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

typedef struct {
    Index half;              /* of the size: even and odd samples are transformed as one complex signal */
    Index apart;             /* from a real part to its imaginary one */
    const double *cos, *sin; /* of -2πk / size */
    double *values, *spare;  /* each holds the real parts, then the imaginary ones */
    double *memory;
} Fourier;

/* Sized by `turns`, which is kernel.turns(size). False, with an exception set, if `count` samples do not fit. */
int fourier_open(Fourier *fourier, Doubles turns, Index count);
void fourier_close(Fourier *fourier);

/* Transforms (samples - offset) * window, padded with zeros. */
void fourier_transform(Fourier *fourier, Doubles samples, double offset, const double *window);

/* Bin k of the last transform, for 0 < k < half. */
static inline Complex fourier_bin(const Fourier *fourier, Index k) {
    const double *re = fourier->values, *im = re + fourier->apart;
    Index mirror = fourier->half - k;
    Complex odd = {im[k] + im[mirror], re[mirror] - re[k]};
    odd = times(odd, (Complex){fourier->cos[k], fourier->sin[k]});
    return (Complex){(re[k] + re[mirror] + odd.re) / 2, (im[k] - im[mirror] + odd.im) / 2};
}

/* The squared magnitudes of its first `count` bins, of which there are half + 1. */
void fourier_powers(const Fourier *fourier, double *restrict powers, Index count);
