#const n = 2. [default] #include "other.lp". #include <incmode>. %* a %* b *% *%
#program step(t). #external e(X,t) : d(X). [free]
1 { a(X;X+1) : d(X), not -b(_) } n :- c(1..n,"x\n",(Y,),@f(Y)), 0 < Y <= |-Y**2|. % why
a | b : c :- not not d : e; S = #sum+ { W,I : t(I,W) }, not 1 < #max { Z\2 : z(Z) } != #sup.
#minimize { 1@2,k : a }. :~ c. [1,#inf] #show t(X) : b(X). #show -a/1. #defined z/1.
#edge (X,Y;Y,X) : e(X,Y). #heuristic a : b. [1@2,sign] #project a(X) : d(X).
#theory t { term { - : 1, unary; + : 0, binary, left }; &d/0 : term, {<=}, term, any }.
&d { x + -y, [1,{2}] : a } <= 3 :- b.
#script (python)
x = 1
#end.
