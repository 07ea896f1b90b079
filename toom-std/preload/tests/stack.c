/* Measures the stack that each replaced function takes, over all its routes, against what the library asks to be left.
   Run it with TOOM_MIN_LIMBS=1. With an argument, it prints each depth. */
#include <pthread.h>

#include "check.h"
#include "internal.h"

enum { CHECKED = 48 << 10, STACK = 256 << 10, PAINT = 0xa5, MOST = 320000 };
static _Alignas(4096) unsigned char stack[STACK];
static mp_limb_t a[2 * MOST + 1], b[MOST + 1], out[3 * MOST], other[2 * MOST], scratch[8 * MOST];
static unsigned char text[64 * MOST];

static struct { const char *call; long depth; mp_size_t n; } deepest[32];

/* Paints the stack below the caller's frame. The gap is for this function's own. */
static __attribute__((noinline)) void paint(void) {
  volatile unsigned char *at = __builtin_frame_address(0);
  for (at -= 256; at >= stack + STACK / 2; at--) *at = PAINT;
}

static __attribute__((noinline)) void record(int index, const char *call, mp_size_t n) {
  unsigned char *lowest = stack + STACK / 2;
  while (*lowest == PAINT) lowest++;
  long depth = (unsigned char *)__builtin_frame_address(0) - lowest;
  if (depth > deepest[index].depth) deepest[index].call = call, deepest[index].depth = depth, deepest[index].n = n;
}

/* Some functions destroy their operands. The second is odd, and has its top bit set. */
static void fill(mp_size_t n, mp_size_t m) {
  mpn_random(a, 2 * n), mpn_random(b, m);
  a[n - 1] |= 1, b[0] |= 1, b[m - 1] |= ~(~(mp_limb_t)0 >> 1);
}

#define MEASURE(call) (fill(n, m), paint(), (void)(call), record(__COUNTER__, #call, n))

static void measure(mp_size_t n, mp_size_t m) {
  MEASURE(mpn_mul(out, a, n, b, m));
  MEASURE(mpn_mul_n(out, a, b, m));
  MEASURE(mpn_sqr(out, a, n));
  /* A result that overlaps an operand takes a second buffer. */
  MEASURE(mpn_mul_n(a, a, b, m));
  MEASURE(mpn_tdiv_qr(out, other, 0, a, n + m, b, m));
  MEASURE(mpn_tdiv_qr(out, other, 0, a, n + m / 3, b, m));
  MEASURE(mpn_sqrtrem(out, n == m ? other : NULL, a, n));
  size_t count;
  MEASURE(count = mpn_get_str(text, n == m ? 10 : 7, a, n));
  MEASURE(mpn_set_str(out, text, count, n == m ? 10 : 7));
  if (n < 15000) {
    mp_size_t len;
    MEASURE(mpn_gcd(out, a, n, b, m));
    MEASURE(mpn_gcdext(out, other, &len, a, n, b, m));
  }
#ifdef __x86_64__
  MEASURE(__gmpn_mullo_n(out, a, b, m));
  MEASURE(__gmpn_sqrlo(out, a, n));
  MEASURE(__gmpn_mulmod_bnm1(out, n, a, n, b, m, scratch));
  MEASURE(__gmpn_sqrmod_bnm1(out, n + 1, a, n, scratch));
  MEASURE(__gmpn_div_q(out, a, n + m, b, m, scratch));
  MEASURE(__gmpn_rootrem(out, NULL, a, n, n == m ? 3 : 11));
  MEASURE(__gmpn_divexact(out, a, n + m, b, m));
  if (m > 1) MEASURE(__gmpn_mu_divappr_q(out, a, n + m, b, m, scratch));
  if (n < 15000) MEASURE(__gmpn_jacobi_n(a, b, m, 4 * (a[0] & 3) + (b[0] & 2)));
  /* An exponent of half as many bits as the modulus has limbs takes the wrapped products. */
  if (m < 700) MEASURE(__gmpn_powm(out, a, n, a, m / 128 + 1, b, m, scratch));
  if (m < 15000) MEASURE(__gmpn_powm(out, a, n, (mp_limb_t[]){n == m ? 3 : 77}, 1, b, m, scratch));
#endif
}

static void *measure_all(void *unused) {
  for (mp_size_t n = 1; n < MOST; n += 1 + (n < 1000 ? n / 12 : 2 * n)) measure(n, n), measure(n, n / 3 + 1);
  return unused;
}

int main(int count, char **arguments) {
  pthread_t thread;
  pthread_attr_t attributes;
  CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, STACK));
  CHECK(!pthread_create(&thread, &attributes, measure_all, NULL) && !pthread_join(thread, NULL));
  int status = 0;
  for (int i = 0; deepest[i].call; i++) {
    status |= deepest[i].depth > CHECKED;
    if (count > 1 || deepest[i].depth > CHECKED)
      printf("%s: %ld bytes at %ld limbs: %s\n", arguments[0], deepest[i].depth, (long)deepest[i].n, deepest[i].call);
  }
  return status;
}
