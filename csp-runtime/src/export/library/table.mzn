include "table.mzn";
predicate post_table(array[int] of var int: x, array[int] of int: cells) =
  table(x, array2d(1..length(cells) div length(x), index_set(x), cells));
predicate is_table(array[int] of var int: x, array[int] of int: cells) =
  exists(row in 0..length(cells) div length(x) - 1)(forall(i in index_set(x))(x[i] = cells[row * length(x) + i]));
