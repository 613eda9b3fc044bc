delivered :- crate(cells,horizon).
:- not delivered.
