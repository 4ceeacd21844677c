#include "repair/Schema.h"

#include "program/Instrument.h"
#include "support/Text.h"

#include <algorithm>
#include <numeric>

namespace yf {
namespace {

/// Stands for the number that a place is told as the parser runs.
constexpr char numberMark = '\2';

unsigned versionChoice(unsigned place) { return 2 * place; }
unsigned numberChoice(unsigned place) { return 2 * place + 1; }

} // namespace

void Schema::addPlace(Place::Kind kind, Range range, std::vector<unsigned> &found) {
  const std::string text = sketch->grammar.file->slice(range);
  if (text.find('#', text.find('\n')) != std::string::npos)
    return;
  found.push_back(places.size());
  places.push_back({kind, range, {text}});
}

void Schema::addPlacesIn(const Syntax &node, std::vector<unsigned> &found) {
  using Kind = Syntax::Kind;
  const std::string_view file = sketch->grammar.file->text;
  if (node.kind == Kind::Statement || node.kind == Kind::Jump)
    return addPlace(Place::Kind::Statement, node.range, found);
  if (node.kind == Kind::Block) {
    for (const Syntax &child : node.children)
      addPlace(Place::Kind::Gap, {child.range.begin, child.range.begin}, found);
    const size_t end =
        node.children.empty() ? node.range.begin + 1 : node.children.back().range.end;
    addPlace(Place::Kind::Gap, {end, end}, found);
  }
  const bool isControl =
      node.kind == Kind::If || node.kind == Kind::Loop || node.kind == Kind::Switch;
  for (const Syntax &child : node.children) {
    const bool isExpression = child.kind > Kind::Jump && child.type && child.type != voidType();
    const bool isInitialiser = node.kind == Kind::Declaration && child.kind != Kind::Aggregate &&
                               endsWith(trimEnd(file.substr(0, child.range.begin)), "=");
    if (!isExpression)
      addPlacesIn(child, found);
    else if (isControl || isInitialiser)
      addPlace(child.expected == boolType() ? Place::Kind::Condition : Place::Kind::Value,
               child.range, found);
  }
}

void Schema::addPlaces(int number) {
  const auto [entry, isNew] = placesOfRule.try_emplace(number);
  const Rule &rule = sketch->grammar.rules[number];
  if (!isNew)
    return;
  if (rule.action)
    return addPlacesIn(sketch->actions[*rule.action], entry->second);
  addPlace(Place::Kind::Action, {rule.range.end, rule.range.end}, entry->second);
  // With variants, a rule that has an action no longer passes $1 on.
  const RuleTypes &types = sketch->ruleTypes[number];
  if (sketch->grammar.setting("api.value.type") == "variant" && types.result &&
      !types.symbols.empty() && types.symbols[0])
    places.back().versions[0] = "$$ = YY_MOVE($1);";
}

std::optional<unsigned> Schema::placeOf(int rule, Range edit) const {
  for (const unsigned place : placesOfRule.at(rule))
    if (edit.size() == 0 ? places[place].range == edit : places[place].range.contains(edit))
      return place;
  return std::nullopt;
}

std::optional<std::vector<Pick>> Schema::add(const Patch &patch) {
  addPlaces(patch.rule);
  const SourceFile &file = *sketch->grammar.file;
  std::map<unsigned, std::vector<Edit>> editsByPlace;
  for (Edit edit : patch.edits) {
    const auto place = placeOf(patch.rule, edit.range);
    if (!place)
      return std::nullopt;
    if (patch.number)
      edit.text = "((__typeof__(" + file.slice(edit.range) + "))" + numberMark + ")";
    const size_t origin = places[*place].range.begin;
    editsByPlace[*place].push_back(
        {{edit.range.begin - origin, edit.range.end - origin}, edit.text});
  }
  std::vector<Pick> picks;
  for (const auto &[number, edits] : editsByPlace) {
    Place &place = places[number];
    const std::string text = onOneLine(applyEdits(file.slice(place.range), edits));
    const auto [entry, isNew] = versionNumbers.try_emplace({number, text}, place.versions.size());
    if (isNew)
      place.versions.push_back(text);
    versions += isNew;
    picks.push_back({number, entry->second});
  }
  return picks;
}

void Schema::choose(const Patch &patch, const std::vector<Pick> &picks, Choices &choices) {
  for (const Pick pick : picks) {
    choices.resize(std::max<size_t>(choices.size(), numberChoice(pick.place) + 1));
    choices[versionChoice(pick.place)] = pick.version;
    choices[numberChoice(pick.place)] = unsigned(patch.number.value_or(0));
  }
}

std::string Schema::holeName(Pick pick) {
  return "repair" + std::to_string(pick.place) + "_" + std::to_string(pick.version);
}

class Schema::Renderer {
public:
  Renderer(Form form, bool isCxx, Rendering &rendering)
      : form(form), isCxx(isCxx), rendering(rendering), text(rendering.text) {}

