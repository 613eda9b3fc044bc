taxi :- on_call(cem), strike.
#minimize { 2,ada : on_call(ada); 3,cem : on_call(cem) }.
