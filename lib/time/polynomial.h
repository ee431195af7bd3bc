/* Weights w for which Σ w_j y(t_j) is a property of the polynomial through `count` points. */
#ifndef FSI_TIME_POLYNOMIAL_H
#define FSI_TIME_POLYNOMIAL_H

/* Its value at `time`. */
void fsi_value_weights(int count, const double *times, double time, double *weights);

/* Its slope at times[0]. */
void fsi_slope_weights(int count, const double *times, double *weights);

/* Its derivative of order count − 1, a divided difference times (count − 1)!. */
void fsi_highest_derivative_weights(int count, const double *times, double *weights);

#endif
