#external i.
b :- a.
a :- b.
c; d.
