#include "search/Tools.h"

namespace yf::search {

std::optional<numbers::Shape> numericShape(SearchTools &tools, unsigned hole,
                                           const judge::Cases &cases) {
  std::optional<numbers::Shape> shape = tools.shapes.plain(hole, cases);
  if (!shape)
    return shape;
  // A DSL may put the numbers into a call, or beside a string.
  if (anyPart(*shape->pattern, [](const Term &part) {
        return part.kind == Term::Kind::Call || (part.operands.empty() && !part.type->isNumber());
      })) {
    shape->pattern = components::compilePattern(tools.code.catalog.store,
                                                tools.context.sketch.holes[hole], shape->pattern);
    const run::Version version{hole, shape->pattern->tree};
    tools.context.program.keep(version);
    tools.code.compile(tools.context.program, {version});
  }
  return shape;
}

} // namespace yf::search
