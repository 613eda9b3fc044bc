% A position is won if some move leads to one that is not. c and d form a draw.
wins(a) :- not wins(b).
wins(b) :- not wins(e).
wins(c) :- not wins(d).
wins(d) :- not wins(c).
wins(f) :- not wins(c).
