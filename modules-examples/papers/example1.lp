% Gonçalves et al. 2019, Example 1.
a :- p.
b :- q.
p :- not q.
q :- not p.
