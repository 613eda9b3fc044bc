% A ferry takes one car at a time across a river.
#include <incmode>.
#const cars = 2.

#program base.
car(1..cars).
across(left,right; right,left).
at(ferry,left,0).
at(C,left,0) :- car(C).

#program step(t).
{ carry(C,t) : car(C) } 1.
:- carry(C,t), at(C,B,t-1), not at(ferry,B,t-1).
moved(ferry,t).
moved(C,t) :- carry(C,t).
at(X,B,t) :- at(X,A,t-1), across(A,B), moved(X,t).
at(X,A,t) :- at(X,A,t-1), not moved(X,t).

#program check(t).
:- query(t), car(C), not at(C,right,t).

#show carry/2.
