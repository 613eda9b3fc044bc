% Keep teachers out of the slots that they dislike.
:~ busy(T,S), dislikes(T,S). [1,T,S]
