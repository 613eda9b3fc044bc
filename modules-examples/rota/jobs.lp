ready(J) :- job(J), not blocked(J).

start(J) :-
    slot(S), % any will do
    ready(J),
    free(S).
