{ call(P) } :- person(P), not busy(P).
{ mail(P) } :- person(P), not busy(P).
busy(P) :- meets(P,D), open(D).
busy(P) :- travels(P,T), far(T).
reachable(P) :- phone(P,N).
:- call(P), not reachable(P).
#show call/1. #show mail/1.
