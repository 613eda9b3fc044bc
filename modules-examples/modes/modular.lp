#external i.
a :- i.
b :- i.
c; d.
