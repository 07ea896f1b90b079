/* The speed of mpz functions under the preload, over that of a second copy of the same GMP, which is
 * loaded so that it binds to its own functions. They take turns, and a ratio is a median. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define JOBS(X)                            \
  X(mpz_mul, out, a, b)                    \
  X(mpz_mul, out, a, a)                    \
  X(mpz_tdiv_qr, out, rest, twice, b)      \
  X(mpz_tdiv_q, out, twice, b)             \
  X(mpz_sqrt, out, a)                      \
  X(mpz_get_str, text, 10, a)              \
  X(mpz_set_str, out, text, 10)            \
  X(mpz_gcd, out, a, b)

#define STRING(name) #name

enum { MAX_ROUNDS = 101 };
static void *libraries[2];
static mpz_t a, b, twice, out, rest;
static char *text;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double seconds(int job, int side, long count) {
#define RUN(name, ...)                                                 \
  if (job-- == 0) {                                                    \
    __typeof__(&name) function = dlsym(libraries[side], STRING(name)); \
    double start = now();                                              \
    while (count--) function(__VA_ARGS__);                             \
    return now() - start;                                              \
  }
  JOBS(RUN)
  abort();
}

static int compare(const void *x, const void *y) { return *(const double *)x > *(const double *)y ? 1 : -1; }

static double gain(int job) {
  long count = 1;
  double ratios[MAX_ROUNDS], batch;
  seconds(job, 0, 1);
  while ((batch = seconds(job, 1, count)) < 2e-4) count *= 2;
  int rounds = batch < 3e-3 ? MAX_ROUNDS : 9;
  for (int round = 0; round < rounds; round++) ratios[round] = seconds(job, 1, count) / seconds(job, 0, count);
  qsort(ratios, rounds, sizeof *ratios, compare);
  return ratios[rounds / 2];
}

static void randomize(mpz_t x, long limbs) {
  mpn_random(mpz_limbs_write(x, limbs), limbs);
  mpz_limbs_finish(x, limbs);
}

int main(int count, char **arguments) {
  Dl_info gmp;
  if (!dladdr(gmp_version, &gmp) || !(libraries[1] = dlmopen(LM_ID_NEWLM, gmp.dli_fname, RTLD_NOW))) return 1;
  libraries[0] = RTLD_DEFAULT;
  puts("| Limbs | `mpz_mul` | Square | `mpz_tdiv_qr` | `mpz_tdiv_q` | `mpz_sqrt` | `mpz_get_str` | `mpz_set_str` | `mpz_gcd` |");
  puts("| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
  for (int i = 1; i < count; i++) {
    long limbs = atol(arguments[i]);
    /* The results have room from the start, as the two copies do not share an allocator. */
    mpz_init2(out, 64 * (2 * limbs + 9));
    mpz_init2(rest, 64 * (2 * limbs + 9));
    mpz_inits(a, b, twice, NULL);
    randomize(a, limbs), randomize(b, limbs), randomize(twice, 2 * limbs);
    text = malloc(20 * limbs + 2);
    printf("| %ld |", limbs);
    for (int job = 0; job < 8; job++) printf(" %.2f |", gain(job));
    putchar('\n');
    mpz_clears(a, b, twice, out, rest, NULL);
    free(text);
  }
}
