/* Hosts that load GMP late and privately, as Python does, and not always one alone. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <gmp.h>
#include <sys/mman.h>

#include "check.h"

#define FROM(library, name) ((__typeof__(&name))dlsym(library, #name))

int uses_its_own_functions(void);

static void *load(const char *path) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  CHECK(library);
  return library;
}

/* Reaches the public functions and the internal ones, short and long. 1000003 is prime. */
static void compute(void *gmp) {
  mpz_t power, copy, modulus;
  FROM(gmp, __gmpz_inits)(power, copy, modulus, NULL);
  FROM(gmp, __gmpz_ui_pow_ui)(power, 3, 1000002);
  char *text = FROM(gmp, __gmpz_get_str)(NULL, 10, power);
  CHECK(!FROM(gmp, __gmpz_set_str)(copy, text, 10) && FROM(gmp, __gmpz_fdiv_ui)(copy, 1000003) == 1);
  for (unsigned long exponent = 50; exponent < 100000; exponent *= 3) {
    FROM(gmp, __gmpz_ui_pow_ui)(modulus, 3, exponent);
    FROM(gmp, __gmpz_mul)(power, modulus, modulus);
    FROM(gmp, __gmpz_divexact)(copy, power, modulus);
    FROM(gmp, __gmpz_tdiv_q)(power, power, copy);
    CHECK(!FROM(gmp, __gmpz_cmp)(power, modulus));
    FROM(gmp, __gmpz_mul)(power, modulus, copy);
    FROM(gmp, __gmpz_ui_pow_ui)(copy, 9, exponent);
    CHECK(!FROM(gmp, __gmpz_cmp)(power, copy));
  }
}

static void late(void) { compute(load("./renamed.so")); }

static void constructor(void) { CHECK(*(int *)dlsym(load("./plugin.so"), "is_filled")); }

static void partial_first(void) {
  void *partial = load("./partial.so");
  CHECK(FROM(partial, uses_its_own_functions)());
  compute(load("libgmp.so.10"));
  CHECK(FROM(partial, uses_its_own_functions)());
}

static void partial_last(void) {
  void *gmp = load("libgmp.so.10");
  compute(gmp);
  CHECK(FROM(load("./partial.so"), uses_its_own_functions)());
  compute(gmp);
}

/* Each GMP is really unloaded, and another takes its addresses, or nothing does. */
static void reload(void) {
  for (int turn = 0; turn < 4; turn++) {
    Dl_info place;
    void *gmp = load("./renamed.so"), *partial;
    compute(gmp);
    CHECK(dladdr(FROM(gmp, __gmpz_mul), &place) && !dlclose(gmp) && !dlopen("./renamed.so", RTLD_NOW | RTLD_NOLOAD));
    CHECK(FROM(partial = load("./partial.so"), uses_its_own_functions)() && !dlclose(partial));
    CHECK(mmap((char *)place.dli_fbase + 4096, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED);
  }
}

static void keep_dlerror(void) {
  void *gmp = load("libgmp.so.10");
  __typeof__(&mpz_ui_pow_ui) raise = FROM(gmp, __gmpz_ui_pow_ui);
  mpz_t power;
  FROM(gmp, __gmpz_init)(power);
  CHECK(!dlopen("./missing.so", RTLD_NOW));
  raise(power, 3, 20000000);
  const char *message = dlerror();
  CHECK(message && strstr(message, "missing.so"));
}

int main(int count, char **arguments) {
  static const struct test tests[] = {{"late", late},       {"constructor", constructor},     {"reload", reload},
                                      {"dlerror", keep_dlerror}, {"partial-first", partial_first}, {"partial-last", partial_last},
                                      {NULL, NULL}};
  CHECK(!dlerror());
  return run_named(tests, count, arguments);
}
