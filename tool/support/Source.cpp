#include "support/Source.h"

#include <algorithm>
#include <stdexcept>

namespace yf {

unsigned Location::line() const {
  if (!file)
    return 0;
  const std::string_view before = std::string_view(file->text).substr(0, range.begin);
  return 1 + unsigned(std::count(before.begin(), before.end(), '\n'));
}

std::string Location::brief() const {
  return file ? file->path + ":" + std::to_string(line()) : "";
}

std::string applyEdits(std::string_view text, std::vector<Edit> edits) {
  std::stable_sort(edits.begin(), edits.end(), [](const Edit &a, const Edit &b) {
    return std::pair(a.range.begin, a.range.end) < std::pair(b.range.begin, b.range.end);
  });
  std::string result;
  size_t copied = 0;
  for (const Edit &edit : edits) {
    if (edit.range.begin < copied || edit.range.end > text.size())
      throw std::logic_error("edits overlap or lie outside the text");
    result.append(text.substr(copied, edit.range.begin - copied)).append(edit.text);
    copied = edit.range.end;
  }
  return result.append(text.substr(copied));
}

} // namespace yf
