// Many patches in one grammar. Each statement or condition that some patch changes is a place,
// which holds all its versions and picks one as the parser runs.
#pragma once

#include "analysis/Sketch.h"
#include "program/Program.h"
#include "repair/Patch.h"

#include <map>

namespace yf {

struct Pick {
  unsigned place = 0;
  unsigned version = 0; ///< From 1; version 0 is the present code.
};

class Schema {
public:
  explicit Schema(const Sketch &sketch) : sketch(&sketch) {}

  /// The versions that make up the patch; none if it edits code that cannot be switched.
  std::optional<std::vector<Pick>> add(const Patch &patch);
  size_t versionCount() const { return versions; }
  /// Sets the choices that turn the patch on.
  static void choose(const Patch &patch, const std::vector<Pick> &picks, Choices &choices);
  static std::string holeName(Pick pick);
  /// The present code that a place stands for.
  Range rangeOf(unsigned place) const { return places[place].range; }

  /// In each, every line is where it was.
  enum class Form {
    ToBuild,
    ToCheck,  ///< Compiles without the runtime.
    ToAnalyze ///< The same; as ToBuild, byte for byte, with the versions without holes blanked.
  };
  struct Rendering {
    std::string text;
    std::vector<std::vector<Range>> versions; ///< By place and version.
  };
  Rendering render(Form form) const;

private:
  struct Place {
    enum class Kind { Statement, Gap, Action, Value, Condition };
    Kind kind = Kind::Statement;
    Range range;
    std::vector<std::string> versions;
  };
  class Renderer;

  void addPlaces(int rule);
  void addPlacesIn(const Syntax &node, std::vector<unsigned> &found);
  void addPlace(Place::Kind kind, Range range, std::vector<unsigned> &found);
  std::optional<unsigned> placeOf(int rule, Range edit) const;

  const Sketch *sketch;
  std::vector<Place> places;
  std::map<int, std::vector<unsigned>> placesOfRule;
  std::map<std::pair<unsigned, std::string>, unsigned> versionNumbers;
  size_t versions = 0;
};

} // namespace yf
