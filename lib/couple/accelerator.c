#include "couple/accelerator.h"

#include "base/vector.h"
#include "couple/least_squares.h"

#include <math.h>

static const double AGE_FACTOR = 1.2;  /* a column shrinks by this with each step (4.26) */
static const double OLDEST_PART = 0.1; /* of the ages, whose columns may not move forward (4.27) */

/* Columns of past steps describe another geometry, and fields that had not converged. Nearly
 * dependent ones would amplify that, so they shrink once more and meet the filter sooner. */
static const double PAST_FACTOR = 0.02;

struct fsi_accelerator_record {
    double observed; /* answers in this trial */
    double omega;
    double count;
    struct column {
        double slot, age;
    } columns[FSI_MOST_COLUMNS]; /* newest first; the slots after `count` are free */
};

int fsi_accelerator_columns(const fsi_accelerator *self)
{
    return (int)fmin(fmax(self->record->count, 0), self->capacity);
}

double fsi_accelerator_condition(const fsi_accelerator *self)
{
    return fmax(self->condition, 1);
}

static double *slot_in(const fsi_accelerator *self, double *matrix, struct column column)
{
    return matrix + (size_t)fmin(fmax(column.slot, 0), self->capacity - 1) * self->size;
}

/* Keeps the marked columns, in their order. */
static void keep_columns(fsi_accelerator *self, const bool *kept)
{
    struct column *columns = self->record->columns;
    int count = 0;
    for (int j = 0; j < fsi_accelerator_columns(self); j++) {
        const struct column column = columns[j];
        if (kept[j]) {
            columns[j] = columns[count];
            columns[count++] = column;
        }
    }
    self->record->count = count;
}

static double weighted_dot(const fsi_accelerator *self, const double *x, const double *y)
{
    double sum = 0;
    for (size_t i = 0; i < self->size; i++)
        sum += self->weights[i] * self->weights[i] * x[i] * y[i];
    return sum;
}

/* The new column takes a free slot, or else that of the oldest. */
static void add_column(fsi_accelerator *self, const double *answer)
{
    struct column *columns = self->record->columns;
    const int count = fsi_accelerator_columns(self);
    const int last = count < self->capacity ? count : count - 1;
    const struct column column = {columns[last].slot, 0};
    for (int j = last; j > 0; j--)
        columns[j] = columns[j - 1];
    columns[0] = column;
    self->record->count = last + 1;
    fsi_copy(slot_in(self, self->v, column), self->difference, self->size);
    fsi_blend(self->size, 1, answer, -1, self->answer, slot_in(self, self->w, column));
}

static void relax(fsi_accelerator *self, double *iterate)
{
    fsi_add_scaled(self->size, self->relaxation, self->residual, iterate);
}

static void aitken(fsi_accelerator *self, double *iterate)
{
    double *omega = &self->record->omega;
    const double change = weighted_dot(self, self->difference, self->difference);
    if (self->record->observed < 2 || !(change > 0))
        *omega = *omega > 0 ? fmin(*omega, 1) : self->relaxation;
    else
        *omega *= 1 - weighted_dot(self, self->residual, self->difference) / change;
    fsi_add_scaled(self->size, *omega, self->residual, iterate);
}

/* Fills the least-squares problem, and gives the factor that each column got. */
static fsi_least_squares scale_columns(const fsi_accelerator *self, double *factors)
{
    const struct column *columns = self->record->columns;
    fsi_least_squares problem = {.rows = self->size,
                                 .columns = fsi_accelerator_columns(self),
                                 .filter = self->filter,
                                 .v = self->matrix,
                                 .b = self->right};
    for (int j = 0; j < problem.columns; j++) {
        const double *v = slot_in(self, self->v, columns[j]);
        double *scaled = problem.v + (size_t)j * self->size;
        for (size_t i = 0; i < self->size; i++)
            scaled[i] = self->weights[i] * v[i];
        factors[j] = (columns[j].age > 0 ? PAST_FACTOR : 1) * pow(AGE_FACTOR, -columns[j].age) /
                     fsi_norm(self->size, scaled);
        fsi_blend(self->size, factors[j], scaled, 0, scaled, scaled);
        problem.window +=
            columns[j].age <= ceil((1 - OLDEST_PART) * columns[problem.columns - 1].age - 1e-9);
    }
    for (size_t i = 0; i < self->size; i++)
        problem.b[i] = -self->weights[i] * self->residual[i];
    return problem;
}

