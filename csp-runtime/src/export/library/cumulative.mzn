% A task whose duration is not positive occupies nothing, and a demand may be negative.
include "cumulative.mzn";
predicate post_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: c) =
  let { set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0 /\ (lb(r[i]) < 0 \/ ub(r[i]) > 0)}; } in
  if card(tasks) > 1 /\ forall(i in tasks)(lb(r[i]) >= 0) then
    c >= 0 /\ cumulative(
      [s[i] | i in tasks], [max(1, d[i]) | i in tasks], [r[i] * bool2int(d[i] > 0) | i in tasks], c)
  else is_cumulative(s, d, r, c) endif;
predicate is_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: c) =
  c >= 0 /\ forall(t in s ++ [s[i] + d[i] | i in index_set(s)])(
    sum(i in index_set(s))(r[i] * bool2int(s[i] <= t /\ t < s[i] + d[i])) <= c);
