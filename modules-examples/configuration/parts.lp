% One part of each kind, and any extras.
1 { pick(O,P) : part(K,P,_) } 1 :- order(O), part(K,_,_).
{ pick(O,E) } :- order(O), extra(E,_).

unmet(O,P) :- pick(O,P), needs(P,Q), not pick(O,Q).
conflict(O) :- pick(O,P), pick(O,Q), excludes(P,Q).
valid(O) :- order(O), not unmet(O,_), not conflict(O).
:- order(O), not valid(O).
