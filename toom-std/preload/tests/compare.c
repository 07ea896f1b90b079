/* Compares each replaced function with GMP's own, among threads and short of memory. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fenv.h>
#include <gmp.h>
#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"
#include "internal.h"

/* A second copy of GMP in a namespace of its own, whose inner calls do not reach the preload. */
static void *pristine;
#define OWN(name) ((__typeof__(&name))dlsym(pristine, #name))

/* Calls both versions on equal dirty buffers `out`, which must come out equal, canaries and all. */
#define BOTH(name, ...)                              \
  do {                                               \
    memset(ours, 0x5a, room * sizeof *ours);         \
    memset(theirs, 0x5a, room * sizeof *ours);       \
    mp_ptr out = ours;                               \
    name(__VA_ARGS__);                               \
    out = theirs;                                    \
    OWN(name)(__VA_ARGS__);                          \
  } while (0)

static int same(mp_srcptr a, mp_srcptr b, mp_size_t len) { return !memcmp(a, b, len * sizeof *a); }

static void compare_products(mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m) {
  mp_size_t room = 2 * n + 2;
  mp_ptr ours = calloc(6 * room, sizeof *ours), theirs = ours + room, scratch = theirs + room;
  BOTH(__gmpn_mul, out, a, n, b, m);
  CHECK(same(ours, theirs, room) && mpn_mul(ours, a, n, b, m) == theirs[n + m - 1]);
  BOTH(__gmpn_mul_n, out, a, b, m);
  CHECK(same(ours, theirs, room));
  BOTH(__gmpn_sqr, out, a, n);
  CHECK(same(ours, theirs, room));
  BOTH(__gmpn_mullo_n, out, a, b, m);
  CHECK(same(ours, theirs, room));
  BOTH(__gmpn_sqrlo, out, a, n);
  CHECK(same(ours, theirs, room));
  for (mp_size_t len = n; len < 2 * n; len += n / 3 + 1) {
    BOTH(__gmpn_mulmod_bnm1, out, len, a, n, b, m, scratch);
    CHECK(same(ours, theirs, room));
    BOTH(__gmpn_sqrmod_bnm1, out, len, a, n, scratch);
    CHECK(same(ours, theirs, room));
  }
  free(ours);
}

static void compare_quotients(mp_srcptr a, mp_size_t n, mp_ptr d, mp_size_t m) {
  mp_size_t room = n + 3;
  mp_ptr ours = calloc(12 * room + 4000, sizeof *ours), theirs = ours + room, scratch = theirs + room;
  BOTH(__gmpn_div_q, out, a, n, d, m, scratch);
  CHECK(same(ours, theirs, room));
  BOTH(__gmpn_tdiv_qr, out + m + 1, out, 0, a, n, d, m);
  CHECK(same(ours, theirs, room));
  /* The remainder may replace the dividend. */
  mpn_copyi(scratch, a, n);
  mpn_tdiv_qr(ours, scratch, 0, scratch, n, d, m);
  CHECK(same(scratch, theirs, m) && same(ours, theirs + m + 1, n - m + 1));

  if (m > 1 && n > m) {
    d[m - 1] |= ~(~(mp_limb_t)0 >> 1);
    OWN(__gmpn_tdiv_qr)(theirs, scratch, 0, a, n, d, m);
    ours[n - m] = __gmpn_mu_divappr_q(ours, a, n, d, m, scratch);
    CHECK(!mpn_sub_n(ours, ours, theirs, n - m + 1) && ours[0] <= 4 && mpn_zero_p(ours + 1, n - m));
  }
  free(ours);
}

/* Nothing of a divisor is remembered: one that differs in a single limb, in the same memory, is another. */
static void compare_repeated_divisors(void) {
  enum { MOST = 190 };
  mp_limb_t a[3 * MOST], d[MOST], ours[3 * MOST + 1], theirs[3 * MOST + 1];
  for (mp_size_t m = 18; m < MOST; m += 1 + m / 16) {
    mpn_random2(d, m);
    for (int turn = 0; turn < 48; turn++) {
      mp_size_t n = 2 * m + (turn % 3 == 2 ? turn * m / 48 : -(turn % 3));
      if (turn % 8 == 7) d[2 + turn / 8]++;
      if (turn == 24) d[m - 1] = d[m - 1] >> 9 | 1;
      mpn_random2(a, n);
      if (turn % 2) a[n - 1] >>= 12;
      OWN(__gmpn_tdiv_qr)(theirs + m, theirs, 0, a, n, d, m);
      mpn_tdiv_qr(ours, a, 0, a, n, d, m);
      CHECK(same(a, theirs, m) && same(ours, theirs + m, n - m + 1));
    }
  }
}

