// The models of ../compare/models, constraint for constraint. Each module there gives the layout of its data.
#include "model.hpp"

using namespace Gecode;

namespace {

IntVar difference(Model& m, IntVar a, IntVar b) {
  IntVar d(m, a.min() - b.max(), a.max() - b.min());
  linear(m, IntArgs({1, -1, -1}), IntVarArgs({a, b, d}), IRT_EQ, 0, m.arithmetic());
  return d;
}

IntVar gap(Model& m, IntVar a, IntVar b) {
  IntVar d(m, 0, std::max(a.max() - b.min(), b.max() - a.min()));
  abs(m, difference(m, a, b), d, m.arithmetic());
  return d;
}

// Clues come before the constraints, which are then cheaper to post. A zero is a blank.
IntVarArgs clued_latin_square(Model& m, int n, Data& data) {
  IntVarArgs cells(n * n);
  for (IntVar& cell : cells) {
    const int clue = data.next();
    cell = clue == 0 ? IntVar(m, 1, n) : IntVar(m, clue, clue);
  }
  for (int i = 0; i < n; i++) {
    distinct(m, cells.slice(i * n, 1, n), m.global());
    distinct(m, cells.slice(i, n, n), m.global());
  }
  return cells;
}

}  // namespace

MODEL(queens) {
  const int n = data.next();
  IntVarArgs q(m, n, 0, n - 1);
  distinct(m, q, m.global());
  distinct(m, IntArgs::create(n, 0, 1), q, m.global());
  distinct(m, IntArgs::create(n, 0, -1), q, m.global());
  m.decide(q);
}

MODEL(queens_first) {
  post_queens(m, data);
  m.goal = Goal::FIRST;
}

// Gecode gets `abs_diff` as two disequalities, which is far cheaper for it than `abs`.
MODEL(queens_pairwise) {
  const int n = data.next();
  IntVarArgs q(m, n, 0, n - 1);
  for (int i = 0; i < n; i++)
    for (int j = i + 1; j < n; j++) {
      rel(m, q[i], IRT_NQ, q[j]);
      for (const int offset : {j - i, i - j}) linear(m, IntArgs({1, -1}), IntVarArgs({q[i], q[j]}), IRT_NQ, offset);
    }
  m.decide(q);
}

MODEL(sudoku) {
  IntVarArgs cells = clued_latin_square(m, 9, data);
  Matrix<IntVarArgs> grid(cells, 9, 9);
  for (int i = 0; i < 9; i += 3)
    for (int j = 0; j < 9; j += 3) distinct(m, grid.slice(i, i + 3, j, j + 3), m.global());
  m.decide(cells);
}

MODEL(send_more_money) {
  IntVarArgs letters(m, 8, 0, 9);  // S E N D M O R Y
  rel(m, letters[0], IRT_NQ, 0);
  rel(m, letters[4], IRT_NQ, 0);
  distinct(m, letters, m.global());
  linear(m, IntArgs({1000, 91, -90, 1, -9000, -900, 10, -1}), letters, IRT_EQ, 0, m.arithmetic());
  m.decide(letters);
}

MODEL(golomb) {
  const int n = data.next();
  IntVarArgs mark(m, n, 0, n * n), distances;
  rel(m, mark[0], IRT_EQ, 0);
  rel(m, mark, IRT_LE);
  for (int i = 0; i < n; i++)
    for (int j = i + 1; j < n; j++) {
      const IntVar distance = i == 0 ? mark[j] : difference(m, mark[j], mark[i]);
      rel(m, distance, IRT_GR, 0);
      distances << distance;
    }
  distinct(m, distances, m.global());
  rel(m, distances[0], IRT_LE, distances[distances.size() - 1]);
  m.optimize(Goal::MINIMIZE, mark[n - 1]);
  m.decide(mark);
}

MODEL(magic_square) {
  const int n = data.next(), total = n * (n * n + 1) / 2;
  IntVarArgs cells(m, n * n, 1, n * n);
  distinct(m, cells, m.global());
  const auto line = [&](int first, int step) { linear(m, cells.slice(first, step, n), IRT_EQ, total, m.arithmetic()); };
  for (int i = 0; i < n; i++) {
    line(i * n, 1);
    line(i, n);
  }
  line(0, n + 1);
  line(n - 1, n - 1);
  m.decide(cells);
}

MODEL(latin_square) {
  const int n = data.next();
  const std::vector<int> blanks(n * n);
  Data clues(blanks);
  m.decide(clued_latin_square(m, n, clues));
}

MODEL(coloring) {
  const int vertices = data.next(), colors = data.next();
  IntVarArgs color(m, vertices, 0, colors - 1);
  while (!data.empty()) {
    const IntArgs edge = data.next(2);
    rel(m, color[edge[0]], IRT_NQ, color[edge[1]]);
  }
  m.decide(color);
}

