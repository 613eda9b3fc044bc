% So does the father.
ma; mb.  a :- ma.  b :- mb.
fa; fb.  a :- fa.  b :- fb.
