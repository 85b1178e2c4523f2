include "lex_less.mzn";
include "lex_lesseq.mzn";
predicate post_lex(array[int] of var int: a, array[int] of var int: b, bool: strict) =
  if strict then lex_less(a, b) else lex_lesseq(a, b) endif;
predicate is_lex(array[int] of var int: a, array[int] of var int: b, bool: strict) =
  exists(i in index_set(a))(a[i] < b[i] /\ forall(j in 1..i - 1)(a[j] = b[j]))
  \/ (not strict /\ forall(i in index_set(a))(a[i] = b[i]));
