// Seeded random numbers that are the same with every standard library.
#pragma once

#include <cstdint>
#include <random>

namespace yf {

class Random {
public:
  explicit Random(uint64_t seed) : engine(seed) {}

  uint64_t next() { return engine(); }
  size_t below(size_t bound) { return next() % bound; }
  int64_t between(int64_t low, int64_t high) {
    return low + int64_t(next() % (uint64_t(high - low) + 1));
  }
  /// In [0, 1).
  double fraction() { return double(next() >> 11) / double(uint64_t(1) << 53); }
  template <class Items> const auto &pick(const Items &items) { return items[below(items.size())]; }

private:
  std::mt19937_64 engine;
};

} // namespace yf
