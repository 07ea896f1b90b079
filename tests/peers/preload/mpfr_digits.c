/* Prints log 3 or exp(sqrt(3)) to a million digits. */
#include <stdio.h>
#include <string.h>

#include <mpfr.h>

int main(int count, char **arguments) {
  mpfr_t x;
  mpfr_init2(x, 3321929);
  mpfr_set_ui(x, 3, MPFR_RNDN);
  if (count > 1 && !strcmp(arguments[1], "log")) {
    mpfr_log(x, x, MPFR_RNDN);
  } else {
    mpfr_sqrt(x, x, MPFR_RNDN);
    mpfr_exp(x, x, MPFR_RNDN);
  }
  return !mpfr_out_str(stdout, 10, 0, x, MPFR_RNDN);
}
