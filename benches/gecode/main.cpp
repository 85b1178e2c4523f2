// Runs a model in Gecode, by the protocol of ../support/protocol.rs.
//
//   gecode MODEL SECONDS GLOBAL ARITHMETIC VARIABLE VALUE COPY_DISTANCE   times one setting
//   gecode MODEL tune                                                     prints the fastest setting
#include "model.hpp"

#include <gecode/search.hh>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <iterator>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>

namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

struct Workload {
  Post post;
  std::vector<std::vector<int>> instances;
};

struct Run {
  long answer = 0;
  unsigned long nodes = 0;
  double seconds = 0;
};

class Deadline : public Gecode::Search::Stop {
public:
  explicit Deadline(double seconds) : seconds(seconds) {}
  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options&) override {
    return statistics.node % 16 == 0 && seconds_since(start) > seconds;
  }

private:
  Clock::time_point start = Clock::now();
  double seconds;
};

// Adds the count or the optimum to `run`. False if the search was cut short.
template <template <class> class Engine>
bool search(Model* root, const Gecode::Search::Options& options, Run& run) {
  Engine<Model> engine(root, options);
  long answer = 0;
  while (const std::unique_ptr<Model> solution{engine.next()}) {
    answer = solution->optimizes() ? solution->objective.val() : answer + 1;
    if (solution->goal == Goal::FIRST) break;
  }
  run.answer += answer;
  run.nodes += engine.statistics().node;
  return !engine.stopped();
}

// Builds and solves every instance once.
std::optional<Run> solve(const Workload& workload, const Setting& setting, Deadline* deadline = nullptr) {
  const auto start = Clock::now();
  Gecode::Search::Options options;
  options.c_d = setting.copy_distance;
  options.stop = deadline;
  options.clone = false;  // The engine takes the root, which saves a copy.
  Run run;
  for (const auto& instance : workload.instances) {
    Data data(instance);
    Model* root = new Model(setting);
    workload.post(*root, data);
    if (!(root->optimizes() ? search<Gecode::BAB> : search<Gecode::DFS>)(root, options, run)) return std::nullopt;
  }
  run.seconds = seconds_since(start);
  return run;
}

// The median of as many runs as start within `seconds`, and of at least one.
Run measure(const Workload& workload, const Setting& setting, double seconds) {
  std::vector<Run> runs;
  const auto start = Clock::now();
  do runs.push_back(*solve(workload, setting));
  while (seconds_since(start) < seconds);
  std::sort(runs.begin(), runs.end(), [](const Run& a, const Run& b) { return a.seconds < b.seconds; });
  return runs[runs.size() / 2];
}

// Every combination of levels and branchings that can matter to this model.
std::vector<Setting> candidates(const Workload& workload) {
  Setting s;
  Model probe(s);
  Data data(workload.instances.at(0));
  workload.post(probe, data);
  const std::size_t values = probe.booleans.size() > 0 ? 2 : Setting::values.size();
  std::vector<Setting> all;
  for (s.value = 0; s.value < values; s.value++)
    for (s.variable = 0; s.variable < Setting::variables.size(); s.variable++)
      for (s.arithmetic = 0; s.arithmetic < (probe.uses_arithmetic ? Setting::arithmetics.size() : 1); s.arithmetic++)
        for (s.global = 0; s.global < (probe.uses_global ? Setting::globals.size() : 1); s.global++) all.push_back(s);
  return all;
}

// The `keep` fastest settings. A run is cut short once it is well behind the leader.
std::vector<Setting> fastest(const Workload& workload, const std::vector<Setting>& settings, std::size_t keep) {
  constexpr double FIRST_LIMIT = 1.5, MARGIN = 1.3, SHORTEST_SAMPLE = 0.01;
  double best = FIRST_LIMIT;
  std::vector<std::pair<double, Setting>> ranking;
  for (const Setting& setting : settings) {
    Deadline deadline(std::max(best * MARGIN, SHORTEST_SAMPLE));
    std::optional<Run> run = solve(workload, setting, &deadline);
    if (!run) continue;
    if (run->seconds < SHORTEST_SAMPLE) run = measure(workload, setting, SHORTEST_SAMPLE);
    best = std::min(best, run->seconds);
    ranking.emplace_back(run->seconds, setting);
  }
  if (ranking.empty()) throw std::runtime_error("no setting finishes in time");
  std::sort(ranking.begin(), ranking.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<Setting> kept;
  for (std::size_t i = 0; i < std::min(keep, ranking.size()); i++) kept.push_back(ranking[i].second);
  return kept;
}

// Sweeps levels and branchings, then copy distances for the leaders, then races the finalists against noise.
Setting tune(const Workload& workload) {
  std::vector<Setting> distances, heats;
  for (Setting setting : fastest(workload, candidates(workload), 3))
    for (const unsigned distance : {1, 2, 4, 8, 16, 64}) {
      setting.copy_distance = distance;
      distances.push_back(setting);
    }
  const std::vector<Setting> finalists = fastest(workload, distances, 4);
  for (int heat = 0; heat < 3; heat++) heats.insert(heats.end(), finalists.begin(), finalists.end());
  return fastest(workload, heats, 1).front();
}

std::size_t choice(const std::vector<std::string>& names, const std::string& name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw std::runtime_error("unknown setting `" + name + "`");
  return found - names.begin();
}

Workload read_workload(const std::string& model) {
  if (models().count(model) == 0) throw std::runtime_error("unknown model `" + model + "`");
  Workload workload{models()[model], {}};
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream numbers(line);
    workload.instances.emplace_back(std::istream_iterator<int>(numbers), std::istream_iterator<int>());
  }
  return workload;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> args(argv + 1, argv + argc);
  if (args.size() == 2 && args[1] == "tune") {
    const Setting s = tune(read_workload(args[0]));
    std::cout << Setting::globals[s.global] << ' ' << Setting::arithmetics[s.arithmetic] << ' '
              << Setting::variables[s.variable] << ' ' << Setting::values[s.value] << ' ' << s.copy_distance << '\n';
  } else if (args.size() == 7) {
    const Setting setting{choice(Setting::globals, args[2]), choice(Setting::arithmetics, args[3]),
                          choice(Setting::variables, args[4]), choice(Setting::values, args[5]),
                          static_cast<unsigned>(std::stoul(args[6]))};
    const Run run = measure(read_workload(args[0]), setting, std::stod(args[1]));
    std::cout << run.answer << ' ' << run.nodes << ' ' << run.seconds << '\n';
  } else {
    throw std::runtime_error("expected `MODEL tune` or `MODEL SECONDS GLOBAL ARITHMETIC VARIABLE VALUE COPY_DISTANCE`");
  }
} catch (const std::exception& error) {
  std::cerr << "gecode: " << error.what() << '\n';
  return 1;
}
