/* What the tests of the preload share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                           \
  do {                                                                             \
    if (!(condition)) {                                                            \
      fprintf(stderr, "%s:%d: %s does not hold\n", __FILE__, __LINE__, #condition); \
      exit(1);                                                                     \
    }                                                                              \
  } while (0)

struct test {
  const char *name;
  void (*run)(void);
};

/* Runs the one of `tests`, which end with a null name, that the program's argument names. */
static inline int run_named(const struct test *tests, int count, char **arguments) {
  for (; count == 2 && tests->name; tests++)
    if (!strcmp(tests->name, arguments[1])) return tests->run(), 0;
  return 2;
}
