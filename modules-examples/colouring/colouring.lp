% Colour a ring with chords, of which any edge may be switched on.
#const n = 4.
#const k = 3.
node(1..n).
colour(1..k).
link(X, X \ n + 1) :- node(X).
link(X, (X * 7) \ n + 1) :- node(X), X != (X * 7) \ n + 1.
#external edge(X,Y) : link(X,Y). [free]

{ paint(X,C) : colour(C) } = 1 :- node(X).
clash(X,Y) :- edge(X,Y), paint(X,C), paint(Y,C).
:- clash(X,Y).

#show edge/2.
#show paint/2.
