% The ferry with two more rules, each of which breaks the steps.
#include "ferry.lp".

#program base.
% Meant to keep the first crossing from being empty.
:- not carry(_,1).

#program step(t).
% Meant to say whether any car has been carried.
used :- carry(_,t).
