// The space that every model fills in, and the settings that tuning chooses among.
#pragma once

#include <gecode/int.hh>
#include <gecode/minimodel.hh>

#include <functional>
#include <map>
#include <string>
#include <vector>

// The integers that describe one instance, read from the front.
class Data {
public:
  explicit Data(const std::vector<int>& values) : values(values) {}
  bool empty() const { return at == values.size(); }
  int next() { return values.at(at++); }
  Gecode::IntArgs next(int count) {
    Gecode::IntArgs taken(count);
    for (int& value : taken) value = next();
    return taken;
  }

private:
  const std::vector<int>& values;
  std::size_t at = 0;
};

// Each choice is an index into its list of names. The first name is where tuning starts.
struct Setting {
  enum Global { VAL, BND, DOM };
  enum Variable { AFC_SIZE, SIZE, INPUT, AFC_DECAY_SIZE, ACTION_SIZE, CHB_SIZE, DEGREE_SIZE, SMALLEST };
  enum Value { MIN, MAX, SPLIT, MEDIAN };
  static inline const std::vector<std::string> globals{"val", "bnd", "dom"};
  static inline const std::vector<std::string> arithmetics{"bnd", "dom"};
  static inline const std::vector<std::string> variables{"afc/size",    "size",     "input",       "afc-decay/size",
                                                         "action/size", "chb/size", "degree/size", "smallest"};
  static inline const std::vector<std::string> values{"min", "max", "split", "median"};

  std::size_t global = 0, arithmetic = 0, variable = 0, value = 0;
  unsigned copy_distance = 8;
};

enum class Goal { COUNT, FIRST, MINIMIZE, MAXIMIZE };

class Model : public Gecode::Space {
public:
  const Setting& setting;
  Goal goal = Goal::COUNT;
  Gecode::IntVar objective;
  // The variables that a caller would read a solution from, so every copy has to carry them.
  Gecode::IntVarArray integers;
  Gecode::BoolVarArray booleans;
  // Tuning skips the levels that a model never asks for.
  bool uses_global = false, uses_arithmetic = false;

  explicit Model(const Setting& setting) : setting(setting) {}

  Model(Model& other) : Space(other), setting(other.setting), goal(other.goal) {
    if (optimizes()) objective.update(*this, other.objective);
    integers.update(*this, other.integers);
    booleans.update(*this, other.booleans);
  }

  Space* copy() override { return new Model(*this); }

  void constrain(const Space& best) override {
    rel(*this, objective, goal == Goal::MINIMIZE ? Gecode::IRT_LE : Gecode::IRT_GR,
        static_cast<const Model&>(best).objective.val());
  }

  bool optimizes() const { return goal == Goal::MINIMIZE || goal == Goal::MAXIMIZE; }

  void optimize(Goal direction, Gecode::IntVar value) {
    goal = direction;
    objective = value;
  }

  // The level for `distinct` and `circuit`.
  Gecode::IntPropLevel global() {
    using namespace Gecode;
    uses_global = true;
    return setting.global == Setting::VAL ? IPL_VAL : setting.global == Setting::BND ? IPL_BND : IPL_DOM;
  }

  // The same three steps for `unary` and `cumulative`: time-tabling, edge-finding, or both.
  Gecode::IntPropLevel scheduling() {
    using namespace Gecode;
    const IntPropLevel step = global();
    return step == IPL_VAL ? IPL_BASIC : step == IPL_BND ? IPL_ADVANCED : IPL_BASIC_ADVANCED;
  }

  Gecode::IntPropLevel arithmetic() {
    uses_arithmetic = true;
    return setting.arithmetic == 0 ? Gecode::IPL_BND : Gecode::IPL_DOM;
  }

  void decide(const Gecode::IntVarArgs& x) {
    using namespace Gecode;
    integers = IntVarArray(*this, x);
    const IntValBranch values[] = {INT_VAL_MIN(), INT_VAL_MAX(), INT_VAL_SPLIT_MIN(), INT_VAL_MED()};
    branch(*this, x, integer_order(), values[setting.value]);
  }

  // `room` takes the place of the domain size, which says nothing about a Boolean.
  void decide(const Gecode::BoolVarArgs& x, std::function<double(const Model&, int)> room = nullptr) {
    using namespace Gecode;
    booleans = BoolVarArray(*this, x);
    branch(*this, x, boolean_order(room), setting.value == Setting::MAX ? BOOL_VAL_MAX() : BOOL_VAL_MIN());
  }

private:
  static constexpr double DECAY = 0.99;

  Gecode::IntVarBranch integer_order() const {
    using namespace Gecode;
    switch (setting.variable) {
      case Setting::AFC_SIZE: return INT_VAR_AFC_SIZE_MAX();
      case Setting::SIZE: return INT_VAR_SIZE_MIN();
      case Setting::AFC_DECAY_SIZE: return INT_VAR_AFC_SIZE_MAX(DECAY);
      case Setting::ACTION_SIZE: return INT_VAR_ACTION_SIZE_MAX(DECAY);
      case Setting::CHB_SIZE: return INT_VAR_CHB_SIZE_MAX();
      case Setting::DEGREE_SIZE: return INT_VAR_DEGREE_SIZE_MAX();
      case Setting::SMALLEST: return INT_VAR_MIN_MIN();
      default: return INT_VAR_NONE();
    }
  }

  Gecode::BoolVarBranch boolean_order(std::function<double(const Model&, int)> room) const {
    using namespace Gecode;
    if (room && (setting.variable == Setting::AFC_SIZE || setting.variable == Setting::SIZE)) {
      const bool weighted = setting.variable == Setting::AFC_SIZE;
      return BOOL_VAR_MERIT_MAX([=](const Space& home, BoolVar x, int i) {
        return (weighted ? x.afc() : 1.0) / room(static_cast<const Model&>(home), i);
      });
    }
    switch (setting.variable) {
      case Setting::AFC_SIZE: return BOOL_VAR_AFC_MAX();
      case Setting::AFC_DECAY_SIZE: return BOOL_VAR_AFC_MAX(DECAY);
      case Setting::ACTION_SIZE: return BOOL_VAR_ACTION_MAX(DECAY);
      case Setting::CHB_SIZE: return BOOL_VAR_CHB_MAX();
      case Setting::DEGREE_SIZE: return BOOL_VAR_DEGREE_MAX();
      default: return BOOL_VAR_NONE();
    }
  }
};

using Post = void (*)(Model&, Data&);

inline std::map<std::string, Post>& models() {
  static std::map<std::string, Post> by_name;
  return by_name;
}

// Defines a model and files it under its name.
#define MODEL(name)                                                            \
  static void post_##name(Model&, Data&);                                      \
  static const bool filed_##name = models().emplace(#name, post_##name).second; \
  static void post_##name(Model& m, [[maybe_unused]] Data& data)
