/* The LAPACK routines in use, declared here because LAPACK itself ships no C header. Fortran passes
 * the length of each string after the other arguments. It reads a matrix by columns; a transpose
 * has the same eigenvalues and singular values, so ours are passed as they are. */
#ifndef SHOAL_MODEL_LAPACK_H
#define SHOAL_MODEL_LAPACK_H

#include <stddef.h>

void dgeevx_(const char *balance, const char *want_left, const char *want_right, const char *sense,
             const int *n, double *a, const int *lda, double *real, double *imaginary, double *left,
             const int *ldl, double *right, const int *ldr, int *low, int *high, double *scale,
             double *norm, double *value_conditions, double *vector_conditions, double *work,
             const int *work_size, int *integer_work, int *info, size_t, size_t, size_t, size_t);

void dgeev_(const char *want_left, const char *want_right, const int *n, double *a, const int *lda,
            double *real, double *imaginary, double *left, const int *ldl, double *right,
            const int *ldr, double *work, const int *work_size, int *info, size_t, size_t);

void zgesvd_(const char *want_u, const char *want_v, const int *m, const int *n, double _Complex *a,
             const int *lda, double *values, double _Complex *u, const int *ldu, double _Complex *v,
             const int *ldv, double _Complex *work, const int *work_size, double *real_work,
             int *info, size_t, size_t);

#endif
