/* Does nothing but constant-time powers, so that any call which the preload takes is one too many. */
#include <gmp.h>

#include "check.h"

int main(void) {
  static mp_limb_t ones[1500], below[1500];
  memset(ones, 0xff, sizeof ones), memset(below, 0xff, sizeof below), below[0]--;
  mpz_t base, exponent, modulus, power;
  mpz_init(power);
  for (mp_size_t n = 1; n <= 1500; n += 1 + n / 2) {
    /* -1 to an odd power. */
    mpz_powm_sec(power, mpz_roinit_n(base, below, n), mpz_roinit_n(exponent, ones, 1), mpz_roinit_n(modulus, ones, n));
    CHECK(!mpz_cmp(power, base));
  }
  return 0;
}
