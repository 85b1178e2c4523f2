% A rectangle with a side that is not positive occupies nothing.
include "diffn_nonstrict.mzn";
predicate post_no_overlap_2d(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: w, array[int] of var int: h
) = diffn_nonstrict(x, y, [max(0, side) | side in w], [max(0, side) | side in h]);