// Branches on the order of each pair of tasks on a machine, then starts every task as early as it can.
MODEL(job_shop) {
  const int jobs = data.next(), machines = data.next(), tasks = jobs * machines;
  const IntArgs machine = data.next(tasks), duration = data.next(tasks);
  int horizon = 0;
  for (const int d : duration) horizon += d;
  IntVarArgs start(m, tasks, 0, horizon), ends;
  for (int t = 0; t < tasks; t++) {
    if ((t + 1) % machines != 0) rel(m, start[t] + duration[t] <= start[t + 1]);
    else ends << expr(m, start[t] + duration[t]);
  }
  BoolVarArgs order;
  std::vector<std::pair<int, int>> pairs;
  for (int k = 0; k < machines; k++) {
    IntVarArgs starts;
    IntArgs durations;
    for (int a = 0; a < tasks; a++) {
      if (machine[a] != k) continue;
      starts << start[a];
      durations << duration[a];
      for (int b = 0; b < a; b++) {
        if (machine[b] != k) continue;
        BoolVar swapped(m, 0, 1);
        Gecode::order(m, start[b], duration[b], start[a], duration[a], swapped);
        order << swapped;
        pairs.emplace_back(a, b);
      }
    }
    unary(m, starts, durations, m.scheduling());
  }
  m.optimize(Goal::MINIMIZE, expr(m, max(ends)));
  m.integers = IntVarArray(m, start);
  m.decide(order, [pairs](const Model& at, int i) {
    return at.integers[pairs[i].first].size() + at.integers[pairs[i].second].size();
  });
  assign(m, start, INT_ASSIGN_MIN());
}

MODEL(random_binary) {
  const int variables = data.next(), values = data.next();
  IntVarArgs x(m, variables, 0, values - 1);
  while (!data.empty()) {
    const IntArgs scope = data.next(2);
    TupleSet rows(2);
    for (int left = data.next(); left > 0; left--) rows.add(data.next(2));
    rows.finalize();
    extensional(m, IntVarArgs({x[scope[0]], x[scope[1]]}), rows);
  }
  m.decide(x);
}

MODEL(langford) {
  const int copies = data.next(), n = data.next();
  IntVarArgs place(m, n * copies, 0, n * copies - 1);
  for (int i = 0; i < n; i++)
    for (int k = i * copies + 1; k < (i + 1) * copies; k++)
      linear(m, IntArgs({1, -1}), IntVarArgs({place[k], place[k - 1]}), IRT_EQ, i + 2, m.arithmetic());
  distinct(m, place, m.global());
  m.decide(place);
}

MODEL(all_interval) {
  const int n = data.next();
  IntVarArgs note(m, n, 0, n - 1), intervals;
  for (int i = 1; i < n; i++) intervals << gap(m, note[i], note[i - 1]);
  rel(m, intervals, IRT_GR, 0);
  distinct(m, note, m.global());
  distinct(m, intervals, m.global());
  m.decide(note);
}

MODEL(costas) {
  const int n = data.next();
  IntVarArgs row(m, n, 0, n - 1);
  distinct(m, row, m.global());
  for (int shift = 1; shift < n - 1; shift++) {
    IntVarArgs rises;
    for (int i = shift; i < n; i++) rises << difference(m, row[i], row[i - shift]);
    distinct(m, rises, m.global());
  }
  m.decide(row);
}

MODEL(magic_sequence) {
  const int n = data.next();
  IntVarArgs s(m, n, 0, n - 1);
  for (int i = 0; i < n; i++) count(m, s, i, IRT_EQ, s[i]);
  linear(m, s, IRT_EQ, n);
  m.decide(s);
}

MODEL(knapsack) {
  const int items = data.next();
  BoolVarArgs take(m, items, 0, 1);
  IntVar profit(m, 0, Int::Limits::max);
  linear(m, data.next(items), take, IRT_EQ, profit);
  while (!data.empty()) {
    const int capacity = data.next();
    linear(m, data.next(items), take, IRT_LQ, capacity);
  }
  m.optimize(Goal::MAXIMIZE, profit);
  m.decide(take);
}

MODEL(tsp) {
  const int n = data.next();
  IntVarArgs next(m, n, 0, n - 1), legs(m, n, 0, Int::Limits::max);
  circuit(m, next, m.global());
  for (int i = 0; i < n; i++) element(m, data.next(n), next[i], legs[i]);
  m.optimize(Goal::MINIMIZE, expr(m, sum(legs)));
  m.decide(next);
}

MODEL(bibd) {
  const int v = data.next(), b = data.next(), r = data.next(), k = data.next(), lambda = data.next();
  BoolVarArgs cells(m, v * b, 0, 1);
  Matrix<BoolVarArgs> member(cells, b, v);
  for (int i = 0; i < v; i++) {
    linear(m, member.row(i), IRT_EQ, r);
    if (i > 0) rel(m, member.row(i - 1), IRT_GQ, member.row(i));
    for (int j = 0; j < i; j++) {
      BoolVarArgs both(m, b, 0, 1);
      for (int c = 0; c < b; c++) rel(m, member(c, i), BOT_AND, member(c, j), both[c]);
      linear(m, both, IRT_EQ, lambda);
    }
  }
  for (int c = 0; c < b; c++) {
    linear(m, member.col(c), IRT_EQ, k);
    if (c > 0) rel(m, member.col(c - 1), IRT_GQ, member.col(c));
  }
  m.decide(cells);
}