/* Through the functions that programs call, with a modulus that is even half of the time. */
static void compare_powers(mp_srcptr a, mp_size_t n, mp_srcptr m, mp_size_t len) {
  mpz_t base, exponent, modulus, ours, theirs;
  mpz_roinit_n(base, a, n), mpz_roinit_n(exponent, m, 1), mpz_roinit_n(modulus, m, len);
  mpz_init(ours), OWN(__gmpz_init)(theirs);
  mpz_powm(ours, base, exponent, modulus), OWN(__gmpz_powm)(theirs, base, exponent, modulus);
  CHECK(!mpz_cmp(ours, theirs));
  mpz_powm_ui(ours, exponent, 65537, modulus), OWN(__gmpz_powm_ui)(theirs, exponent, 65537, modulus);
  CHECK(!mpz_cmp(ours, theirs));
  mpz_clear(ours), OWN(__gmpz_clear)(theirs);
}

/* The cofactors must be GMP's own. A common factor and both orders come by way of the functions that programs call. */
static void compare_gcds(mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m) {
  mpz_t x, y, factor, pair[2], ours[3], theirs[3];
  mpz_roinit_n(x, a, n), mpz_roinit_n(y, b, m), mpz_roinit_n(factor, b + m / 2, m - m / 2);
  mpz_inits(pair[0], pair[1], ours[0], ours[1], ours[2], NULL), OWN(__gmpz_inits)(theirs[0], theirs[1], theirs[2], NULL);
  for (int kind = 0; kind < (n < 300 ? 6 : 2); kind++) {
    mpz_set(pair[0], x), mpz_set(pair[1], y);
    if (kind == 1 && mpz_sgn(factor)) mpz_mul(pair[0], x, factor), mpz_mul(pair[1], y, factor);
    if (kind == 2) mpz_mul(pair[0], x, y);
    if (kind == 3) mpz_mul_ui(pair[0], y, 3), mpz_mul_ui(pair[1], y, 2);
    if (kind == 4) mpz_set(pair[0], y), mpz_neg(pair[1], x);
    if (kind == 5) mpz_sub_ui(pair[0], y, 1);
    mpz_gcd(ours[0], pair[0], pair[1]), OWN(__gmpz_gcd)(theirs[0], pair[0], pair[1]);
    CHECK(!mpz_cmp(ours[0], theirs[0]));
    mpz_gcdext(ours[0], ours[1], ours[2], pair[0], pair[1]);
    OWN(__gmpz_gcdext)(theirs[0], theirs[1], theirs[2], pair[0], pair[1]);
    for (int i = 0; i < 3; i++) CHECK(!mpz_cmp(ours[i], theirs[i]));
    CHECK(mpz_jacobi(pair[0], pair[1]) == OWN(__gmpz_jacobi)(pair[0], pair[1]));
  }
  mpz_clears(pair[0], pair[1], ours[0], ours[1], ours[2], NULL), OWN(__gmpz_clears)(theirs[0], theirs[1], theirs[2], NULL);
}

/* Of `a`, and of the power of its root. */
static void compare_roots(mp_srcptr a, mp_size_t n, mp_limb_t degree) {
  mp_size_t room = 2 * n + 2, half = (n + 1) / 2;
  mp_ptr ours = calloc(2 * room, sizeof *ours), theirs = ours + room;
  mpz_t x, root, rest;
  mpz_inits(x, root, rest, NULL), mpz_set(x, mpz_roinit_n((mpz_t){0}, a, n));
  for (int turn = 0; turn < 2; turn++, mpz_root(root, x, degree), mpz_pow_ui(x, root, degree)) {
    a = mpz_limbs_read(x), n = mpz_size(x);
    BOTH(__gmpn_rootrem, out, NULL, a, n, degree);
    CHECK(same(ours, theirs, room) && !__gmpn_rootrem(ours, NULL, a, n, degree) == !OWN(__gmpn_rootrem)(theirs, NULL, a, n, degree));
    BOTH(__gmpn_sqrtrem, out, NULL, a, n);
    CHECK(same(ours, theirs, room) && !mpn_sqrtrem(ours, NULL, a, n) == !OWN(__gmpn_sqrtrem)(theirs, NULL, a, n));
    /* The remainder may replace the operand. */
    mp_size_t len = OWN(__gmpn_sqrtrem)(theirs, theirs + half, a, n);
    mpn_copyi(ours + half, a, n);
    CHECK(mpn_sqrtrem(ours, ours + half, ours + half, n) == len && same(ours, theirs, half + len));
    mpz_rootrem(root, rest, x, degree), mpz_pow_ui(root, root, degree), mpz_add(root, root, rest);
    CHECK(!mpz_cmp(root, x));
  }
  mpz_clears(x, root, rest, NULL), free(ours);
}

