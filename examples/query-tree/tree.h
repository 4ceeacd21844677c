// The syntax tree of a small query language. Each node prints itself in prefix form.
#pragma once

#include <iostream>
#include <string>
#include <vector>

struct Node {
  virtual ~Node() = default;
  virtual void print() const = 0;
};

struct Column : Node {
  explicit Column(const std::string &name) : name(name) {}
  void print() const override { std::cout << name; }
  std::string name;
};

struct Number : Node {
  explicit Number(int value) : value(value) {}
  void print() const override { std::cout << value; }
  int value;
};

enum Operator { kEqual, kLess, kAnd, kOr };

struct Binary : Node {
  Binary(Operator op, Node *left, Node *right) : op(op), left(left), right(right) {}
  void print() const override {
    static const char *const names[] = {"=", "<", "and", "or"};
    std::cout << '(' << names[op] << ' ';
    left->print();
    std::cout << ' ';
    right->print();
    std::cout << ')';
  }
  Operator op;
  Node *left, *right;
};

struct Negation : Node {
  explicit Negation(Node *operand) : operand(operand) {}
  void print() const override {
    std::cout << "(not ";
    operand->print();
    std::cout << ')';
  }
  Node *operand;
};

using Nodes = std::vector<Node *>;

struct Query {
  explicit Query(const Nodes &columns) : columns(columns) {}
  void print() const {
    std::cout << "select";
    for (const Node *column : columns) {
      std::cout << ' ';
      column->print();
    }
    if (filter) {
      std::cout << " where ";
      filter->print();
    }
    std::cout << '\n';
  }
  Nodes columns;
  Node *filter = nullptr;
};
