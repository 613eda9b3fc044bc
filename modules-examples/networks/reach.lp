% The places that can be reached from the start.
reach(X) :- start(X).
reach(Y) :- step(_,Y).
step(X,Y) :- reach(X), edge(X,Y).
