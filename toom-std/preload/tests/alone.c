/* A linker drops -lgmp if we define all that a program calls. Every call is then ours, of any shape. */
#include <gmp.h>

#include "check.h"

int main(void) {
  mp_limb_t a[4] = {12, 34}, b[1] = {10}, product[3], quotient[3], remainder[1];
  CHECK(mpn_mul(product, a, 2, b, 1) == 0 && product[0] == 120 && product[1] == 340);
  mpn_tdiv_qr(quotient, remainder, 0, product, 2, b, 1);
  CHECK(quotient[0] == 12 && quotient[1] == 34 && remainder[0] == 0);
  mpn_mul(a, a, 2, b, 1);
  CHECK(!memcmp(a, product, sizeof product));

  unsigned char digits[20] = {0, 0, 15, 15};
  CHECK(mpn_set_str(a, digits, 4, 16) == 1 && a[0] == 255);
  CHECK(mpn_get_str(digits, 16, a, 1) == 2 && digits[0] == 15 && digits[1] == 15);
  return 0;
}