MODEL(quasigroup) {
  const int n = data.next();
  m.decide(clued_latin_square(m, n, data));
}

MODEL(alpha) {
  static const std::pair<std::string, int> words[] = {
      {"ballet", 45}, {"cello", 43}, {"concert", 74}, {"flute", 30}, {"fugue", 50},   {"glee", 66},       {"jazz", 58},
      {"lyre", 47},   {"oboe", 53},  {"opera", 65},   {"polka", 59}, {"quartet", 50}, {"saxophone", 134}, {"scale", 51},
      {"solo", 37},   {"song", 61},  {"soprano", 82}, {"theme", 72}, {"violin", 100}, {"waltz", 34}};
  IntVarArgs letters(m, 26, 1, 26);
  distinct(m, letters, m.global());
  for (const auto& [word, total] : words) {
    IntVarArgs terms;
    for (const char letter : word) terms << letters[letter - 'a'];
    // Domain consistency on sums this long is exponential and cannot be cut short, so it is not swept.
    linear(m, terms, IRT_EQ, total);
  }
  m.decide(letters);
}

MODEL(magic_hexagon) {
  IntVarArgs cells(m, 19, 1, 19);
  distinct(m, cells, m.global());
  for (int direction = 0; direction < 3; direction++) {
    IntVarArgs lines[5];
    for (const IntVar& cell : cells) lines[data.next()] << cell;
    for (const IntVarArgs& line : lines) linear(m, line, IRT_EQ, 38, m.arithmetic());
  }
  m.decide(cells);
}

MODEL(graceful) {
  const int vertices = data.next(), edges = data.next();
  IntVarArgs label(m, vertices, 0, edges), gaps;
  while (!data.empty()) {
    const IntArgs edge = data.next(2);
    gaps << gap(m, label[edge[0]], label[edge[1]]);
  }
  rel(m, gaps, IRT_GR, 0);
  distinct(m, label, m.global());
  distinct(m, gaps, m.global());
  m.decide(label);
}

namespace {

struct Packing {
  IntVarArgs x, y;
  IntArgs w, h;

  Packing(Model& m, Data& data) {
    const int width = data.next(), height = data.next(), parts = data.next();
    w = data.next(parts);
    h = data.next(parts);
    for (int i = 0; i < parts; i++) {
      x << IntVar(m, 0, width - w[i]);
      y << IntVar(m, 0, height - h[i]);
    }
  }
};

}  // namespace

MODEL(packing_or) {
  const auto [x, y, w, h] = Packing(m, data);
  for (int i = 0; i < x.size(); i++)
    for (int j = 0; j < i; j++)
      rel(m, x[i] + w[i] <= x[j] || x[j] + w[j] <= x[i] || y[i] + h[i] <= y[j] || y[j] + h[j] <= y[i]);
  m.decide(x + y);
}

MODEL(packing_global) {
  const auto [x, y, w, h] = Packing(m, data);
  nooverlap(m, x, w, y, h);
  m.decide(x + y);
}

MODEL(project) {
  const int tasks = data.next(), resources = data.next(), capacity = data.next();
  const IntArgs duration = data.next(tasks);
  int horizon = 0;
  for (const int d : duration) horizon += d;
  IntVarArgs start(m, tasks, 0, horizon), ends;
  for (int r = 0; r < resources; r++) cumulative(m, capacity, start, duration, data.next(tasks), m.scheduling());
  while (!data.empty()) {
    const IntArgs pair = data.next(2);
    rel(m, start[pair[0]] + duration[pair[0]] <= start[pair[1]]);
  }
  for (int t = 0; t < tasks; t++) ends << expr(m, start[t] + duration[t]);
  m.optimize(Goal::MINIMIZE, expr(m, max(ends)));
  m.decide(start);
}

MODEL(nonogram) {
  const int n = data.next();
  BoolVarArgs cells(m, n * n, 0, 1);
  for (int line = 0; line < 2 * n; line++) {
    std::vector<DFA::Transition> transitions;
    for (int left = data.next(); left > 0; left--) {
      const IntArgs t = data.next(3);
      transitions.emplace_back(t[0], t[1], t[2]);
    }
    transitions.emplace_back(-1, 0, 0);
    int accepting[] = {data.next(), data.next(), -1};
    const DFA automaton(0, transitions.data(), accepting, false);
    extensional(m, line < n ? cells.slice(line * n, 1, n) : cells.slice(line - n, n, n), automaton);
  }
  m.decide(cells);
}
