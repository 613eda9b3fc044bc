% Cem takes the nights and the holidays, and Ada the rest.
on_call(cem) :- night.
on_call(cem) :- holiday.
on_call(ada) :- not on_call(cem).
