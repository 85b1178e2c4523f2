% A divisor of 0 counts as 1. The constraints that divide say what follows from it.
function var int: total_div(var int: a, var int: b) = a div (b + bool2int(b = 0));
function var int: total_mod(var int: a, var int: b) = a mod (b + bool2int(b = 0));
