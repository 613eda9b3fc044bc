p(1..3). #const n = 2. #include "other.lp".
q(X;Y) :- p(X), Y = X + n, r : s. #show q(X) : q(X).
