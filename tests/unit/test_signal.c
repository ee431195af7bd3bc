/* Statistics of signals whose truth is known, sampled at unequal steps. */
#include "check.h"
#include "post/signal.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>

enum { MOST_SAMPLES = 40000 };
static const double frequency = 2.5;

typedef double formula(double t);
typedef struct {
    double time[MOST_SAMPLES], value[MOST_SAMPLES];
} samples;

static double wave(double harmonic, double t)
{
    return sin(2 * M_PI * harmonic * frequency * t);
}

static double sine(double t)
{
    return 3 + 2 * wave(1, t);
}

static double tiny_sine(double t)
{
    return 1e-20 * sine(t);
}

static double flutter(double t)
{
    return 5 * fmin(t, 2) + wave(1, t) / (1 + exp(4 * (3 - t)));
}

static double damped(double t)
{
    return 1 + exp(-t) * wave(1, t);
}

static double alternating(double t)
{
    return wave(2, t) + 0.1 * wave(1, t);
}

static double overtone(double t)
{
    return wave(1, t) + 1.2 * wave(3, t);
}

static double noisy(double t)
{
    return wave(1, t) + 0.01 * noise();
}

static double only_noise(double t)
{
    return 1 + 0 * t + 1e-6 * noise();
}

static double constant(double t)
{
    return 7 + 0 * t;
}

static double pulse(double t)
{
    return exp(-4 * (t - 7) * (t - 7));
}

static double jump(double t)
{
    return t > 3;
}

/* Steps vary by a factor of three around a mean of 1/rate of the period. */
static fsi_signal sample(samples *s, formula *y, double end, double rate)
{
    int count = 0;
    for (double t = 0; count == 0 || s->time[count - 1] < end; count++) {
        s->time[count] = fmin(t, end);
        s->value[count] = y(s->time[count]);
        t += (1 + noise() / 2) / (rate * frequency);
    }
    return (fsi_signal){count, s->time, s->value, 0, end};
}

static void expect(const char *name, const char *what, double found, double truth, double tolerance)
{
    if (isnan(truth) ? isnan(found) : fabs(found - truth) <= tolerance * fabs(truth))
        return;
    fprintf(stderr, "%s: %s is %.9g, not %.9g\n", name, what, found, truth);
    failures++;
}

/* The half range over one period, by brute force. */
static double true_amplitude(formula *y)
{
    double min = INFINITY, max = -INFINITY;
    for (int i = 0; i < 10000; i++) {
        min = fmin(min, y(i / (10000 * frequency)));
        max = fmax(max, y(i / (10000 * frequency)));
    }
    return (max - min) / 2;
}

static void test_statistics(double end)
{
    const struct {
        const char *name;
        formula *y;
        double rate;
        fsi_statistic statistic;
        double truth, tolerance;
    } cases[] = {
        {"sine", sine, 20, FSI_MEAN, 3, 5e-4},
        {"sine", sine, 20, FSI_AMPLITUDE, 2, 5e-4},
        {"sine", sine, 20, FSI_FREQUENCY, frequency, 5e-5},
        {"sine", sine, 20, FSI_MAX, 5, 5e-4},
        {"sine", sine, 20, FSI_LAST, sine(end), 0},
        {"sine", sine, 10, FSI_AMPLITUDE, 2, 4e-3},
        {"tiny sine", tiny_sine, 20, FSI_AMPLITUDE, 2e-20, 5e-4},
        {"flutter", flutter, 20, FSI_MEAN, 10, 1e-4},
        {"flutter", flutter, 20, FSI_FREQUENCY, frequency, 5e-5},
        {"damped", damped, 20, FSI_FREQUENCY, frequency, 1e-4},
        {"alternating", alternating, 20, FSI_FREQUENCY, 2 * frequency, 3e-4},
        {"alternating", alternating, 20, FSI_AMPLITUDE, true_amplitude(alternating), 4e-3},
        {"overtone", overtone, 40, FSI_FREQUENCY, frequency, 1e-4},
        {"overtone", overtone, 40, FSI_AMPLITUDE, true_amplitude(overtone), 1e-3},
        {"noisy", noisy, 400, FSI_FREQUENCY, frequency, 1e-3},
        {"only noise", only_noise, 20, FSI_FREQUENCY, NAN, 0},
        {"constant", constant, 20, FSI_AMPLITUDE, NAN, 0},
        {"constant", constant, 20, FSI_MIN, 7, 0},
        {"trend", sqrt, 20, FSI_FREQUENCY, NAN, 0},
        {"pulse", pulse, 20, FSI_FREQUENCY, NAN, 0},
        {"pulse", pulse, 4, FSI_MAX, 1, 1e-3},
        {"jump", jump, 20, FSI_MAX, 1, 0},
        {"jump", jump, 20, FSI_FREQUENCY, NAN, 0},
        {"not finite", log, 20, FSI_LAST, NAN, 0},
    };
    static samples s;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const fsi_signal signal = sample(&s, cases[i].y, end, cases[i].rate);
        double found[FSI_STATISTIC_COUNT];
        fsi_signal_statistics(&signal, found);
        expect(cases[i].name, fsi_statistic_names[cases[i].statistic], found[cases[i].statistic],
               cases[i].truth, cases[i].tolerance);
    }
}

static void test_few_samples(void)
{
    const double time[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    for (int count = 1; count <= 10; count++) {
        const fsi_signal line = {count, time, time, 1, count};
        double found[FSI_STATISTIC_COUNT];
        fsi_signal_statistics(&line, found);
        expect("few samples", "max", found[FSI_MAX], count, 0);
        expect("few samples", "frequency", found[FSI_FREQUENCY], NAN, 0);
    }
}

static double raised_sine(double t)
{
    return sine(t) + 0.01;
}

static void test_distance(void)
{
    static samples a, b;
    const fsi_signal coarse = sample(&a, sine, 4, 10), fine = sample(&b, raised_sine, 4, 200);
    expect("coarse to fine", "distance", fsi_signal_distance(&coarse, &fine), 0.01, 1e-3);
    expect("fine to coarse", "distance", fsi_signal_distance(&fine, &coarse), 0.01, 1e-3);
}

int main(void)
{
    for (int phase = 0; phase < 8; phase++)
        test_statistics(8 + phase / (8 * frequency));
    test_few_samples();
    test_distance();
    return failures > 0;
}
