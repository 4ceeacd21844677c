#include "grammar/Template.h"

#include "grammar/Code.h"

namespace yf {

bool isTemplate(std::string_view path) { return endsWith(path, ".in"); }

std::string withoutTemplateSuffix(const std::string &path) {
  return isTemplate(path) ? path.substr(0, path.rfind('.')) : path;
}

std::vector<Range> findPlaceholders(std::string_view text) {
  std::vector<Range> found;
  for (size_t at = text.find('@'); at != std::string_view::npos; at = text.find('@', at + 1)) {
    const size_t end = skipWhile(text, at + 1, isLetterOrDigit);
    if (isIdentifier(text.substr(at + 1, end - at - 1)) && text.substr(end, 1) == "@") {
      found.push_back({at, end + 1});
      at = end;
    }
  }
  return found;
}

std::string blankPlaceholders(std::string text) {
  for (const Range range : findPlaceholders(text))
    text.replace(range.begin, range.size(), range.size(), ' ');
  return text;
}

Substitutions inferSubstitutions(std::string_view text, std::string_view generated) {
  constexpr size_t landmarkBytes = 200;
  const std::vector<Range> placeholders = findPlaceholders(text);
  Substitutions values;
  size_t inText = 0, inGenerated = 0;
  for (size_t i = 0; i < placeholders.size(); ++i) {
    const Range range = placeholders[i];
    const size_t begin = inGenerated + range.begin - inText;
    const size_t next = i + 1 < placeholders.size() ? placeholders[i + 1].begin : text.size();
    const std::string_view after =
        text.substr(range.end, std::min(next - range.end, landmarkBytes));
    const size_t end = range.end == text.size() ? generated.size() : generated.find(after, begin);
    if (end == std::string_view::npos || end < begin)
      break;
    values.emplace(text.substr(range.begin, range.size()), generated.substr(begin, end - begin));
    inText = range.end;
    inGenerated = end;
  }
  return values;
}

std::string substitute(std::string_view text, const Substitutions &values) {
  std::vector<Edit> edits;
  for (const Range range : findPlaceholders(text))
    if (const auto value = values.find(text.substr(range.begin, range.size()));
        value != values.end())
      edits.push_back({range, value->second});
  return applyEdits(text, std::move(edits));
}

} // namespace yf