  void addPlace(unsigned number, const Place &place) {
    const bool isValue = place.kind == Place::Kind::Value || place.kind == Place::Kind::Condition;
    // Clang, unlike GCC, lets one arm of ?: be void, so the check stores each in a variable.
    const bool isStored = form == Form::ToCheck && place.kind == Place::Kind::Value && !isCxx;
    const std::string open = isStored                               ? "({ __auto_type yf_v = (0, "
                             : place.kind == Place::Kind::Condition ? "!!("
                                                                    : "(";
    const std::string close = isStored ? "); yf_v; })" : ")";
    std::vector<Range> &ranges = rendering.versions[number];
    ranges.resize(place.versions.size());
    text += isValue ? "(" : " { ";
    for (unsigned version = place.versions.size(); version-- > 0;) {
      const size_t start = text.size();
      const bool isFallback = isValue && version == 0;
      text += isValue ? "" : "if (";
      if (!isFallback)
        addChoice(versionChoice(number), " == " + std::to_string(version));
      text += isFallback ? open : isValue ? " ? " + open : ") { ";
      const size_t opened = text.size() - (isValue ? open.size() : 0);
      addCode({number, version}, place.versions[version]);
      ranges[version] = {opened, text.size()};
      text += isFallback ? close : isValue ? close + " : " : " } ";
      if (form == Form::ToAnalyze && version > 0 &&
          place.versions[version].find(holeMark) == std::string::npos)
        std::fill(text.begin() + ptrdiff_t(start), text.end(), ' ');
    }
    text += isValue ? ")" : "} ";
  }

private:
  void addChoice(unsigned choice, const std::string &test) {
    const std::string code = "(int)YF_CHOICE(" + std::to_string(choice) + ")" + test;
    text += form == Form::ToBuild ? code : "1" + std::string(code.size() - 1, ' ');
  }

  void addCode(Pick pick, const std::string &code) {
    for (const char character : code)
      if (pick.version && character == numberMark)
        addChoice(numberChoice(pick.place), "");
      else if (pick.version && character == holeMark)
        text += std::string(2, '?') + holeName(pick);
      else
        text += character;
  }

  Form form;
  bool isCxx;
  Rendering &rendering;
  std::string &text;
};

Schema::Rendering Schema::render(Form form) const {
  std::vector<unsigned> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](unsigned a, unsigned b) {
    return std::pair(places[a].range.begin, places[a].range.end) <
           std::pair(places[b].range.begin, places[b].range.end);
  });
  const SourceFile &file = *sketch->grammar.file;
  Rendering rendering{{}, std::vector<std::vector<Range>>(places.size())};
  Renderer renderer(form, sketch->isCxx, rendering);
  size_t position = 0;
  for (const unsigned number : order) {
    const Place &place = places[number];
    if (place.versions.size() == 1 || place.range.begin < position)
      continue;
    rendering.text += file.slice({position, place.range.begin});
    renderer.addPlace(number, place);
    position = place.range.end;
  }
  rendering.text += file.slice({position, file.text.size()});
  return rendering;
}

} // namespace yf
