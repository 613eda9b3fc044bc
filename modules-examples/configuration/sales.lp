#external member(O) : order(O).

billed(O,P,C) :- pick(O,P), part(_,P,C).
billed(O,E,C) :- pick(O,E), extra(E,C).
costly(O) :- order(O), budget(B), #sum { C,P : billed(O,P,C) } > B.
:- costly(O), not member(O).
free_service(O) :- costly(O), member(O).

#minimize { C,O,P : billed(O,P,C) }.
