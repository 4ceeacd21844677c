#include "prior/StoreEdits.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

class StoreEditor {
public:
  using Kind = Template::Kind;
  using TemplateStore = components::TemplateStore;

  StoreEditor(Siblings &siblings, const TreePtr &action)
      : siblings(siblings), catalog(siblings.model.catalog), store(catalog.store), action(action) {
    for (size_t i = 0; i < siblings.site.values.size(); ++i)
      if (const Template &value = *siblings.site.values[i];
          value.kind == Kind::Value && (siblings.readable >> i & 1))
        values.push_back(makeTree(value));
  }

  StoreEdits edits() {
    return {withFieldStores(),    withElementStores(), withRefills(),   withBranches(),
            withDivertedStores(), withCounts(false),   withCounts(true)};
  }

private:
  bool fits(const Tree &tree, const Blank &blank) const {
    return catalog.fit(*tree.form, blank) == components::Fit::Exact;
  }
  TreePtr block(Trees statements) { return makeTree(store.block(), std::move(statements)); }
  TreePtr assign(const TreePtr &target, const TreePtr &source, const char *sign = "=") {
    return makeTree(store.add(TemplateStore::assignment(sign, voidType())), {target, source});
  }

  /// Those that are numbers or pointers.
  Trees fieldsOf(const TreePtr &object) {
    Trees fields;
    for (const Template *form : store.all())
      if (form->kind == Kind::Field && form->isPortable &&
          (form->type->isNumber() || form->type->isPointer()) && siblings.isAvailable(*form) &&
          catalog.fit(*object->form, form->blanks[0]) != components::Fit::None &&
          llvm::none_of(fields,
                        [&](const TreePtr &known) { return known->form->label == form->label; }))
        fields.push_back(makeTree(*form, {object}));
    return fields;
  }

  /// The $$ or the local that the statement sets.
  static TreePtr objectSetBy(const Tree &statement) {
    if (statement.kind() == Kind::Declaration && statement.form->declared.size() == 1)
      return makeTree(*statement.form->declared[0]);
    const bool setsResult =
        statement.form->name == "=" && statement.children[0]->kind() == Kind::Result;
    return setsResult ? makeTree(*statement.children[0]->form) : nullptr;
  }

  /// After an object is set, one of its fields takes in a value, or gets the same field of one,
  /// or 1.
  Trees withFieldStores() {
    Trees versions;
    for (size_t i = 0; i < action->children.size(); ++i) {
      const TreePtr object = objectSetBy(*action->children[i]);
      for (const TreePtr &field : object ? fieldsOf(object) : Trees()) {
        Trees sources;
        for (const TreePtr &value : values) {
          if (fits(*value, {field->form->type, Blank::Role::Source}))
            sources.push_back(value);
          if (catalog.fit(*value->form, field->form->blanks[0]) != components::Fit::None &&
              (action->children[i]->children.empty() ||
               value->hash != action->children[i]->children.back()->hash))
            sources.push_back(makeTree(*field->form, {value}));
        }
        if (field->form->type->isIntegral() && field->form->type->kind != Type::Kind::Enum)
          sources.push_back(store.numberTree(1));
        for (const TreePtr &source : field->form->isPlace ? sources : Trees())
          for (const char *sign : {"=", "+=", "*=", "|="})
            if (sign[0] == '=' ||
                (source->kind() == Kind::Value && field->form->type->kind == Type::Kind::Integer)) {
              versions.push_back(
                  withStatementAt(action, {unsigned(i + 1)}, assign(field, source, sign)));
            }
      }
    }
    return versions;
  }

  /// The variables that the grammar defines or names, and then the fields of each value.
  std::vector<Trees> placesByOwner() {
    std::vector<Trees> places(1);
    for (const Template *form : store.all())
      if (form->kind == Kind::Variable && siblings.isAvailable(*form) &&
          (form->isGrammarsOwn || siblings.usesOf(form->label).count > 0) &&
          store.labelled(form->label)[0] == form)
        places[0].push_back(makeTree(*form));
    for (const TreePtr &value : values)
      places.push_back(fieldsOf(value));
    return places;
  }

