% Give shifts to the people who are trained for them.
{ assign(P,S) : trained(P,S) } :- person(P).

% Every shift needs somebody.
covered(S) :- assign(P,S).
:- shift(S,_), not covered(S).

% Nobody comes in on more than two days.
works(P,D) :- assign(P,S), shift(S,D).
:- person(P), 3 { works(P,D) }.

#show assign/2.