static void quasi_newton(fsi_accelerator *self, double *iterate)
{
    double factors[FSI_MOST_COLUMNS];
    bool kept[FSI_MOST_COLUMNS] = {false};
    const fsi_least_squares problem = scale_columns(self, factors);
    const fsi_basic_solution solution = fsi_least_squares_solve(&problem);
    self->condition = solution.condition;
    if (solution.rank == 0)
        relax(self, iterate);
    else
        fsi_copy(iterate, self->answer, self->size);
    for (int k = 0; k < solution.rank; k++) {
        const int j = solution.kept[k];
        fsi_add_scaled(self->size, solution.alpha[k] * factors[j],
                       slot_in(self, self->w, self->record->columns[j]), iterate);
        kept[j] = true;
    }
    keep_columns(self, kept);
}

void fsi_accelerator_init(fsi_keeper *keeper, const fsi_case *settings, size_t size,
                          fsi_accelerator *self)
{
    *self = (fsi_accelerator){
        .size = size,
        .update = fsi_case_is(settings, "coupling", "method", "constant") ? relax
                  : fsi_case_is(settings, "coupling", "method", "aitken") ? aitken
                                                                          : quasi_newton,
        .relaxation = fsi_case_number(settings, "coupling", "relaxation"),
        .filter = fsi_case_number(settings, "coupling", "filter"),
        .capacity = size < FSI_MOST_COLUMNS ? (int)size + 1 : FSI_MOST_COLUMNS,
        .record =
            FSI_KEEP_STRUCT(keeper, "columns", struct fsi_accelerator_record,
                            "answers seen, Aitken's factor, columns, and their slots and ages"),
        .residual = fsi_keep(keeper, "residual", size, "the last residual"),
        .answer = fsi_keep(keeper, "answer", size, "the last answer"),
        .weights = FSI_NEW(&keeper->pool, double, size),
        .difference = FSI_NEW(&keeper->pool, double, size),
        .right = FSI_NEW(&keeper->pool, double, size)};
    const size_t entries = (size_t)self->capacity * size;
    self->v = fsi_keep(keeper, "v", entries, "differences of residuals");
    self->w = fsi_keep(keeper, "w", entries, "differences of answers");
    self->matrix = FSI_NEW(&keeper->pool, double, entries);
    for (int j = 0; j < self->capacity; j++)
        self->record->columns[j].slot = j;
}

void fsi_accelerator_begin(fsi_accelerator *self, bool trusted)
{
    self->record->observed = 0;
    self->condition = 1;
    if (!trusted)
        self->record->count = self->record->omega = 0;
    for (int j = 0; j < fsi_accelerator_columns(self); j++)
        self->record->columns[j].age++;
}

void fsi_accelerator_observe(fsi_accelerator *self, const double *iterate, const double *answer)
{
    for (size_t i = 0; i < self->size; i++) {
        const double residual = answer[i] - iterate[i];
        self->difference[i] = residual - self->residual[i];
        self->residual[i] = residual;
    }
    if (self->record->observed++ > 0 && self->update == quasi_newton &&
        fsi_norm(self->size, self->difference) > 0)
        add_column(self, answer);
    fsi_copy(self->answer, answer, self->size);
}

void fsi_accelerator_update(fsi_accelerator *self, double *iterate)
{
    self->update(self, iterate);
}
