/* The gain of each replaced function when every size is taken over. A crossover is where it passes 1. */
#define _GNU_SOURCE
#include <gmp.h>

#include "../../../toom-std/preload/tests/internal.h"

mp_size_t __gmpn_mulmod_bnm1_next_size(mp_size_t);

#define JOBS(X)                                          \
  X(__gmpn_mul_n, out, a, b, n)                          \
  X(__gmpn_sqr, out, a, n)                               \
  X(__gmpn_tdiv_qr, out, scratch, 0, a, 2 * n, b, n)     \
  X(__gmpn_mullo_n, out, a, b, n)                        \
  X(__gmpn_sqrlo, out, a, n)                             \
  X(__gmpn_mulmod_bnm1, out, wrap, a, n, b, n, scratch)  \
  X(__gmpn_sqrmod_bnm1, out, wrap, a, n, scratch)        \
  X(__gmpn_div_q, out, a, 2 * n, b, n, scratch)          \
  X(__gmpn_mu_divappr_q, out, a, 2 * n, b, n, scratch)   \
  X(__gmpn_powm, out, a, n, a, 2, b, n, scratch)     \
  X(__gmpn_sqrtrem, out, scratch, a, n)                  \
  X(__gmpn_rootrem, out, NULL, a, n, 3)                  \
  X(__gmpn_divexact, out, a, 2 * n, b, n)

static mp_ptr a, b, out, scratch;
static mp_size_t n, wrap;

#include "race.h"

int main(int count, char **arguments) {
  load_second_gmp();
  puts("| Limbs | mul_n | sqr | tdiv_qr | mullo_n | sqrlo | mulmod_bnm1 | sqrmod_bnm1 | div_q | mu_divappr_q | powm | sqrtrem | rootrem | divexact |");
  puts("| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
  for (int i = 1; i < count; i++) {
    n = atol(arguments[i]);
    if (n < 4 || !(a = calloc(25 * n + 1000, sizeof *a))) return fputs("a size is from 4 limbs, and fits memory\n", stderr), 1;
    b = a + 2 * n, out = b + n, scratch = out + 2 * n, wrap = __gmpn_mulmod_bnm1_next_size(n);
    mpn_random(a, 3 * n);
    b[0] |= 1, b[n - 1] |= (mp_limb_t)1 << (GMP_LIMB_BITS - 1);
    print_gains(n);
    free(a);
  }
}
