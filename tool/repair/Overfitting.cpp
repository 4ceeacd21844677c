
#include "repair/Overfitting.h"

#include "components/Formats.h"
#include "judge/Loss.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::repair {
namespace {

/// Zero, and the widths of types, are not chosen to suit the examples.
bool isFree(const std::string &number) { return number != "0" && number != "32" && number != "64"; }

/// "4.50" is two choices. Those that a string of the present code has are none.
void addDigitGroups(llvm::StringRef numeral, const Tree &present, std::set<std::string> &numbers) {
  if (anyPart(present, [&](const Tree &part) {
        return llvm::StringRef(part.form->bytes).contains(numeral);
      }))
    return;
  for (; !numeral.empty(); numeral = numeral.split('.').second)
    numbers.insert(numeral.split('.').first.str());
}

bool isNewText(const Tree &part) { return part.kind() == Template::Kind::Text && !part.origin; }

/// As join("(", $2, ")"), whose strings are one choice, as a format would be.
bool framesValue(const Tree &call) {
  return llvm::count_if(call.children, [](const TreePtr &part) { return isNewText(*part); }) > 1 &&
         llvm::any_of(call.children, [](const TreePtr &part) { return part->form->isValue(); });
}

/// Adds the numbers and strings that the present code lacks. A number with only another sign is no
/// free choice, and neither are the words of a check's message.
void addNewLiterals(const Tree &present, const Tree &tree, std::set<std::string> &literals) {
  const auto sizeOf = [](const Tree &number) {
    return llvm::StringRef(number.form->name).ltrim('-').str();
  };
  std::multiset<std::string> old;
  forEachPart(present, [&](const Tree &part) {
    if (part.kind() == Template::Kind::Number)
      old.insert(sizeOf(part));
  });
  std::set<const Tree *> framing;
  forEachPart(tree, [&](const Tree &part) {
    if (framesValue(part)) {
      literals.insert("frame " + std::to_string(part.hash));
      for (const TreePtr &argument : part.children)
        framing.insert(argument.get());
    }
    if (isNewText(part) && !framing.count(&part)) {
      const size_t before = literals.size();
      for (const std::string_view piece : components::textAroundConversions(part.form->bytes))
        for (const std::string_view token : judge::tokensOfOutput(piece))
          if (isDigit(token[0]))
            addDigitGroups(token, present, literals);
      if (literals.size() == before && countParts(tree, Template::Kind::If) == 0)
        literals.insert(part.form->bytes);
    }
    if (part.kind() != Template::Kind::Number)
      return;
    if (const auto found = old.find(sizeOf(part)); found != old.end())
      old.erase(found);
    else if (isFree(part.form->name))
      literals.insert(part.form->name);
  });
}

} // namespace

bool overfits(const Sketch &sketch, const Completion &terms, size_t failing) {
  std::set<std::string> written;
  size_t numbers = 0;
  for (unsigned hole = 0; hole < terms.size(); ++hole)
    if (terms[hole]) {
      addNewLiterals(*sketch.holes[hole].present, *terms[hole]->tree, written);
      forEachPart(*terms[hole], [&](const Term &part) { numbers += part.isConstant(); });
    }
  return numbers + written.size() >= std::max<size_t>(failing, 2);
}

bool overfits(const Tree &present, const Tree &edited, size_t failing) {
  std::set<std::string> written;
  addNewLiterals(present, edited, written);
  return written.size() >= std::max<size_t>(failing, 2);
}

} // namespace yf::repair
