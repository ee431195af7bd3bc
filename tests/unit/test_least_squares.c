/* The basic solution: exact where it can be, and selective where columns are dependent. */
#include "check.h"
#include "couple/least_squares.h"

enum { ROWS = 40, COLUMNS = 6 };

static double v[COLUMNS][ROWS], b[ROWS];

/* Random columns, of which number 2 repeats number 0 but for `difference`; b = Σ (j + 1) vⱼ. */
static fsi_basic_solution solve(double difference, int window)
{
    for (int i = 0; i < ROWS; i++) {
        b[i] = 0;
        for (int j = 0; j < COLUMNS; j++) {
            v[j][i] = j == 2 ? v[0][i] + difference * noise() : noise();
            b[i] += (j + 1) * v[j][i];
        }
    }
    return fsi_least_squares_solve(&(fsi_least_squares){ROWS, COLUMNS, window, 1e-4, v[0], b});
}

int main(void)
{
    fsi_basic_solution s = solve(1, COLUMNS);
    expect_within("the rank", "independent columns", s.rank, COLUMNS, COLUMNS);
    for (int k = 0; k < s.rank; k++)
        expect_within("a coefficient", "independent columns", s.alpha[k], k + 1 - 1e-12,
                      k + 1 + 1e-12);

    s = solve(1e-3, COLUMNS);
    expect_within("the last column", "a weak one", s.kept[COLUMNS - 1], 2, 2);
    expect_within("the condition", "a weak one", s.condition, 1e3, 5e3);

    s = solve(1e-9, COLUMNS);
    expect_within("the rank", "a repeated column", s.rank, COLUMNS - 1, COLUMNS - 1);
    expect_within("the first coefficient", "a repeated column", s.alpha[0], 4 - 1e-7, 4 + 1e-7);
    for (int k = 2; k < s.rank; k++)
        expect_within("the order", "a repeated column", s.kept[k], k + 1, k + 1);

    /* Columns outside the window stay behind the repeated one, and go with it. */
    s = solve(1e-9, 4);
    expect_within("the rank", "a narrow window", s.rank, 3, 3);
    return failures > 0;
}
