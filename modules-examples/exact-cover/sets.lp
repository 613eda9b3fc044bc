% Each set is a run of two to four elements on a ring, and may or may not be offered.
set(1..150).
element(1..60).
holds(S, (S + D) \ 60 + 1) :- set(S), D = 0..1 + S / 60.
#external offered(S) : set(S).
#show offered/1.
#show used/1.
