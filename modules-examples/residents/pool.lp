% Cheng et al. 2006, section 3.
red :- pool, not blue.
blue :- pool, not red.
pool :- not tennisCourt.
