/* The gain of mpz functions under the preload. */
#define _GNU_SOURCE
#include <gmp.h>

#define JOBS(X)                            \
  X(mpz_mul, out, a, b)                    \
  X(mpz_mul, out, a, a)                    \
  X(mpz_tdiv_qr, out, rest, twice, b)      \
  X(mpz_tdiv_q, out, twice, b)             \
  X(mpz_sqrt, out, a)                      \
  X(mpz_root, out, a, 3)                   \
  X(mpz_divexact, out, multiple, b)        \
  X(mpz_get_str, text, 10, a)              \
  X(mpz_set_str, out, text, 10)

static mpz_t a, b, twice, multiple, out, rest;
static char *text;

#include "race.h"

static void randomize(mpz_t x, long limbs) {
  mpn_random(mpz_limbs_write(x, limbs), limbs);
  mpz_limbs_finish(x, limbs);
}

int main(int count, char **arguments) {
  load_second_gmp();
  puts("| Limbs | `mpz_mul` | Square | `mpz_tdiv_qr` | `mpz_tdiv_q` | `mpz_sqrt` | `mpz_root` | `mpz_divexact` | `mpz_get_str` | `mpz_set_str` |");
  puts("| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
  for (int i = 1; i < count; i++) {
    long limbs = atol(arguments[i]);
    /* The results have room from the start, as the two copies do not share an allocator. */
    mpz_init2(out, 64 * (2 * limbs + 9));
    mpz_init2(rest, 64 * (2 * limbs + 9));
    mpz_inits(a, b, twice, multiple, NULL);
    randomize(a, limbs), randomize(b, limbs), randomize(twice, 2 * limbs);
    mpz_mul(multiple, a, b);
    text = malloc(20 * limbs + 2);
    print_gains(limbs);
    mpz_clears(a, b, twice, multiple, out, rest, NULL);
    free(text);
  }
}
