// Strings that are read off the expected output.
//
// A candidate may have a string with gaps. It runs with a marker, an unusual word, in each gap. The
// output is then a pattern, and what the expected output has in the markers' places is the text.
#pragma once

#include "components/TemplateStore.h"
#include "spec/Example.h"

#include <map>

namespace yf::search {

/// By marker.
using GapTexts = std::map<std::string, std::string>;

TreePtr withMarkers(components::TemplateStore &store, const TreePtr &tree, unsigned hole);
/// A string whose markers have no text gets `otherwise`.
TreePtr withTexts(components::TemplateStore &store, const TreePtr &tree, unsigned hole,
                  const GapTexts &texts, const std::string &otherwise);

/// In nats. Text with numbers or several lines is likely to be a copy of what other code prints.
float costOfText(std::string_view text);
/// Of all the strings that the search has written in the tree.
float costOfNewTexts(const Tree &tree);

bool showsMarker(std::string_view printed);
/// A few ways to add to `known` such that the run would print what the example expects. With
/// `mayDifferElsewhere`, only the lines with markers need agree.
std::vector<GapTexts> readGaps(const Example &example, const ProcessResult &result,
                               const GapTexts &known, bool mayDifferElsewhere);

/// For when much else is wrong: the ways to make the first stretch with markers print a line that
/// is missing, or in a one-line output a word.
std::vector<GapTexts> readMissingPieces(const Example &example, const ProcessResult &result);

} // namespace yf::search
