%* block %* nested *% *% #external e(1,"x\n"). [free]
1 { a; b : e(1,"x\n") } 2 :- not c. -a v d(f(-1),(2,)) | c :- not not b; #true.
c :- 1 <= #sum { 2,x : a, not b; -1 : c } != 3, not #count { 1 : a } > 0, 1 { a; not b }.
#minimize { 1@2,k : a; 3 : not b }. :~ c. [1,#inf]
#show. #show a/0. #show t(1) : b. #defined z/1. #program base. % end
#heuristic a : not b. [2@1,level] #project a. #edge (a,f(1)) : a.
