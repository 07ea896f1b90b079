/* Loads the GMP that its argument names late and privately, as Python does, and multiplies with it. */
#include <dlfcn.h>
#include <gmp.h>

#define FROM(library, name) ((__typeof__(&name))dlsym(library, #name))

int main(int count, char **arguments) {
  void *gmp = count == 2 ? dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL) : 0;
  if (!gmp) return 2;
  mpz_t power;
  FROM(gmp, __gmpz_init)(power);
  FROM(gmp, __gmpz_ui_pow_ui)(power, 3, 1000002);
  /* 1000003 is prime. */
  return FROM(gmp, __gmpz_fdiv_ui)(power, 1000003) != 1;
}