  /// Another value is the key, or else a counter beside the array, which is stepped.
  Trees keysFor(const Template &index, const Tree &stored, const Trees &neighbours) {
    Trees keys;
    llvm::copy_if(values, std::back_inserter(keys), [&](const TreePtr &value) {
      return value->hash != stored.hash && fits(*value, index.blanks[1]);
    });
    for (const TreePtr &counter : index.blanks[0].type->isPointer() ? neighbours : Trees())
      if (const Type *type = counter->form->type;
          counter->form->isPlace && type->kind == Type::Kind::Integer && type->size > 1)
        keys.push_back(makeTree(store.add(TemplateStore::assignment("++", type)), {counter}));
    return keys;
  }

  /// As "table[$1] = $3" or "$1->items[$1->count++] = $2". Neither half of the latter shows alone.
  Trees withElementStores() {
    Trees versions;
    for (const Trees &places : placesByOwner())
      for (const TreePtr &container : places)
        for (const Template *index : store.labelled(components::labelOf(Kind::Index, "[]")))
          for (const TreePtr &value : values)
            if (index->isOffered && fits(*container, index->blanks[0]) &&
                fits(*value, {index->type, Blank::Role::Source}) &&
                countLabel(*action, value->form->label) == 0)
              for (const TreePtr &key : keysFor(*index, *value, places))
                versions.push_back(withStatementAt(
                    action, {0}, assign(makeTree(*index, {container, key}), value)));
    return versions;
  }

  Trees withRefills() {
    Trees versions;
    for (TreePath path : pathsOfParts(*action)) {
      const Tree &release = *partAt(action, path);
      if (!release.form->frees || release.children.empty() ||
          components::blankAt(action, path).role != Blank::Role::Statement)
        continue;
      const TreePtr &place = release.children.back();
      if (!place->form->isPlace ||
          (place->kind() != Kind::Field && place->kind() != Kind::Variable))
        continue;
      ++path.back();
      for (const TreePtr &value : values)
        if (fits(*value, {place->form->type, Blank::Role::Source}))
          versions.push_back(withStatementAt(action, path, assign(place, value)));
    }
    return versions;
  }

  /// Where $$ is made from a value, that value is passed on as it is if it or a field of it is set,
  /// or is not.
  Trees withBranches() {
    Trees versions;
    const Template &choice = store.add(TemplateStore::conditional(true));
    for (unsigned i = 0; i < action->children.size(); ++i) {
      const TreePtr &made = action->children[i], result = objectSetBy(*made);
      if (!result || result->kind() != Kind::Result || made->children[1]->children.empty())
        continue;
      for (const TreePtr &value : values) {
        if (!fits(*value, {result->form->type, Blank::Role::Source}))
          continue;
        Trees tests = fieldsOf(value);
        llvm::copy_if(values, std::back_inserter(tests),
                      [](const TreePtr &each) { return each->form->type->isPointer(); });
        const TreePtr kept = block({assign(result, value)}), remade = block({made});
        for (const TreePtr &test : tests)
          for (const bool keepsIfSet : {true, false})
            versions.push_back(withPartAt(
                action, {i},
                makeTree(choice, {test, keepsIfSet ? kept : remade, keepsIfSet ? remade : kept})));
      }
    }
    return versions;
  }

  /// In each block, before the first statement that names the variable.
  void addPlacesBeforeReaders(uint64_t variable, TreePath path, std::vector<TreePath> &places) {
    const Tree &part = *partAt(action, path);
    bool isFirst = part.kind() == Kind::Block;
    path.push_back(0);
    for (; path.back() < part.children.size(); ++path.back())
      if (countLabel(*part.children[path.back()], variable) > 0) {
        if (std::exchange(isFirst, false))
          places.push_back(path);
        addPlacesBeforeReaders(variable, path, places);
      }
  }

