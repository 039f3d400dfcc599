// Measures memory bandwidth and the peak rate of multiply-adds, on OMP_NUM_THREADS threads.
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __AVX512F__
enum { WIDTH = 8 };
#else
enum { WIDTH = 4 };
#endif
typedef double Lanes __attribute__((vector_size(WIDTH * sizeof(double))));

enum { VECTORS = (256 << 20) / sizeof(Lanes), PASSES = 4, CHAINS = 12, ROUNDS = 40 * 1000 * 1000 };

// In bytes a second, of a += 3 b.
static double bandwidth(Lanes *a, Lanes *b)
{
#pragma omp parallel for
    for (int k = 0; k < VECTORS; k++)
        a[k] = b[k] = (Lanes){1};
    double start = omp_get_wtime();
    for (int pass = 0; pass < PASSES; pass++) {
#pragma omp parallel for
        for (int k = 0; k < VECTORS; k++)
            a[k] += 3 * b[k];
    }
    return 3.0 * PASSES * VECTORS * sizeof(Lanes) / (omp_get_wtime() - start);
}

// In operations a second, counting a multiply-add as two.
static double peak_rate(double factor)
{
    double start = omp_get_wtime();
    double sum = 0;
#pragma omp parallel reduction(+ : sum)
    {
        Lanes chains[CHAINS];
        for (int k = 0; k < CHAINS; k++)
            chains[k] = (Lanes){0} + (double)k;
        for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
            for (int k = 0; k < CHAINS; k++)
                chains[k] = chains[k] * factor + factor;
        }
        for (int k = 0; k < CHAINS * WIDTH; k++)
            sum += chains[k / WIDTH][k % WIDTH];
    }
    return sum > 0
               ? 2.0 * WIDTH * CHAINS * ROUNDS * omp_get_max_threads() / (omp_get_wtime() - start)
               : 0;
}

int main(int count, char **words)
{
    (void)words;
    Lanes *memory = aligned_alloc(sizeof(Lanes), sizeof(Lanes) * 2 * VECTORS);
    if (!memory)
        return 1;
    printf("{\"bandwidth\": %g, \"peak\": %g}\n", bandwidth(memory, memory + VECTORS),
           peak_rate(0.5 / count));
    free(memory);
    return 0;
}
