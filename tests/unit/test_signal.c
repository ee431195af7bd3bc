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
    return (fsi_signal){count, s->time, s->value, 0, end, NULL, 0};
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
        const fsi_signal line = {count, time, time, 1, count, NULL, 0};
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

typedef struct {
    const char *name;
    double lead, damping;  /* radians, and the ratio to critical damping */
    double gain, detuning; /* A's amplitude and frequency over B's */
    double other_mode;     /* its amplitude in A at the start; in B it is opposite */
    double periods, truth, tolerance;
} pair;

static double ring(double harmonic, double damping, double phase, double t)
{
    const double angle = 2 * M_PI * harmonic * frequency * t;
    return exp(-damping * angle) * sin(angle + phase);
}

static double shift_of(const pair *p, double start)
{
    static samples s;
    static double b[MOST_SAMPLES];
    fsi_signal difference = sample(&s, constant, p->periods / frequency, 20);
    for (int i = 0; i < difference.count; i++) {
        const double t = s.time[i], other = p->other_mode * ring(2.7, p->damping / 2.7, 0, t);
        b[i] = ring(1, p->damping, start, t) - other - 0.5;
        s.value[i] = p->gain * ring(p->detuning, p->damping, start + p->lead, t) + other + 2 - b[i];
    }
    difference.subtracted = b;
    double found[FSI_STATISTIC_COUNT];
    fsi_signal_statistics(&difference, found);
    return found[FSI_PHASE_SHIFT];
}

static void test_phase_shift(double start)
{
    const pair pairs[] = {
        {"steady", 0.3, 0, 1, 1, 0, 8, 0.3, 1e-4},
        {"damped", 0.3, 0.05, 1, 1, 0, 8, 0.3, 1e-4},
        {"growing", 0.3, -0.05, 1, 1, 0, 8, 0.3, 1e-4},
        {"tiny lag", -1e-6, 0.05, 1, 1, 0, 8, -1e-6, 1e-4},
        {"unequal", 0.01, 0.05, 3, 1, 0, 8, 0.01, 1e-4},
        {"nearly opposed", 3.2, 0.05, 1, 1, 0, 8, 3.2 - 2 * M_PI, 1e-4},
        {"short", 0.01, 0.02, 1, 1, 0, 2.2, 0.01, 1e-3},
        {"other mode", 0.01, 0.02, 1, 1, 0.01, 8, 0.01, 1e-2},
        {"other frequency", 0.3, 0, 1, 1.2, 0, 8, NAN, 0},
        {"one at rest", 0.3, 0, 0, 1, 0, 8, NAN, 0},
        {"too short", 0.3, 0, 1, 1, 0, 1, NAN, 0},
    };
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        expect(pairs[i].name, "phase shift", shift_of(&pairs[i], start), pairs[i].truth,
               pairs[i].tolerance);
}

int main(void)
{
    for (int phase = 0; phase < 8; phase++)
        test_statistics(8 + phase / (8 * frequency));
    for (int start = 0; start < 7; start++)
        test_phase_shift(start);
    test_few_samples();
    test_distance();
    return failures > 0;
}
