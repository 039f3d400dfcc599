#include "../../kernels/hencky.h"
#include "../check.h"

static uint64_t seed = 1;

static Matrix random_matrix(double norm)
{
    Matrix m;
    double sum = 0;
    for (int k = 0; k < 9; k++)
        sum += square(m.c[k / 3][k % 3] = random_signed(&seed));
    for (int k = 0; k < 9; k++)
        m.c[k / 3][k % 3] *= norm / sqrt(sum);
    return m;
}

static double norm_of(Sym t)
{
    return sqrt(contract(t, t));
}

static Sym random_strain(double norm)
{
    Sym t = symmetric_part(random_matrix(1));
    return sym_scale(norm / norm_of(t), t);
}

// exp(2e) by scaling and squaring, which shares nothing with the eigen-solver.
static Matrix left_cauchy_green(Sym strain)
{
    Matrix small = matrix_of(sym_scale(2.0 / 1024, strain));
    Matrix identity = matrix_of(sym_shift(sym_zero(), 1));
    Matrix sum = identity;
    for (int term = 8; term > 0; term--)
        sum = add_product(identity, 1.0 / term, small, sum);
    for (int doubling = 0; doubling < 10; doubling++)
        sum = product(sum, sum);
    return sum;
}

// (I - L) exp(2 trial) (I - L)^T must give back exp(2e).
static void exact_update_holds_at_a_strain_of_two(void)
{
    for (int trial = 0; trial < 200; trial++) {
        Sym strain = random_strain(2);
        Matrix increment = random_matrix(0.3);
        Spin spin;
        Sym after = hencky_trial(increment, strain, &spin);
        Matrix back = add_product(matrix_of(sym_shift(sym_zero(), 1)), -1, increment,
                                  matrix_of(sym_shift(sym_zero(), 1)));
        Sym found = transform(back, symmetric_part(left_cauchy_green(after)));
        Sym wanted = symmetric_part(left_cauchy_green(strain));
        CHECK_NEAR(norm_of(sym_add(found, -1, wanted)) / norm_of(wanted), 0, 1e-10);
        CHECK_RELATIVE(inverse_elastic_volume(after), exp(-trace(after)), 1e-9);
    }
}

static double worst_series_error(double increment_norm, double strain_norm)
{
    double worst = 0;
    for (int trial = 0; trial < 2000; trial++) {
        Sym exact = random_strain(strain_norm);
        Matrix increment = random_matrix(increment_norm);
        Spin spin;
        Sym series = hencky_trial(increment, exact, &spin);
        hencky_exact(&increment, &exact);
        worst = fmax(worst, norm_of(sym_add(series, -1, exact)) / increment_norm);
        CHECK_RELATIVE(inverse_elastic_volume(exact), exp(-trace(exact)), 1e-9);
    }
    return worst;
}

// The leading errors are 2 e^2 / 3 and L^2 / 3 of the increment.
static void series_keeps_its_bound(void)
{
    CHECK_NEAR(worst_series_error(0.98 * SERIES_INCREMENT_LIMIT, 0.99 * SERIES_STRAIN_LIMIT), 0,
               2e-3);
    CHECK_NEAR(worst_series_error(1e-3, 5e-3), 0, 2e-5);
}

static void a_body_at_rest_keeps_its_strain_exactly(void)
{
    Sym strain = random_strain(0.03);
    Spin spin;
    CHECK(norm_of(sym_add(hencky_trial(matrix_zero(), strain, &spin), -1, strain)) == 0);
}

int main(void)
{
    RUN(exact_update_holds_at_a_strain_of_two);
    RUN(series_keeps_its_bound);
    RUN(a_body_at_rest_keeps_its_strain_exactly);
    return check_summary();
}
