include "all_different.mzn";
predicate is_all_different(array[int] of var int: x) = forall(i, j in index_set(x) where i < j)(x[i] != x[j]);
