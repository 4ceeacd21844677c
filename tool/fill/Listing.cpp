#include "fill/Listing.h"

#include "code/Print.h"

namespace yf::fill {
namespace {

std::string nameOf(size_t step) { return "t" + std::to_string(step + 1); }

Code codeOf(const numbers::Source &source) {
  if (source.step)
    return {nameOf(*source.step)};
  return source.type ? printTerm(*makeConstant(source.type, {source.constant}), {}) : Code{"?"};
}

std::string describeArguments(const Hole &hole, const std::vector<numbers::Source> &inputs) {
  std::string text;
  for (unsigned parameter = 0; parameter < hole.parameters.size(); ++parameter) {
    std::string fields;
    for (size_t i = hole.parameters.size(); i < inputs.size(); ++i)
      if (hole.inputs[i].parameter == parameter && inputs[i].type)
        fields +=
            (fields.empty() ? "" : ", ") + hole.inputs[i].path + " = " + codeOf(inputs[i]).text;
    if (hole.parameters[parameter].role == analysis::Parameter::Role::Argument ||
        inputs[parameter].type)
      text += (text.empty() ? "" : ", ") +
              (fields.empty() ? codeOf(inputs[parameter]).text : "{" + fields + "}");
  }
  return "??" + hole.name + "(" + text + ")";
}

std::vector<numbers::Source> sourcesOf(const Hole &hole,
                                       const std::vector<std::optional<Word>> &numbers) {
  std::vector<numbers::Source> sources;
  for (const std::optional<Word> &number : numbers) {
    const Type *type = hole.inputs[sources.size()].type;
    sources.push_back(
        {std::nullopt, number.value_or(0), number && type->isNumber() ? type : nullptr});
  }
  return sources;
}

} // namespace

Listing::Listing(search::SearchTools &tools, const judge::Cases &cases)
    : unknowns{Completion(tools.context.sketch.holes.size())}, models(cases.size()),
      sketch(tools.context.sketch) {
  judge::HoleSet reached;
  for (const judge::Case *subject : cases)
    reached.insert(subject->holes.begin(), subject->holes.end());
  for (unsigned hole : reached)
    if (std::optional<numbers::Shape> shape = tools.shapes.plain(hole, cases))
      unknowns.add(hole, *shape);
  tools.context.job.forEach(cases.size(), [&](size_t i) {
    models[i] = std::make_unique<numbers::Model>(tools.context, unknowns, *cases[i], settings);
  });
}

std::string Listing::describeCall(unsigned slot, const std::vector<numbers::Source> &inputs) const {
  return describeArguments(unknowns.slots[slot]->hole, inputs) + unknowns.slots[slot]->field;
}

std::string Listing::describeCall(unsigned slot, const std::vector<Word> &inputs) const {
  return describeCall(slot, sourcesOf(unknowns.slots[slot]->hole, {inputs.begin(), inputs.end()}));
}

std::string Listing::describe(const numbers::LiftedPath &path) const {
  std::string text;
  for (size_t i = 0; i < path.steps.size(); ++i) {
    const numbers::Step &step = path.steps[i];
    PrintStyle style;
    for (const numbers::Source &input : step.inputs)
      style.inputs.push_back(codeOf(input));
    text +=
        "  " + nameOf(i) + " = " +
        (step.slot ? describeCall(*step.slot, step.inputs) : printTerm(*step.known, style).text);
    if (step.decision)
      text += "; on the path where it is " + codeOf({std::nullopt, *step.decision, step.type}).text;
    text += '\n';
  }
  return text + "  " + path.outcome + '\n';
}

std::string Listing::describe(const numbers::Model &model) const {
  const judge::Case &subject = model.subject;
  std::string place = subject.example.where.brief();
  std::string text =
      place + (place.empty() ? "" : ": ") + yf::describe(subject.example.input) + '\n';
  bool isNumeric =
      llvm::all_of(subject.holes, [&](unsigned hole) { return unknowns.holes.count(hole); });
  if (isNumeric && model.isLifted()) {
    text += describe(model.firstPath());
  } else {
    for (const run::RecordedCall &call : subject.traced.calls) {
      const Hole &hole = sketch.holes[call.hole];
      text += "  " + describeArguments(hole, sourcesOf(hole, call.numbers)) + '\n';
    }
    text += "  goes on in code that only a run can follow\n";
  }
  return text + "  expected " +
         (subject.example.expectsError ? "an error"
                                       : quote(normalizeOutput(subject.example.output, false))) +
         '\n';
}

} // namespace yf::fill
