q :- not p.
p :- not r.
r :- q.
