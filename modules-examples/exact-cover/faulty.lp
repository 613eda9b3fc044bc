% Faulty: neighbouring sets may overlap.
#include "sets.lp".
used(S) :- offered(S), not skipped(S).
skipped(S) :- offered(S), not used(S).
covered(E) :- used(S), holds(S,E).
:- element(E), not covered(E).
:- used(S), used(T), holds(S,E), holds(T,E), S < T - 1.
