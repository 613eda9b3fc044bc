#external i.
a :- i.
b :- a.
c :- not d.
d :- not c.
