/* Stands for a library that has linked part of another version of GMP, whose internal function has a
 * contract of its own. */
const char *const __gmp_version = "5.1.3";

void __gmpn_mullo_n(long *out, long len) { *out = len; }

void __gmpn_sqr(unsigned long *out, const unsigned long *a, long len) {
  if (len != 1 || *a > 0xffff) __builtin_trap();
  out[0] = *a * *a, out[1] = 0;
}

int uses_its_own_functions(void) {
  unsigned long square[2], seven = 7;
  long echo = 0;
  __gmpn_sqr(square, &seven, 1);
  __gmpn_mullo_n(&echo, 1000);
  return square[0] == 49 && echo == 1000;
}
