include "circuit.mzn";
predicate post_circuit(array[int] of var int: next) =
  if length(next) = 1 then next[1] = 0 else circuit(array1d(0..length(next) - 1, next)) endif;
predicate is_circuit(array[int] of var int: next) = returns_after(length(next) - 1, next[1], next);
predicate returns_after(int: steps, var int: node, array[int] of var int: next) =
  if steps = 0 then node = 0
  else 0 < node /\ node < length(next) /\ returns_after(steps - 1, item(node, next), next) endif;
