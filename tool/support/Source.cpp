#include "support/Source.h"

#include <algorithm>
#include <stdexcept>

namespace yf {

Location Location::whole(SourcePtr file) {
  return {std::move(file), {std::string::npos, std::string::npos}};
}

Location Location::inOriginal() const {
  if (!file || !file->original || range.begin == std::string::npos)
    return *this;
  const auto withoutAdditions = [&](size_t offset) {
    size_t added = 0;
    for (const Range addition : file->additions)
      added += std::clamp(offset, addition.begin, addition.end) - addition.begin;
    return offset - added;
  };
  return {file->original, {withoutAdditions(range.begin), withoutAdditions(range.end)}};
}

unsigned Location::line() const {
  if (!file || range.begin == std::string::npos)
    return 0;
  const std::string_view before = std::string_view(file->text).substr(0, range.begin);
  return 1 + unsigned(std::count(before.begin(), before.end(), '\n'));
}

std::string Location::brief() const {
  const unsigned number = line();
  return (file ? file->path : "") + (number != 0 ? ":" + std::to_string(number) : "");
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
