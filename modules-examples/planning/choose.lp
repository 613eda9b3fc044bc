% At most one action a step, and no action after a pause.
{ do(A,T) : action(A) } 1 :- step(T).
busy(T) :- do(_,T).
:- busy(T), step(T-1), not busy(T-1).
