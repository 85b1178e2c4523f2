include "inverse.mzn";
predicate post_inverse(array[int] of var int: a, array[int] of var int: b) =
  inverse(array1d(0..length(a) - 1, a), array1d(0..length(b) - 1, b));
predicate is_inverse(array[int] of var int: a, array[int] of var int: b) =
  forall(i in index_set(a))(0 <= a[i] /\ a[i] < length(b) /\ item(a[i], b) = i - 1);
