% A divisor of 0 counts as 1. The constraints that divide say what follows from it.
% Chuffed divides only where it knows the signs, so these divide magnitudes.
function var int: total_div(var int: a, var int: b) =
  if lb(a) >= 0 /\ lb(b) > 0 then a div b else negated_if((a < 0) != (b < 0), abs(a) div max(1, abs(b))) endif;
function var int: total_mod(var int: a, var int: b) =
  if lb(a) >= 0 /\ lb(b) > 0 then a mod b else negated_if(a < 0, abs(a) mod max(1, abs(b))) endif;
function var int: negated_if(var bool: condition, var int: x) = if condition then -x else x endif;
