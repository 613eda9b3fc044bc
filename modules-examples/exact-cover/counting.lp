#include "sets.lp".
{ used(S) } :- offered(S).
:- element(E), #count { S : used(S), holds(S,E) } != 1.
