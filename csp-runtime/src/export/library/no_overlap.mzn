% A task whose duration is not positive occupies nothing.
include "disjunctive.mzn";
predicate post_no_overlap(array[int] of var int: s, array[int] of var int: d) =
  let { set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0}; } in
  if card(tasks) > 1 then disjunctive([s[i] | i in tasks], [max(0, d[i]) | i in tasks]) else true endif;
predicate is_no_overlap(array[int] of var int: s, array[int] of var int: d) =
  forall(i, j in index_set(s) where i < j)(d[i] <= 0 \/ d[j] <= 0 \/ s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]);
