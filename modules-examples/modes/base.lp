#external i.
a :- i.
b :- a.
c; d.
