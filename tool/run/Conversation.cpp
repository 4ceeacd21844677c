#include "run/Conversation.h"

#include "run/Operands.h"

namespace yf::run {
namespace {

std::string bytesOf(Word word) { return {reinterpret_cast<const char *>(&word), sizeof word}; }

Word wordAt(std::string_view bytes, size_t offset) {
  Word word = 0;
  if (offset < bytes.size())
    bytes.copy(reinterpret_cast<char *>(&word), sizeof word, offset);
  return word;
}

/// The bytes of its owner that a field lies in.
Range spanOf(const Field &field) {
  const size_t bits = field.bitWidth ? field.bitWidth : field.type->size * 8;
  return {field.bitOffset / 8, (field.bitOffset + bits + 7) / 8};
}

} // namespace

/// The parser, paused in a hole.
class Conversation::Visit : public HoleCall {
public:
  explicit Visit(Conversation &conversation)
      : owner(conversation), connection(owner.connection), isCxx(owner.sketch.isCxx),
        frame(connection.frame()) {
    hole = connection.id();
    takeParameters();
  }

  std::optional<Value> input(unsigned index) override {
    const analysis::HoleInput &input = site().inputs[index];
    const Word address = addressOf(input);
    if (!address || !connection.isOpen())
      return std::nullopt;
    const Field field = fieldOf(input);
    const Range span = spanOf(field);
    const std::string &memory = memoryOf(input, span.end);
    if (memory.size() < span.end || input.type->kind == Type::Kind::String)
      return std::nullopt;
    if (input.type->kind == Type::Kind::Object)
      return Value{address + span.begin};
    Value value = readField(memory, field);
    if (input.type->kind == Type::Kind::Struct)
      value.word = address + span.begin;
    const bool isWild = input.type->kind == Type::Kind::CString && value.word &&
                        connection.read(value.word, 1).empty();
    return isWild ? std::nullopt : std::optional(value);
  }

  bool run(const Term &compiled, const std::vector<Value> &numbers) override {
    const Selection selection = owner.repertoire.select(hole, *compiled.tree);
    version = selection.number;
    connection.placeSteps(hole, selection.steps);
    for (size_t i = 0; i < numbers.size(); ++i)
      operands.push_back(operand(numbers[i], compiled.operands[i]->type));
    return version != 0;
  }

  bool assign(unsigned index, const Value &value) override {
    const analysis::HoleInput &input = site().inputs[index];
    const Field field = fieldOf(input);
    const Range span = spanOf(field);
    const Word address = addressOf(input);
    std::string memory = address ? memoryOf(input, span.end) : "";
    if (!address || memory.size() < span.end)
      return false;
    std::string bytes = operand(value, input.type);
    if (field.bitWidth) {
      writeField(memory, field, value);
      bytes = memory.substr(span.begin, span.size());
    }
    return connection.write(address + span.begin, bytes) &&
           perform(writeBackOperation(input.parameter));
  }

  void finish(const Value &result) {
    if (!site().isStatement() && !version)
      operands.push_back(operand(result, site().result));
    connection.send(YF_RETURN, version, connection.placeOperands(operands));
  }

private:
  /// A parameter as of the last pause, and as much of what it points to as has been asked for.
  struct Slot {
    Word address = 0;
    std::string bytes, pointee;
  };

  const Hole &site() const { return owner.sketch.holes[hole]; }

  void takeParameters() {
    const std::string data = connection.data();
    size_t offset = 0;
    slots.clear();
    for (const analysis::Parameter &parameter : site().parameters) {
      const size_t size = eagerSize(parameter.type, isCxx);
      slots.push_back(
          {wordAt(data, offset), data.substr(std::min(offset + sizeof(Word), data.size()), size)});
      offset += sizeof(Word) + size;
    }
    if (offset != data.size())
      connection.hangUp();
  }

  static Field fieldOf(const analysis::HoleInput &input) {
    return input.path.empty() ? Field{{}, input.type} : input.field;
  }

  /// Of the parameter or the pointee that holds the input.
  Word addressOf(const analysis::HoleInput &input) const {
    const Slot &slot = slots[input.parameter];
    return input.isIndirect ? wordAt(slot.bytes, 0) : slot.address;
  }

  /// At least `size` bytes from there on, if they can be read.
  const std::string &memoryOf(const analysis::HoleInput &input, size_t size) {
    Slot &slot = slots[input.parameter];
    const Type *type = site().parameters[input.parameter].type;
    std::string &memory = input.isIndirect ? slot.pointee : slot.bytes;
    if (memory.size() < size)
      memory = connection.read(addressOf(input),
                               std::max(size, type->pointee ? type->pointee->size : 0));
    return memory;
  }

  /// The bytes that operandCode() reads.
  std::string operand(const Value &value, const Type *type) {
    if (type->kind == Type::Kind::String)
      return value.bytes;
    if (value.isLiteral)
      return bytesOf(connection.placeConstant(value.bytes));
    if (!travelsAsBytes(type, isCxx))
      return bytesOf(value.word);
    std::string bytes = type->kind == Type::Kind::Object ? connection.read(value.word, type->size)
                                                         : encode(value, type);
    bytes.resize(type->size);
    return bytes;
  }

  bool perform(unsigned operation) {
    connection.send(YF_PERFORM, operation, connection.placeOperands({}));
    if (!owner.serve(frame))
      return false;
    takeParameters();
    return true;
  }

  Conversation &owner;
  Connection &connection;
  bool isCxx;
  Word frame;
  std::vector<Slot> slots;
  unsigned version = 0; ///< That is to run, on these operands.
  std::vector<std::string> operands;
};

bool Conversation::serve(std::optional<Word> frame) {
  while (const auto kind = connection.receive()) {
    if (kind == unsigned(YF_RESUMED) && connection.frame() == frame)
      return true;
    if (--pausesLeft > 0 && kind == unsigned(YF_AT_WATCHED) && connection.id() < watched.size())
      serveWatched();
    else if (pausesLeft > 0 && kind == unsigned(YF_AT_HOLE) &&
             connection.id() < sketch.holes.size())
      serveHole();
    else
      connection.hangUp();
  }
  return false;
}

void Conversation::serveHole() {
  Visit visit(*this);
  if (!connection.isOpen())
    return;
  const std::optional<Value> result = responder.answer(visit);
  result ? visit.finish(*result) : connection.hangUp();
}

void Conversation::serveWatched() {
  const unsigned index = connection.id();
  const std::string data = connection.data();
  std::vector<Word> inputs(watched[index].inputs.size());
  for (size_t i = 0; i < inputs.size(); ++i)
    inputs[i] = wordAt(data, i * sizeof(Word));
  const std::optional<Word> value = responder.override(index, inputs);
  connection.send(value ? YF_RETURN : YF_PROCEED, 0, value.value_or(0));
}

} // namespace yf::run
