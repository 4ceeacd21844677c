#include "rewrite/Lines.h"

#include "support/Text.h"

#include <algorithm>

namespace yf::rewrite {
namespace {

size_t nextTabStop(size_t column) { return column / 8 * 8 + 8; }

} // namespace

size_t widthOf(std::string_view start) {
  size_t column = 0;
  for (; !start.empty(); start.remove_prefix(std::max<size_t>(utf8Length(start), 1)))
    column = start[0] == '\t' ? nextTabStop(column) : column + 1;
  return column;
}

std::string padding(size_t from, size_t to, bool usesTabs) {
  std::string space;
  for (; usesTabs && nextTabStop(from) <= to; from = nextTabStop(from))
    space += '\t';
  return space.append(to - std::min(from, to), ' ');
}

size_t Lines::end(size_t offset) const {
  const size_t found = std::min(text.find('\n', offset), text.size());
  return found - (text[found - 1] == '\r');
}

std::string Lines::newline(size_t offset) const {
  const size_t found = std::min(text.find('\n', offset), text.rfind('\n'));
  return found != std::string::npos && found > 0 && text[found - 1] == '\r' ? "\r\n" : "\n";
}

std::string Lines::before(size_t offset) const {
  return text.substr(start(offset), offset - start(offset));
}

std::string Lines::after(size_t offset) const { return text.substr(offset, end(offset) - offset); }

std::string Lines::gapBefore(size_t offset) const {
  const size_t begin = text.find_last_not_of(" \t", offset - 1) + 1;
  return text.substr(begin, offset - begin);
}

bool Lines::isFirst(size_t offset) const { return trim(before(offset)).empty(); }

bool Lines::isLast(size_t offset) const {
  const std::string rest(trim(after(offset)));
  return rest.empty() || startsWith(rest, "//") ||
         (startsWith(rest, "/*") && rest.find("*/") + 2 == rest.size());
}

std::string Lines::separator(size_t near, const std::vector<size_t> &siblings) const {
  if (isFirst(near))
    return newline(near) + before(near);
  for (const size_t other : siblings)
    if (isFirst(other))
      return newline(other) + before(other);
  return " ";
}

} // namespace yf::rewrite
