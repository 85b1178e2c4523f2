% The automaton is deterministic and starts in state 0. `moves` has three numbers for each: from, value, to.
% MiniZinc's `regular` reads only the values from 1 up, so each step is a table.
include "table.mzn";
predicate post_regular(array[int] of var int: word, array[int] of int: moves, set of int: accepting) =
  if length(moves) = 0 then false else
    let { int: count = length(moves) div 3; array[0..length(word)] of var 0..count: state; } in
    state[0] = 0 /\ state[length(word)] in accepting
    /\ forall(i in index_set(word))(table([state[i - 1], word[i], state[i]], array2d(1..count, 1..3, moves)))
  endif;
predicate is_regular(array[int] of var int: word, array[int] of int: moves, set of int: accepting) =
  state_after(length(word), word, moves) in accepting;
% -1 once no move fits.
function var int: state_after(int: steps, array[int] of var int: word, array[int] of int: moves) =
  if steps = 0 then 0 else
    let { var int: state = state_after(steps - 1, word, moves); } in
    max([-1] ++ [
      (moves[3 * k] + 1) * bool2int(state = moves[3 * k - 2] /\ word[steps] = moves[3 * k - 1]) - 1
      | k in 1..length(moves) div 3])
  endif;
