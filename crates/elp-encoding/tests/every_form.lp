#! Each form of clingo's language, at least once.
%* A block comment %* that nests *%
   and goes on. *%
#include <incmode>.
#include "a \"b\" \\ c.lp".
#const n = 1 + 2*-3. [override]
#const m == (f(a), "s\n", #inf, #supremum). [default]
#defined -q/2.
#program base().
fact. -fact(1;2,3;). p(()). p((,)). p((1,)). p((1;2,3)). p(f()). _a'(__B') :- q(__B', _).
a | b ; c, d :- e.
a : b, not c; d : ; e : f.
a : .
not a :- . not not a. #false :- #true, not #false.
:- .
1 < X <= 3 :- q(X), not X <> 2, X == 0x1f.
p(X..Y, X**2\3, ~X ? Y ^ 1 & 2, |X;Y|, @f, @g(X;Y), (X+1)*(Y/2)*2) :- q(X, Y).
{ }. 1 { a ; not b : c, d } 2. (1) = { a } != n.
#inf <= #sum+ { 1,a : b : c ; : d } < #sup :- e.
a :- #count { X,Y : q(X,Y) ; : b ; 1 } 2 ; not 1 { a : b }, not not #min { } = 1, #max { 1 : } > 0.
a :- b(X) : c(X), % a comment inside
            d(X) ; X < 2 : c(X) ; #false : .
a :- b<-c.
:~ a, b. [1@2, x] :~ . [-1]
#minimise { 1@2,X : p(X) ; 3 }. #maximize { }.
#show. #show - p / 2. #show 4/2. #show c : a : b. #show (X,a) : p(X).
#external e(X) : p(X). [free] #external -f : .
#heuristic a : b. [1@2, true] #heuristic a. [1, sign]
#project a/0. #project p(X) : q(X).
#edge (X,Y ; Y,X) : e(X,Y).
#theory t { term { + : 1, unary ; ** : 2, binary, right ; not : 0, unary } ; &a/0 : term, any ;
            &b/1 : term, { <=, := }, term, head }.
&a. &a { }.
&b(1;2) { - x + f(X, [1, {2}]) ** (3,), "s" : p(X) ; : q ; not (a .>? b) } := - 1 :- not &a { 1 ; () }.
#program step(t, u).
#script (python)
print("% no comment", '.')
#end.