static void compare_exact_quotients(mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m) {
  mp_size_t room = n + 3;
  mp_ptr ours = calloc(4 * room, sizeof *ours), theirs = ours + room, product = theirs + room;
  mp_size_t len = n + m - !mpn_mul(product, a, n, b, m);
  BOTH(__gmpn_divexact, out, product, len, b, m);
  CHECK(same(ours, theirs, room));
  BOTH(__gmpn_divexact, out, product, len, a, n);
  CHECK(same(ours, theirs, room));
  free(ours);
}

static void compare_digits(mp_srcptr a, mp_size_t n, int radix) {
  size_t room = 64 * n + 2;
  unsigned char *ours = calloc(2, room), *theirs = ours + room;
  mp_ptr copy = calloc(n + 2, sizeof *copy);
  mpn_copyi(copy, a, n);
  size_t count = mpn_get_str(ours, radix, copy, n);
  mpn_copyi(copy, a, n);
  CHECK(count == OWN(__gmpn_get_str)(theirs, radix, copy, n) && !memcmp(ours, theirs, room));
  CHECK(mpn_set_str(copy, ours, count, radix) == n && same(copy, a, n));
  free(ours);
  free(copy);
}

static void compare_all(void) {
  for (mp_size_t n = 1; n < 30000; n += 1 + n / 5) {
    mp_ptr a = calloc(2 * n, sizeof *a), b = a + n;
    for (int kind = 0; kind < 3; kind++) {
      mp_size_t m = kind == 0 ? n : n / (kind + 1) + 1;
      (kind == 1 ? mpn_random : mpn_random2)(a, n);
      mpn_random2(b, m);
      /* All ones are a multiple of the modulus. */
      if (kind == 0 && n % 2) memset(a, 0xff, n * sizeof *a);
      compare_products(a, n, b, m);
      compare_exact_quotients(a, n, b, m);
      compare_quotients(a, n, b, m);
      compare_roots(a, n, kind == 0 ? 2 : kind == 1 ? 3 + n % 5 : n % 9 ? n + 2 : 1L << 40);
      if (m < 1000) compare_powers(a, n, b, m);
      if (n < 3000) compare_gcds(a, n, b, m);
      compare_digits(a, n, kind ? 10 : 2 + n % 255);
    }
    free(a);
  }
}

enum { LONG = 300000 };
static mp_limb_t operand[LONG], expected[2 * LONG], square[2 * LONG];

static void *square_many(void *largest) {
  for (mp_size_t n = 1; n < *(mp_size_t *)largest; n += 1 + n / 3) {
    mp_ptr out = calloc(2 * n, sizeof *out);
    mpn_mul(out, operand, n, operand, n - n / 9);
    CHECK(same(out, expected, n - n / 9));
    free(out);
  }
  return NULL;
}

static void use_threads_and_fork(void) {
  pthread_t threads[4];
  pthread_attr_t small;
  mp_size_t largest[] = {150, 20000, 20000, 20000};
  CHECK(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, PTHREAD_STACK_MIN));
  for (int i = 0; i < 4; i++) CHECK(!pthread_create(&threads[i], i ? NULL : &small, square_many, &largest[i]));
  if (!fork()) {
    square_many(&largest[1]);
    _exit(0);
  }
  int status;
  CHECK(wait(&status) > 0 && status == 0);
  for (int i = 0; i < 4; i++) CHECK(!pthread_join(threads[i], NULL));
}

static void *from_arena(size_t bytes) {
  static _Alignas(16) char arena[200 << 20];
  static size_t used;
  CHECK((used += (bytes + 15) & -16) <= sizeof arena);
  return arena + sizeof arena - used;
}

static void keep(void *block, size_t bytes) { (void)block, (void)bytes; }

/* GMP still has the host's own allocator when the preload has no memory. */
static void run_short_of_memory(void) {
  malloc_trim(0);
  mp_set_memory_functions(from_arena, NULL, keep);
  CHECK(!setrlimit(RLIMIT_DATA, &(struct rlimit){1, 1}));
  while (malloc(1 << 20)) continue;
  memset(square, 0, sizeof square);
  mpn_sqr(square, operand, LONG);
  CHECK(same(square, expected, 2 * LONG));
}

int main(void) {
  Dl_info gmp;
  CHECK(dladdr(gmp_version, &gmp) && (pristine = dlmopen(LM_ID_NEWLM, gmp.dli_fname, RTLD_NOW)));
  fesetround(FE_UPWARD);
  compare_all();
  compare_repeated_divisors();
  mpn_random(operand, LONG);
  OWN(__gmpn_sqr)(expected, operand, LONG);
  use_threads_and_fork();
  CHECK(fegetround() == FE_UPWARD);
  run_short_of_memory();
  return 0;
}
