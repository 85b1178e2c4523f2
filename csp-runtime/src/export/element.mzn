% Counts from 0. An index outside the list picks the nearer end; the constraints that index say what follows from it.
function var int: item(var int: i, array[int] of var int: items) = items[1 + max(0, min(i, length(items) - 1))];
function int: item(int: i, array[int] of int: items) = items[1 + max(0, min(i, length(items) - 1))];
