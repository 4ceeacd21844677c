#include "inputs/Noise.h"

#include "grammar/Words.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Regex.h>

#include <algorithm>
#include <cmath>

namespace yf::inputs {
namespace {

bool isReal(std::string_view word) {
  return isDecimal(word) && word.find('.') != std::string_view::npos;
}

bool areNeighbours(std::string_view left, std::string_view right) {
  if (left == right || !isReal(left) || !isReal(right))
    return left == right;
  const Numeral first = readNumeral(left);
  const Numeral second = readNumeral(right);
  return std::abs(first.value - second.value) < 1.5L * std::min(first.unit, second.unit) &&
         first.value > 100 * first.unit;
}

} // namespace

bool isUnstable(std::string_view output) {
  constexpr long double largestExact = 1e7;
  const std::vector<std::string_view> words = splitIntoWords(output);
  return llvm::any_of(words, [](std::string_view word) {
    return word == "nan" || word == "inf" ||
           (isReal(word) && readNumeral(word).value > largestExact);
  });
}

bool differsByRounding(std::string_view left, std::string_view right) {
  const std::vector<std::string_view> first = splitIntoWords(left);
  const std::vector<std::string_view> second = splitIntoWords(right);
  return first != second &&
         std::equal(first.begin(), first.end(), second.begin(), second.end(), areNeighbours);
}

std::string sanitizerReport(const ProcessResult &result) {
  const llvm::Regex report("[A-Za-z]+Sanitizer: [-a-z]+ on |:[0-9]+:[0-9]+: runtime error: [^\n]*");
  llvm::SmallVector<llvm::StringRef, 1> found;
  if (result.errors.empty() || !report.match(result.errors, &found))
    return {};
  found[0].consume_back(" on ");
  return found[0].ltrim(":0123456789 ").str();
}

Stimulus withScribbledHeap(Stimulus input) {
  llvm::append_range(input.context, Environment{{"MALLOC_PERTURB_", "165"},
                                                {"MALLOC_CHECK_", "3"},
                                                {"GLIBC_TUNABLES", "glibc.malloc.tcache_count=0"},
                                                {"LD_PRELOAD", "libc_malloc_debug.so.0"}});
  return input;
}

Stimulus withLeakChecker(Stimulus input) {
  llvm::append_range(input.context, Environment{{"LSAN_OPTIONS", "symbolize=0:max_leaks=1"},
                                                {"LD_PRELOAD", "liblsan.so.0"}});
  return input;
}

bool reportsLeak(const ProcessResult &result) {
  return contains(result.errors, "LeakSanitizer: detected memory leaks");
}

bool isFault(const ProcessResult &result) {
  constexpr int killedInShell = 128, lastSignal = 31;
  return result.end == ProcessResult::End::Signalled ||
         (result.end == ProcessResult::End::Exited && result.status > killedInShell &&
          result.status <= killedInShell + lastSignal) ||
         !sanitizerReport(result).empty();
}

} // namespace yf::inputs
