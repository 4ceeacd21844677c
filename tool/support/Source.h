// Text that the user wrote, places in it, and edits to it.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace yf {

/// A half-open range of byte offsets.
struct Range {
  size_t begin = 0;
  size_t end = 0;

  size_t size() const { return end - begin; }
  bool contains(Range other) const { return begin <= other.begin && other.end <= end; }
  bool operator==(Range other) const { return begin == other.begin && end == other.end; }
};

struct SourceFile {
  std::string path; ///< As the user spelt it.
  std::string text;
  /// If the tool has added to the text: what the user wrote, and the additions, in order and each
  /// within one line.
  std::shared_ptr<const SourceFile> original;
  std::vector<Range> additions;

  std::string slice(Range range) const { return text.substr(range.begin, range.size()); }
};
using SourcePtr = std::shared_ptr<const SourceFile>;

/// A place in a user's file. Without a file it is no place.
struct Location {
  SourcePtr file;
  Range range;

  /// The file itself, with no line in it.
  static Location whole(SourcePtr file);
  /// The same place in the text that the user wrote.
  Location inOriginal() const;
  /// From 1; 0 for no place and for a whole file.
  unsigned line() const;
  /// "path:line", or nothing for no place.
  std::string brief() const;
};

struct Edit {
  Range range;
  std::string text;
};

/// Applies edits that do not overlap. Insertions at one offset keep their order.
std::string applyEdits(std::string_view text, std::vector<Edit> edits);

} // namespace yf
