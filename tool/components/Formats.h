// Formats in the manner of printf, and the calls that take them.
#pragma once

#include "components/TemplateStore.h"

namespace yf::components {

/// The letter for the conversions that take this type: 'd', 'l', 'g', 's', or 'p' for all else.
char classOf(const Type *type);
/// The class of each conversion.
std::string signatureOf(std::string_view format);

/// The format with a gap in the place of each run of literal text, and between conversions.
std::string withGaps(std::string_view format);
std::vector<std::string_view> textAroundConversions(std::string_view format);
/// The plainest format with gaps that has this signature.
std::string gappedFormatFor(std::string_view signature);
/// The format's conversions for integers other than "%d" and "%ld". Reals have no usual one.
std::vector<std::string_view> unusualConversionsOf(std::string_view format);
/// The format with one conversion changed for another that takes the same argument.
std::vector<std::string> withOtherConversions(const std::string &format);

/// The number of blanks if it takes no format.
size_t positionOfFormat(const Template &form);
inline bool hasFormat(const Template &form) { return positionOfFormat(form) < form.blanks.size(); }
/// The call with a format at that position, and then one blank for each class of the signature.
Template formattedCall(const Sketch &sketch, const Template &call, size_t position,
                       const std::string &signature);
/// The same, for a call that an action makes with this format and arguments of these types.
Template formattedLike(const Sketch &sketch, const Template &call, size_t position,
                       std::string_view format, const std::vector<const Type *> &arguments);

} // namespace yf::components
