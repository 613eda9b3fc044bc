at(1,0).
crate(1,0).

moved(T) :- do(go(_),T).
at(X+D,T) :- at(X,T-1), do(go(D),T), cell(X+D).
at(X,T) :- at(X,T-1), step(T), not moved(T).
:- do(go(D),T), at(X,T-1), not cell(X+D).

within_reach(T) :- at(X,T), crate(X,T).
:- do(lift,T), not within_reach(T-1).
:- do(drop,T), not holding(T-1).

holding(T) :- do(lift,T).
holding(T) :- holding(T-1), step(T), not do(drop,T).
crate(X,T) :- do(drop,T), at(X,T-1).
crate(X,T) :- crate(X,T-1), step(T), not do(lift,T).
