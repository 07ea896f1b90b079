// Raises 3 to the power 2^24 on 32-bit limbs, on two threads and in scratch that is sized once, and
// prints the number of decimal digits.
#include <toom.h>

#include <iostream>
#include <stdexcept>
#include <vector>

using Limbs = std::vector<uint32_t>;

static void check(toom_status status) {
  if (status != TOOM_STATUS_OK) throw std::runtime_error(toom_status_message(status));
}

int main() {
  const size_t longest = 840000, threads = 2;
  Limbs scratch(toom_arithmetic_max_scratch_len_u32(longest, threads)), power{3};
  const toom_options options{scratch.data(), scratch.size(), threads};
  for (int i = 0; i < 24; i++) {
    Limbs square(2 * power.size());
    check(toom_sqr_u32(square.data(), square.size(), power.data(), power.size(), &options));
    if (square.back() == 0) square.pop_back();
    power.swap(square);
  }

  std::vector<uint8_t> digits(toom_max_digits_u32(power.size(), 10));
  size_t count = 0;
  check(toom_to_radix_u32(digits.data(), digits.size(), &count, power.data(), power.size(), 10, &options));
  std::cout << count << '\n';
}