  /// The action changes an integer variable that actions name, at its end or before it reads it.
  Trees withCounts(bool isEverChanged) {
    std::map<uint64_t, std::pair<const Template *, bool>> variables;
    for (const Precedent &use : siblings.model.precedents.all)
      if (const Template &form = use.form();
          form.kind == Kind::Variable && form.isPlace && form.type->kind == Type::Kind::Integer) {
        bool &isChanged = variables.try_emplace(form.label, &form, false).first->second.second;
        isChanged |= use.parent->form().kind == Kind::Assignment && use.index == 0;
      }
    Trees versions;
    for (const auto &[label, variable] : variables) {
      const TreePtr target = makeTree(*variable.first);
      Trees changes;
      for (const char *sign : {"++", "--"})
        changes.push_back(
            makeTree(store.add(TemplateStore::assignment(sign, voidType())), {target}));
      changes.push_back(assign(target, store.numberTree(isEverChanged ? 0 : 1)));
      std::vector<TreePath> places = {{unsigned(action->children.size())}};
      addPlacesBeforeReaders(label, {}, places);
      for (const TreePtr &change : variable.second == isEverChanged ? changes : Trees())
        for (const TreePath &place : places)
          versions.push_back(withStatementAt(action, place, change));
    }
    return versions;
  }

  /// The other values, and their fields, that may be null.
  Trees pointersBeside(const Tree &stored) {
    Trees pointers;
    for (const TreePtr &value : values)
      if (value->hash != stored.hash) {
        pointers.push_back(value);
        llvm::append_range(pointers, fieldsOf(value));
      }
    llvm::erase_if(pointers,
                   [](auto &each) { return each->form->type->kind != Type::Kind::Pointer; });
    return pointers;
  }

  /// The pointer to the end of a list moves on to what `made` stores.
  TreePtr withStep(const Tree &body, const Tree &pointer, const Tree &made) {
    const Tree &start = *made.children[0];
    if (pointer.kind() != Kind::Field || start.kind() != Kind::Field ||
        start.children[0]->form->type != pointer.children[0]->form->type ||
        !fits(*made.children[1], {pointer.form->type, Blank::Role::Source}))
      return nullptr;
    const TreePtr end = makeTree(*pointer.form, start.children);
    Trees statements = body.children;
    llvm::erase_if(statements, [&](const TreePtr &statement) {
      return statement->form->name == "=" && statement->children[0]->hash == end->hash;
    });
    statements.push_back(assign(end, made.children[1]));
    return block(std::move(statements));
  }

  /// A value that is stored may belong in a field of another, once that other exists.
  Trees withDivertedStores() {
    Trees versions;
    const Template &choice = store.add(TemplateStore::conditional(true));
    for (unsigned i = 0; i < action->children.size(); ++i) {
      const TreePtr &made = action->children[i];
      if (made->form->name != "=" || made->children[1]->kind() != Kind::Value)
        continue;
      const TreePtr &stored = made->children[1];
      Trees statements = action->children;
      // The target may now be left as it was, so later statements take the value itself.
      for (TreePtr &later : llvm::drop_begin(statements, i + 1))
        if (later->form->name == "=" && later->children[1]->hash == made->children[0]->hash)
          later = withPartAt(later, {1}, stored);
      const TreePtr forwarded = block(std::move(statements));
      for (const TreePtr &pointer : pointersBeside(*stored))
        for (const TreePtr &field : fieldsOf(pointer))
          if (field->form->isPlace && fits(*stored, {field->form->type, Blank::Role::Source})) {
            const TreePtr diverted = withPartAt(
                forwarded, {i},
                makeTree(choice, {pointer, block({assign(field, stored)}), block({made})}));
            versions.push_back(diverted);
            if (const TreePtr stepping = withStep(*diverted, *pointer, *made))
              versions.push_back(stepping);
          }
    }
    return versions;
  }

  Siblings &siblings;
  components::Catalog &catalog;
  TemplateStore &store;
  const TreePtr &action;
  Trees values;
};

} // namespace

StoreEdits findStoreEdits(Siblings &siblings, const TreePtr &action) {
  return StoreEditor(siblings, action).edits();
}

} // namespace yf::prior
