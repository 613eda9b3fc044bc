% Each course gets one slot.
{ at(C,S) : slot(S) } = 1 :- course(C).

% When a teacher is in class.
busy(T,S) :- at(C,S), teaches(T,C).

#show at/2.
