% Nobody teaches while away.
:- busy(T,S), away(T,S).

% Nobody teaches two courses at once.
clash(T) :- teaches(T,C), teaches(T,D), C < D, at(C,S), at(D,S).
:- clash(T).
